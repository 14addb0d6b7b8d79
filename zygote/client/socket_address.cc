#include "zygote/client/socket_address.h"

#include <fcntl.h>
#include <sys/socket.h>
#include <sys/un.h>

#include <cerrno>

#include "zygote/client/fixed_text.h"
#include "zygote/client/raw_syscall.h"

namespace morula {
namespace {

long CallWithAddress(long call, long socket, std::string_view path) {
  sockaddr_un address{.sun_family = AF_UNIX};
  if (path.size() >= sizeof address.sun_path) return -ENAMETOOLONG;
  path.copy(address.sun_path, path.size());
  return Syscall(call, socket, &address, sizeof address);
}

// A long path is reached through a descriptor of its folder.
long CallThroughFolder(long call, long socket, std::string_view path) {
  const size_t slash = path.rfind('/');
  if (slash == std::string_view::npos) return -ENAMETOOLONG;
  PathText folder_path;
  const long folder =
      Syscall(SYS_open, (folder_path << path.substr(0, slash + 1)).c_str(), O_PATH | O_CLOEXEC);
  if (folder < 0) return folder;
  PathText shorter;
  (shorter << "/proc/self/fd/").AppendNumber(folder) << path.substr(slash);
  const long result = CallWithAddress(call, socket, shorter.view());
  Syscall(SYS_close, folder);
  return result;
}

int OpenSocket(long call, const char* path) {
  const long socket = Syscall(SYS_socket, AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC | SOCK_NONBLOCK, 0);
  if (socket < 0) return static_cast<int>(socket);
  long result = CallWithAddress(call, socket, path);
  if (result == -ENAMETOOLONG) result = CallThroughFolder(call, socket, path);
  if (result < 0) Syscall(SYS_close, socket);
  return static_cast<int>(result < 0 ? result : socket);
}

}  // namespace

int ConnectToPath(const char* path) { return OpenSocket(SYS_connect, path); }

int BindToPath(const char* path) { return OpenSocket(SYS_bind, path); }

bool IsPeerTrusted(int socket) {
  ucred peer{};
  socklen_t size = sizeof peer;
  return Syscall(SYS_getsockopt, socket, SOL_SOCKET, SO_PEERCRED, &peer, &size) == 0 &&
         (peer.uid == 0 || peer.uid == Syscall(SYS_geteuid));
}

}  // namespace morula
