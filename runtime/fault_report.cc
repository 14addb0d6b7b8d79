#include "runtime/fault_report.h"

#include <dlfcn.h>
#include <fmt/core.h>
#include <sys/uio.h>
#include <unistd.h>

#include <array>
#include <csignal>
#include <cstring>

#include "runtime/jdk/exceptions.h"
#include "runtime/stack_walk.h"

namespace morula {
namespace {

constexpr int kMaxReportedFrames = 64;
// The report takes locks that the faulting code may hold.
constexpr unsigned kReportSeconds = 10;

// A frame pointer's target.
struct FrameRecord {
  uintptr_t caller;
  uintptr_t return_address;
};

// Foreign code may use the frame pointer's register for anything, so the kernel does the reading.
bool ReadRecord(uintptr_t address, FrameRecord& record) {
  const iovec to{&record, sizeof record};
  const iovec from{reinterpret_cast<void*>(address), sizeof record};
  return process_vm_readv(getpid(), &to, 1, &from, 1, 0) == sizeof record;
}

void PrintNativeFrame(uintptr_t address) {
  Dl_info place{};
  if (dladdr(reinterpret_cast<void*>(address), &place) == 0) {
    fmt::print(stderr, "\t{:#x}\n", address);
    return;
  }
  fmt::print(stderr, "\t{}+{:#x} {}\n", place.dli_fname,
             address - reinterpret_cast<uintptr_t>(place.dli_fbase),
             place.dli_sname ? place.dli_sname : "");
}

void PrintNativeStack(const mcontext_t& machine) {
  std::fputs("Native frames:\n", stderr);
  PrintNativeFrame(machine.gregs[REG_RIP]);
  uintptr_t frame = machine.gregs[REG_RBP];
  FrameRecord record{};
  for (int i = 0; i < kMaxReportedFrames && ReadRecord(frame, record); ++i) {
    PrintNativeFrame(record.return_address);
    if (record.caller <= frame) break;
    frame = record.caller;
  }
}

void PrintJavaStack(const Thread* self, const mcontext_t& machine) {
  std::fputs("Java frames:\n", stderr);
  // As if the faulting instruction had been a call.
  const FrameRecord record{static_cast<uintptr_t>(machine.gregs[REG_RBP]),
                           static_cast<uintptr_t>(machine.gregs[REG_RIP])};
  StackWalk walk(self, reinterpret_cast<uintptr_t>(&record));
  for (int i = 0; i < kMaxReportedFrames; ++i) {
    const std::optional<CodePosition> position = walk.Next();
    if (!position) break;
    fmt::print(stderr, "\tat {}\n", DescribePosition(*position));
  }
}

// A second fault in here ends the process, since the signal is blocked.
void OnFault(int number, siginfo_t* info, void* context) {
  (void)std::signal(SIGALRM, SIG_DFL);
  alarm(kReportSeconds);
  const mcontext_t& machine = static_cast<const ucontext_t*>(context)->uc_mcontext;
  fmt::print(stderr, "morula: fatal: SIG{} at address {}\n", sigabbrev_np(number), info->si_addr);
  PrintNativeStack(machine);
  if (const Thread* self = Thread::Current()) PrintJavaStack(self, machine);
  (void)std::raise(number);
}

}  // namespace

void ReportFaults() {
  struct sigaction action{};
  action.sa_sigaction = OnFault;
  action.sa_flags = static_cast<int>(SA_SIGINFO | SA_RESETHAND | SA_ONSTACK);
  for (const int number : {SIGSEGV, SIGBUS, SIGILL, SIGFPE}) {
    struct sigaction before{};
    sigaction(number, &action, &before);
    if (before.sa_handler != SIG_DFL && before.sa_handler != SIG_IGN) {
      sigaction(number, &before, nullptr);
    }
  }
}

}  // namespace morula
