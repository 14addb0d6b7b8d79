#include "zygote/os/processes.h"

#include <fcntl.h>
#include <fmt/core.h>
#include <sched.h>
#include <sys/prctl.h>
#include <sys/resource.h>
#include <sys/syscall.h>
#include <sys/wait.h>

#include <algorithm>
#include <climits>
#include <csignal>
#include <cstring>

#include "runtime/options/text_file.h"
#include "zygote/client/socket_choice.h"
#include "zygote/os/descriptors.h"

namespace morula {
namespace {

// As proc(5) numbers them.
enum StatField : uint8_t {
  kStateField = 3,
  kCodeStartField = 26,
  kCodeEndField = 27,
  kStackStartField = 28,
  kDataStartField = 45,
  kDataEndField = 46,
  kBreakStartField = 47,
  kArgumentsStartField = 48,
  kArgumentsEndField = 49,
  kEnvironmentStartField = 50,
  kEnvironmentEndField = 51,
};

uint64_t AddressOfText(const char* text) { return reinterpret_cast<uintptr_t>(text); }

}  // namespace

int MillisUntil(Clock::time_point deadline) {
  if (deadline == Clock::time_point::max()) return -1;
  const auto left = std::chrono::ceil<std::chrono::milliseconds>(deadline - Clock::now());
  return static_cast<int>(std::clamp<int64_t>(left.count(), 0, INT_MAX));
}

std::string MorulaPath() {
  PathText path;
  FindMorula(path);
  return std::string(path.view());
}

void Execute(const Words& command) {
  std::vector<char*> words;
  words.reserve(command.size() + 1);
  for (const std::string& word : command) words.push_back(const_cast<char*>(word.c_str()));
  words.push_back(nullptr);
  execv(words[0], words.data());
  WriteAll(STDERR_FILENO,
           fmt::format("morula: cannot run {}: {}\n", command[0], std::strerror(errno)));
  _exit(127);
}

int AwaitProcess(pid_t pid) {
  int status = W_EXITCODE(127, 0);
  if (pid > 0) TEMP_FAILURE_RETRY(waitpid(pid, &status, 0));
  return status;
}

void ResetSignals() {
  for (int number = 1; number < NSIG; ++number) (void)std::signal(number, SIG_DFL);
  sigset_t none;
  sigemptyset(&none);
  sigprocmask(SIG_SETMASK, &none, nullptr);
}

void YieldToOthers() {
  constexpr int kLowestPriority = 19;
  constexpr int kIoOfProcess = 1;
  constexpr int kIdleIoClass = 3 << 13;
  setpriority(PRIO_PROCESS, 0, kLowestPriority);
  const sched_param none{};
  sched_setscheduler(0, SCHED_IDLE, &none);
  syscall(SYS_ioprio_set, kIoOfProcess, 0, kIdleIoClass);
  // Where sessions share the processor equally, a priority counts only within one.
  if (getsid(0) != getpid()) return;
  const UniqueFd group(open("/proc/self/autogroup", O_WRONLY | O_CLOEXEC));
  if (group) WriteAll(group.get(), std::to_string(kLowestPriority));
}

void TieToParent(pid_t parent, int signal) {
  prctl(PR_SET_PDEATHSIG, signal);
  if (getppid() != parent) _exit(1);
}

ProcessTitle::ProcessTitle() : fields_(kStateField) {
  const std::string text = ReadToEnd(UniqueFd(open("/proc/self/stat", O_RDONLY)).get());
  // The name before them may hold anything.
  const size_t name_end = text.rfind(") ");
  if (name_end != std::string::npos) {
    for (const std::string_view field : Split(std::string_view(text).substr(name_end + 2), ' ')) {
      fields_.push_back(std::strtoull(std::string(field).c_str(), nullptr, 10));
    }
  }
  fields_.resize(kEnvironmentEndField + 1);
}

void ProcessTitle::Set(std::string_view arguments, std::string_view environment) const {
  const bool keeps_environment = environment.data() == nullptr;
  const prctl_mm_map map{.start_code = fields_[kCodeStartField],
                         .end_code = fields_[kCodeEndField],
                         .start_data = fields_[kDataStartField],
                         .end_data = fields_[kDataEndField],
                         .start_brk = fields_[kBreakStartField],
                         .brk = reinterpret_cast<uintptr_t>(sbrk(0)),
                         .start_stack = fields_[kStackStartField],
                         .arg_start = AddressOfText(arguments.begin()),
                         .arg_end = AddressOfText(arguments.end()),
                         .env_start = keeps_environment ? fields_[kEnvironmentStartField]
                                                        : AddressOfText(environment.begin()),
                         .env_end = keeps_environment ? fields_[kEnvironmentEndField]
                                                      : AddressOfText(environment.end()),
                         .exe_fd = ~0U};
  if (prctl(PR_SET_MM, PR_SET_MM_MAP, &map, sizeof map, 0) == 0) return;
  const size_t room = fields_[kArgumentsEndField] - fields_[kArgumentsStartField];
  if (room == 0) return;
  auto* place = reinterpret_cast<char*>(fields_[kArgumentsStartField]);
  std::memset(place, 0, room);
  arguments.copy(place, room - 1);
}

void ProcessTitle::SetName(const std::string& name) const {
  prctl(PR_SET_NAME, name.c_str());
  Set({strdup(name.c_str()), name.size() + 1});
}

}  // namespace morula
