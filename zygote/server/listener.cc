#include "zygote/server/listener.h"

#include <fcntl.h>
#include <fmt/core.h>
#include <sys/file.h>
#include <sys/socket.h>
#include <sys/stat.h>
#include <sys/un.h>

#include <cerrno>
#include <cstdlib>
#include <filesystem>

#include "dexfmt/hash.h"
#include "dexfmt/mapped_file.h"
#include "zygote/child/heritage.h"
#include "zygote/client/socket_address.h"
#include "zygote/control.h"
#include "zygote/os/descriptors.h"

namespace morula {
namespace {

constexpr int kFirstSystemdDescriptor = 3;

int NumberInVariable(const std::string& name) {
  const char* text = std::getenv(name.c_str());
  return text && *text != 0 ? static_cast<int>(std::strtol(text, nullptr, 10)) : -1;
}

bool AdmitsOthers(const ZygoteConfig& config) {
  return !config.allowed_uids.empty() || config.system_server.uid.value_or(geteuid()) != geteuid();
}

uint64_t InodeOf(const std::string& path) {
  struct stat status{};
  return stat(path.c_str(), &status) == 0 ? status.st_ino : 0;
}

Result<std::string> PathOfSocket(int socket) {
  sockaddr_un address{};
  socklen_t size = sizeof address - 1;
  if (getsockname(socket, reinterpret_cast<sockaddr*>(&address), &size) != 0 ||
      address.sun_family != AF_UNIX) {
    return Fail("the inherited descriptor is not a Unix socket");
  }
  return address.sun_path;
}

UniqueFd Keep(int fd) { return MoveDescriptor(UniqueFd(fd), kFirstZygoteDescriptor); }

}  // namespace

int FindInheritedSocket(const std::string& name) {
  if (NumberInVariable("LISTEN_FDS") >= 1 && NumberInVariable("LISTEN_PID") == getpid()) {
    return kFirstSystemdDescriptor;
  }
  return NumberInVariable("ANDROID_SOCKET_" + name);
}

Result<Listener> Listener::Claim(const ZygoteConfig& config) {
  Listener listener;
  const int inherited = config.socket.empty() ? FindInheritedSocket(config.socket_name) : -1;
  if (inherited >= 0) {
    const Result<std::string> path = PathOfSocket(inherited);
    if (!path) return Fail(path.error());
    listener.path_ = *path;
    listener.socket_ = Keep(inherited);
    for (const std::string& name : Words{"LISTEN_FDS", "LISTEN_PID", "LISTEN_FDNAMES",
                                         "ANDROID_SOCKET_" + config.socket_name}) {
      unsetenv(name.c_str());
    }
  } else {
    listener.path_ = AbsolutePath(config.socket);
  }
  if (config.generation != 0) {
    listener.socket_ = Keep(kPredecessorSocketDescriptor);
    listener.lock_ = Keep(kPredecessorLockDescriptor);
  }
  CloseDescriptors(kReadyDescriptor + config.reports_ready, {listener.socket(), listener.lock()});
  if (!listener.socket_) {
    if (const Result<> locked = listener.TakeLock(config); !locked) return Fail(locked.error());
  }
  return listener;
}

Result<> Listener::TakeLock(const ZygoteConfig& config) {
  const std::filesystem::path folder = std::filesystem::path(path_).parent_path();
  std::error_code ignored;
  if (std::filesystem::create_directories(folder, ignored)) {
    chmod(folder.c_str(), AdmitsOthers(config) ? 0711 : 0700);
  }
  const std::string path = path_ + ".lock";
  // A client holds the lock for a moment when it looks at it, and an ending zygote removes it.
  constexpr int kTries = 10;
  for (int tries = 0; tries < kTries; ++tries, usleep(5000)) {
    UniqueFd lock(open(path.c_str(), O_RDONLY | O_CREAT | O_NOFOLLOW | O_CLOEXEC, 0600));
    if (!lock) return Fail(ErrorFromErrno(path));
    struct stat status{};
    if (flock(lock.get(), LOCK_EX | LOCK_NB) == 0 && fstat(lock.get(), &status) == 0 &&
        status.st_ino == InodeOf(path)) {
      lock_ = Keep(lock.Release());
      return {};
    }
  }
  return Fail("a zygote is already running at " + path_);
}

Result<> Listener::Bind(const ZygoteConfig& config) {
  struct stat status{};
  if (lstat(path_.c_str(), &status) == 0) {
    if (!S_ISSOCK(status.st_mode)) return Fail(path_ + ": exists, and is not a socket");
    if (UniqueFd(ConnectToPath(path_.c_str()))) return Fail(path_ + ": the socket is in use");
    unlink(path_.c_str());
  }
  const mode_t mask = umask(AdmitsOthers(config) ? 0111 : 0177);
  const int socket = BindToPath(path_.c_str());
  umask(mask);
  errno = -socket;
  if (socket < 0) return Fail(ErrorFromErrno(path_));
  socket_ = Keep(socket);
  return {};
}

void Listener::Register() {
  const Result<std::string> folder = RuntimeFolder();
  if (!folder || CanonicalPath(*folder) == CanonicalPath(path_.substr(0, path_.rfind('/')))) return;
  link_ = fmt::format("{}/{:x}.link", *folder, HashText(path_, 0));
  unlink(link_.c_str());
  if (symlink(path_.c_str(), link_.c_str()) != 0) link_.clear();
}

Result<> Listener::Open(const ZygoteConfig& config) {
  if (!socket_) {
    if (Result<> bound = Bind(config); !bound) return bound;
  }
  if (fcntl(socket(), F_SETFL, 0) != 0 || listen(socket(), SOMAXCONN) != 0) {
    return Fail(ErrorFromErrno(path_));
  }
  inode_ = InodeOf(path_);
  if (inode_ != 0) Register();
  return {};
}

// The socket must stay blocking for the children that share it, a successor's among them.
UniqueFd Listener::Accept() const {
  constexpr timeval kMoment{0, 10'000};
  constexpr timeval kForever{};
  setsockopt(socket(), SOL_SOCKET, SO_RCVTIMEO, &kMoment, sizeof kMoment);
  UniqueFd connection(accept(socket(), nullptr, nullptr));
  // The connection is still queued, and would wake the caller again at once.
  if (!connection && errno != EAGAIN) usleep(kMoment.tv_usec);
  setsockopt(socket(), SOL_SOCKET, SO_RCVTIMEO, &kForever, sizeof kForever);
  return connection;
}

void Listener::Remove() {
  if (!link_.empty()) unlink(link_.c_str());
  if (lock_ && inode_ != 0 && IsReachable()) unlink(path_.c_str());
  if (lock_) unlink((path_ + ".lock").c_str());
  Abandon();
}

void Listener::Abandon() {
  link_.clear();
  socket_.Close();
  lock_.Close();
}

bool Listener::IsReachable() const { return InodeOf(path_) == inode_; }

void NotifyInitOfReadiness() {
  const char* variable = std::getenv("NOTIFY_SOCKET");
  if (variable == nullptr) return;
  sockaddr_un address{.sun_family = AF_UNIX};
  const size_t size = std::string_view(variable).copy(address.sun_path, sizeof address.sun_path);
  if (address.sun_path[0] == '@') address.sun_path[0] = 0;
  unsetenv("NOTIFY_SOCKET");
  constexpr std::string_view kReady = "READY=1";
  sendto(UniqueFd(socket(AF_UNIX, SOCK_DGRAM, 0)).get(), kReady.data(), kReady.size(), 0,
         reinterpret_cast<const sockaddr*>(&address), offsetof(sockaddr_un, sun_path) + size);
}

}  // namespace morula
