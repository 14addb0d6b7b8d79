// The zygote's socket, and the lock that makes it the only zygote there.
#pragma once

#include <string>

#include "dexfmt/result.h"
#include "zygote/config.h"
#include "zygote/os/unique_fd.h"

namespace morula {

class Listener {
 public:
  // Takes the socket that init or a predecessor has passed, or else the lock for the configured
  // path. It closes every other descriptor, except the standard streams and kReadyDescriptor.
  static Result<Listener> Claim(const ZygoteConfig& config);

  // Until now clients found no zygote, and so did not wait for one that was still preloading.
  Result<> Open(const ZygoteConfig& config);
  // A connection that poll has announced, or nothing if another process was quicker.
  UniqueFd Accept() const;
  // Removes what Claim and Open have made.
  void Remove();
  // Leaves all that to a successor.
  void Abandon();
  // False if the socket's file has been removed or replaced.
  bool IsReachable() const;

  int socket() const { return socket_.get(); }
  int lock() const { return lock_.get(); }
  const std::string& path() const { return path_; }

 private:
  Result<> TakeLock(const ZygoteConfig& config);
  Result<> Bind(const ZygoteConfig& config);
  void Register();

  std::string path_;
  // The link through which `zygote list` finds a socket outside the runtime folder.
  std::string link_;
  uint64_t inode_ = 0;
  UniqueFd socket_;
  UniqueFd lock_;
};

// The descriptor that LISTEN_FDS or ANDROID_SOCKET_<name> names, or -1.
int FindInheritedSocket(const std::string& name);

// Tells systemd, if it has asked to be told.
void NotifyInitOfReadiness();

}  // namespace morula
