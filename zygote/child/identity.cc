#include "zygote/child/identity.h"

#include <grp.h>
#include <linux/capability.h>
#include <pwd.h>
#include <sys/prctl.h>
#include <sys/resource.h>
#include <sys/socket.h>
#include <sys/syscall.h>
#include <unistd.h>

#include <algorithm>

#include "dexfmt/mapped_file.h"
#include "runtime/jdk/file_descriptors.h"
#include "zygote/os/processes.h"

namespace morula {
namespace {

// As on Android, a system server may give its processes any id from here on.
constexpr uid_t kFirstAppId = 1000;
constexpr unsigned kCapabilityBits = 64;

std::vector<gid_t> GroupsOfPeer(int connection) {
  socklen_t bytes = 0;
  getsockopt(connection, SOL_SOCKET, SO_PEERGROUPS, nullptr, &bytes);
  std::vector<gid_t> groups(bytes / sizeof(gid_t));
  if (getsockopt(connection, SOL_SOCKET, SO_PEERGROUPS, groups.data(), &bytes) != 0) return {};
  return groups;
}

bool RaisesHardLimit(const Specialization::Limit& limit) {
  rlimit own{};
  return getrlimit(limit.resource, &own) != 0 || limit.value.hard > own.rlim_max;
}

// A process that changes its user keeps none of the zygote's groups unless it asks for them.
Result<> SetGroups(const Specialization& wish, bool changes_user) {
  if (!wish.groups && !changes_user) return {};
  const std::vector<gid_t> groups = wish.groups.value_or(std::vector<gid_t>());
  if (setgroups(groups.size(), groups.data()) != 0) return Fail(ErrorFromErrno("setgroups"));
  return {};
}

Result<> SetIds(const Specialization& wish, bool changes_user) {
  std::optional<gid_t> gid = wish.gid;
  if (!gid && wish.uid && changes_user) {
    const passwd* account = getpwuid(*wish.uid);
    gid = account ? account->pw_gid : *wish.uid;
  }
  if (gid && setresgid(*gid, *gid, *gid) != 0) return Fail(ErrorFromErrno("setgid"));
  if (wish.uid && setresuid(*wish.uid, *wish.uid, *wish.uid) != 0) {
    return Fail(ErrorFromErrno("setuid"));
  }
  return {};
}

// Nothing that the process executes later can gain what is outside the bounding set.
Result<> BoundCapabilities(uint64_t permitted) {
  for (unsigned bit = 0; prctl(PR_CAPBSET_READ, bit) >= 0; ++bit) {
    if ((permitted >> bit & 1) == 0 && prctl(PR_CAPBSET_DROP, bit) != 0) {
      return Fail(ErrorFromErrno("dropping capabilities"));
    }
  }
  if (prctl(PR_SET_KEEPCAPS, 1) != 0) return Fail(ErrorFromErrno("keeping capabilities"));
  return {};
}

// They are ambient too, so that they last if the program has to run in a fresh process.
Result<> SetCapabilities(const Specialization::Capabilities& wanted) {
  __user_cap_header_struct header{_LINUX_CAPABILITY_VERSION_3, 0};
  __user_cap_data_struct halves[2];
  for (unsigned half = 0; half < 2; ++half) {
    const auto permitted = static_cast<uint32_t>(wanted.permitted >> (32 * half));
    halves[half] = {static_cast<uint32_t>(wanted.effective >> (32 * half)), permitted, permitted};
  }
  if (syscall(SYS_capset, &header, halves) != 0) return Fail(ErrorFromErrno("capset"));
  for (unsigned bit = 0; bit < kCapabilityBits; ++bit) {
    if (wanted.effective >> bit & 1) prctl(PR_CAP_AMBIENT, PR_CAP_AMBIENT_RAISE, bit, 0, 0);
  }
  prctl(PR_SET_KEEPCAPS, 0);
  return {};
}

}  // namespace

std::optional<Peer> Peer::Admit(int connection, const ZygoteConfig& config) {
  ucred credentials{};
  socklen_t size = sizeof credentials;
  if (getsockopt(connection, SOL_SOCKET, SO_PEERCRED, &credentials, &size) != 0) return {};
  Peer peer;
  peer.connection_ = connection;
  peer.uid_ = credentials.uid;
  peer.gid_ = credentials.gid;
  peer.is_owner_ = peer.uid_ == geteuid();
  peer.is_system_server_ = peer.uid_ == config.system_server.uid;
  const bool is_listed = std::ranges::count(config.allowed_uids, peer.uid_) != 0;
  if (peer.is_owner_ || peer.is_system_server_ || is_listed) return peer;
  return std::nullopt;
}

Result<> Peer::Authorize(Specialization& wish) const {
  if (is_owner_) return {};
  const std::vector<gid_t> own_groups = GroupsOfPeer(connection_);
  const auto is_app_id = [&](uid_t id) { return is_system_server_ && id >= kFirstAppId; };
  const auto may_join = [&](gid_t id) {
    return id == gid_ || std::ranges::count(own_groups, id) != 0 || is_app_id(id);
  };
  const uid_t uid = wish.uid.value_or(uid_);
  const gid_t gid = wish.gid.value_or(gid_);
  std::vector<gid_t> groups = wish.groups.value_or(uid == uid_ ? own_groups : std::vector<gid_t>());
  if (uid != uid_ && !is_app_id(uid)) return Fail("this user may not ask for that user");
  if (!may_join(gid) || !std::ranges::all_of(groups, may_join)) {
    return Fail("this user may not ask for those groups");
  }
  if (wish.capabilities && (wish.capabilities->permitted | wish.capabilities->effective) != 0) {
    return Fail("this user may not ask for capabilities");
  }
  if (std::ranges::any_of(wish.limits, RaisesHardLimit)) {
    return Fail("this user may not raise a hard limit");
  }
  wish.uid = uid;
  wish.gid = gid;
  wish.groups = std::move(groups);
  return {};
}

Result<> Specialize(const Specialization& wish) {
  const bool is_root = geteuid() == 0;
  const bool changes_user = is_root && wish.uid.value_or(0) != 0;
  if (wish.capabilities && is_root) {
    if (Result<> bounded = BoundCapabilities(wish.capabilities->permitted); !bounded)
      return bounded;
  }
  if (Result<> grouped = SetGroups(wish, changes_user); !grouped) return grouped;
  for (const auto& [resource, value] : wish.limits) {
    const rlimit limit{value.soft, value.hard};
    if (setrlimit(resource, &limit) != 0) return Fail(ErrorFromErrno("setrlimit"));
    if (resource == RLIMIT_NOFILE) PinDescriptorLimit();
  }
  if (Result<> changed = SetIds(wish, changes_user); !changed) return changed;
  if (wish.capabilities || changes_user) {
    const auto capabilities = wish.capabilities.value_or(Specialization::Capabilities{});
    if (Result<> set = SetCapabilities(capabilities); !set) return set;
  }
  // A change of identity has closed /proc/self to the process itself.
  if (wish.uid || wish.gid) prctl(PR_SET_DUMPABLE, 1);
  return {};
}

void ExecuteFresh(const std::string& morula, const Specialization& wish,
                  const std::vector<std::string>& java_arguments) {
  Words command;
  if (wish.invoke_with) command = {"/bin/sh", "-c", *wish.invoke_with + " \"$@\"", "sh"};
  if (wish.nice_name) {
    command.insert(command.end(), {morula, "zygote", "cold", "--nice-name=" + *wish.nice_name});
  } else {
    command.insert(command.end(), {morula, "run"});
  }
  if (IsDescriptorLimitPinned()) command.emplace_back("-XX:-MaxFDLimit");
  command.insert(command.end(), java_arguments.begin(), java_arguments.end());
  Execute(command);
}

}  // namespace morula
