#include "zygote/server/children.h"

#include <poll.h>
#include <sys/socket.h>
#include <sys/wait.h>

#include <algorithm>
#include <bit>

#include "zygote/child/exit_path.h"
#include "zygote/os/descriptors.h"

namespace morula {
namespace {

using namespace std::chrono_literals;

// A fork would compete with the launch that has just begun, which is likely to be over by then.
constexpr auto kTopUpDelay = 20ms;
constexpr auto kRetryDelay = 100ms;
constexpr auto kDismissalTime = 1s;

// The first two children, and then fewer and fewer.
bool IsSample(uint64_t serial) {
  constexpr uint64_t kLongestGap = 1024;
  constexpr uint64_t kThirdSample = 32;
  return serial <= 2 || (serial >= kThirdSample && std::has_single_bit(serial)) ||
         serial % kLongestGap == 0;
}

}  // namespace

Children::Children(const Heritage& heritage, size_t max_launches, Events events)
    : heritage_(heritage), max_launches_(max_launches), events_(std::move(events)) {
  int ends[2] = {-1, -1};
  socketpair(AF_UNIX, SOCK_SEQPACKET | SOCK_CLOEXEC, 0, ends);
  reports_ = MoveDescriptor(UniqueFd(ends[0]), kFirstZygoteDescriptor);
  childrens_end_ = MoveDescriptor(UniqueFd(ends[1]), kFirstZygoteDescriptor);
}

size_t Children::Count(Role role) const {
  return std::ranges::count(children_, role, [](const auto& entry) { return entry.second.role; });
}

// A pooled child takes a launch without asking.
bool Children::HasRoomForLaunch() const {
  const size_t launches = std::ranges::count_if(children_, [](const auto& entry) {
    return entry.second.role != Role::kRunning || entry.second.connection;
  });
  return launches < max_launches_;
}

pid_t Children::Fork(int kept, const std::function<void(Child&)>& live) {
  const bool is_sample = IsSample(forks_ + 1);
  const pid_t pid = fork();
  if (pid == 0) {
    Child child(heritage_, childrens_end_.get(), kept, is_sample);
    live(child);
  }
  if (pid < 0) return pid;
  ++forks_;
  children_[pid].is_sample = is_sample;
  return pid;
}

Clock::time_point Children::FillPool(int listener) {
  const size_t count = pooled();
  if (count >= heritage_.config.pool_size || !HasRoomForLaunch()) return Clock::time_point::max();
  const Clock::time_point now = Clock::now();
  const Clock::time_point due = count == 0 ? retry_time_ : std::max(retry_time_, top_up_time_);
  if (now < due) return due;
  const pid_t zygote = getpid();
  if (Fork(listener, [&](Child& child) { child.WaitInPool(zygote, listener); }) < 0) {
    retry_time_ = now + kRetryDelay;
  }
  return now;
}

void Children::DismissPool() {
  for (auto& [pid, record] : children_) {
    if (record.role != Role::kPooled) continue;
    record.role = Role::kDismissed;
    kill(pid, kDismissSignal);
  }
}

void Children::AwaitDismissed() {
  const Clock::time_point deadline = Clock::now() + kDismissalTime;
  while (Count(Role::kDismissed) != 0 && Clock::now() < deadline) {
    poll(nullptr, 0, 1);
    ReadReports();
    Reap();
  }
}

void Children::BeginRun(pid_t pid, UniqueFd connection) {
  const auto found = children_.find(pid);
  if (found == children_.end()) return;
  Record& record = found->second;
  record.role = Role::kRunning;
  record.connection = std::move(connection);
  record.start = last_use_ = Clock::now();
  top_up_time_ = last_use_ + kTopUpDelay;
  ++launches_;
}

bool Children::ForkForLaunch(UniqueFd& connection, const Peer& peer) {
  const auto serve = [&](Child& child) { child.ServeConnection(std::move(connection), peer); };
  const pid_t pid = HasRoomForLaunch() ? Fork(connection.get(), serve) : -1;
  if (pid < 0) {
    ++refusals_;
    return false;
  }
  BeginRun(pid, std::move(connection));
  return true;
}

pid_t Children::Spawn(const Specialization& wish, const Words& java_arguments, bool is_owners) {
  const pid_t pid = Fork(-1, [&](Child& child) { child.Spawn(wish, java_arguments, is_owners); });
  BeginRun(pid, {});
  return pid;
}

void Children::ReadReports() {
  while (true) {
    ChildReport report{};
    std::vector<int> passed;
    const std::span buffer(reinterpret_cast<char*>(&report), sizeof report);
    // With no descriptor to spare, the zygote still has to know that a child has left the pool.
    if (ReceiveNow(reports(), buffer, passed) <= 0 && report.pid == 0) return;
    UniqueFd connection(passed.empty() ? -1 : passed[0]);
    if (report.kind == ChildReport::Kind::kTaken) {
      BeginRun(report.pid, std::move(connection));
    } else if (report.kind == ChildReport::Kind::kRefused) {
      ++refusals_;
    } else if (report.kind == ChildReport::Kind::kOutdated) {
      events_.on_outdated();
    } else if (connection) {
      events_.on_connection(std::move(connection));
    }
  }
}

void Children::Reap() {
  int status = 0;
  for (pid_t pid = 0; (pid = waitpid(-1, &status, WNOHANG)) > 0;) {
    // Its last report may still be unread.
    ReadReports();
    Bury(pid, status);
    events_.on_death(pid, status);
  }
}

void Children::Bury(pid_t pid, int status) {
  const auto node = children_.extract(pid);
  if (node.empty()) return;
  const Record& record = node.mapped();
  const Clock::time_point now = Clock::now();
  if (record.role == Role::kPooled) retry_time_ = now + kRetryDelay;
  if (record.role != Role::kRunning) return;
  top_up_time_ = last_use_ = now;
  if (!record.connection) return;
  const Reply reply = WIFSIGNALED(status) ? Reply{ReplyKind::kKilled, WTERMSIG(status)}
                                          : Reply{ReplyKind::kExited, WEXITSTATUS(status)};
  SendNow(record.connection.get(), BytesOf(reply));
  shutdown(record.connection.get(), SHUT_RDWR);
  if (record.is_sample || now - record.start > kLongRun) events_.on_usage();
}

}  // namespace morula
