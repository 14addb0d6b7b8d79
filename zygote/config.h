// How a zygote is to run.
#pragma once

#include <sys/types.h>

#include <optional>
#include <string>
#include <vector>

namespace morula {

// What a zygote finds open when its starter gives it these.
inline constexpr int kReadyDescriptor = 3;
inline constexpr int kPredecessorSocketDescriptor = 4;
inline constexpr int kPredecessorLockDescriptor = 5;

struct SystemServerConfig {
  // Empty if there is to be none.
  std::string main_class;
  // It follows the zygote's own.
  std::string class_path;
  std::string name = "system_server";
  std::optional<uid_t> uid;
};

struct ZygoteConfig {
  // Empty if init has made the socket.
  std::string socket;
  // For ANDROID_SOCKET_<name>.
  std::string socket_name = "zygote";
  // The options that it boots with, which a program and its arguments may follow.
  std::vector<std::string> java_arguments;
  std::string preload_list;
  std::string profile;
  bool preinit = false;

  // It serves one key of morula-launch's: it learns, renews itself, and ends when it is idle.
  bool automatic = false;
  // morula-launch finds it without --socket, and would start another if it ended.
  bool is_found_by_key = false;
  // Its starter waits for a byte on kReadyDescriptor, and wants its streams back then.
  bool reports_ready = false;
  // Where its own output, and that of the processes of Android's requests, goes from then on.
  std::string log;
  // From 1 on, it takes over its predecessor's socket and lock.
  unsigned generation = 0;
  unsigned pool_size = 2;
  // 0 is never.
  unsigned idle_seconds = 0;

  bool ignores_cgroup = false;
  // Who may connect to a privileged zygote, beside root.
  std::vector<uid_t> allowed_uids;
  SystemServerConfig system_server;
};

}  // namespace morula
