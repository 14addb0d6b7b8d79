// Starting, naming and awaiting processes.
#pragma once

#include <sys/types.h>

#include <chrono>
#include <string>
#include <string_view>
#include <vector>

namespace morula {

using Clock = std::chrono::steady_clock;
using Words = std::vector<std::string>;

// For poll: never negative, and -1 for Clock::time_point::max().
int MillisUntil(Clock::time_point deadline);

std::string MorulaPath();
// Replaces this process with `command`. If it cannot, it says why and exits with 127.
[[noreturn]] void Execute(const Words& command);
// The status as waitpid has it.
int AwaitProcess(pid_t pid);

// Gives every signal its default action, and blocks none.
void ResetSignals();
// Lets the calling thread, and what it starts, use only what time and disk others leave.
void YieldToOthers();
// The calling process gets `signal` when `parent` ends; it exits at once if that has happened.
void TieToParent(pid_t parent, int signal);

// What /proc, and so `ps` and ProcessHandle, show of a process's arguments and environment.
class ProcessTitle {
 public:
  ProcessTitle();

  // Both hold strings that end in NUL, and must last as long as the process. A kernel that cannot
  // move them gets as much of the arguments as fits in the original ones' place.
  void Set(std::string_view arguments, std::string_view environment = {}) const;
  // Makes `name` the whole command line, and the name of the calling thread.
  void SetName(const std::string& name) const;

 private:
  // The numbered fields of /proc/self/stat.
  std::vector<uint64_t> fields_;
};

}  // namespace morula
