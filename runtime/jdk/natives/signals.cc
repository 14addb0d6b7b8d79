#include "runtime/jdk/natives/signals.h"

#include <array>
#include <csignal>
#include <cstdio>
#include <cstring>

#include "runtime/jdk/diagnostics/thread_dump.h"
#include "runtime/jdk/java_threads.h"
#include "runtime/jdk/members.h"
#include "runtime/jdk/natives/vm_natives.h"
#include "runtime/jdk/strings.h"
#include "runtime/options/java_options.h"
#include "runtime/runtime.h"
#include "runtime/threads/futex.h"
#include "runtime/threads/thread_list.h"

namespace morula {
namespace {

// What Signal.handle0 takes and gives, beside the address of a C function.
constexpr int64_t kRefused = -1;
constexpr int64_t kIgnored = 1;
constexpr int64_t kJavaHandler = 2;

constexpr std::array kShutdownSignals{SIGHUP, SIGINT, SIGTERM};

constinit JdkMethod dispatch{"Ljdk/internal/misc/Signal;", "dispatch", "(I)V"};

constinit std::array<std::atomic<uint32_t>, NSIG> pending{};
constinit std::atomic<uint32_t> arrivals = 0;
// The signals for which Java has asked, even if the process was told to ignore them.
constinit std::array<bool, NSIG> wanted{};
constinit Thread* dispatcher = nullptr;

void CountSignal(int number) {
  ++pending[number];
  ++arrivals;
  FutexWake(arrivals);
}

// Unlike SIG_IGN, it is not passed on to the programs that Java starts.
void DropSignal(int) {}

sighandler_t HandlerOf(int number) {
  struct sigaction action{};
  sigaction(number, nullptr, &action);
  return action.sa_handler;
}

// Gives the handler before it, or SIG_ERR.
sighandler_t Install(int number, sighandler_t handler) {
  struct sigaction action{};
  struct sigaction before{};
  action.sa_handler = handler;
  action.sa_flags = SA_RESTART;
  return sigaction(number, &action, &before) == 0 ? before.sa_handler : SIG_ERR;
}

bool IsShutdownSignal(int number) {
  return number == SIGHUP || number == SIGINT || number == SIGTERM;
}

void InstallOwnHandlers(const Thread* self) {
  // A write to a closed pipe, or past the file size limit, is an IOException.
  Install(SIGPIPE, DropSignal);
  Install(SIGXFSZ, DropSignal);
  if (!self->runtime->options->reduce_signal_use) Install(SIGQUIT, CountSignal);
}

void PrintThreadDump(Thread* self) {
  const std::string text = DescribeThreads(self);
  const ScopedSafe safe(self);
  (void)std::fwrite(text.data(), 1, text.size(), stdout);
  (void)std::fflush(stdout);
}

void Dispatch(Thread* self) {
  sigset_t unblocked;
  sigemptyset(&unblocked);
  for (const int number : kShutdownSignals) sigaddset(&unblocked, number);
  sigaddset(&unblocked, SIGQUIT);
  pthread_sigmask(SIG_UNBLOCK, &unblocked, nullptr);
  for (uint32_t seen = 0;;) {
    {
      const ScopedSafe safe(self);
      while (arrivals == seen) FutexWait(arrivals, seen);
    }
    seen = arrivals;
    for (int number = 1; number < NSIG; ++number) {
      for (uint32_t count = pending[number].exchange(0); count > 0; --count) {
        if (number == SIGQUIT) {
          PrintThreadDump(self);
        } else if (Call(self, dispatch(self), number).threw()) {
          self->TakeException();
        }
      }
    }
  }
}

int32_t FindSignal(Thread* self, Object* name) {
  const std::string text = ToUtf8(self, name);
  if (text == "IO") return SIGIO;
  if (text == "IOT") return SIGIOT;
  if (text == "CLD") return SIGCHLD;
  for (int number = 1; number < NSIG; ++number) {
    const char* known = sigabbrev_np(number);
    if (known && text == known) return number;
  }
  return -1;
}

int64_t HandleSignal(Thread* self, int32_t number, int64_t handler) {
  if (number <= 0 || number >= NSIG || number == SIGFPE || number == SIGILL || number == SIGSEGV ||
      number == SIGQUIT) {
    return kRefused;
  }
  if (IsShutdownSignal(number) && self->runtime->options->reduce_signal_use) return kRefused;
  wanted[number] = handler == kJavaHandler;
  // As under nohup.
  if (IsShutdownSignal(number) && HandlerOf(number) == SIG_IGN) return kIgnored;
  const sighandler_t before = Install(
      number, handler == kJavaHandler ? CountSignal : reinterpret_cast<sighandler_t>(handler));
  return before == CountSignal ? kJavaHandler : reinterpret_cast<int64_t>(before);
}

void RaiseSignal(Thread*, int32_t number) { (void)std::raise(number); }

constexpr VmNative kSignal[] = {
    {"findSignal0", "", kNative<FindSignal>},
    {"handle0", "", kNative<HandleSignal>},
    {"raise0", "", kNative<RaiseSignal>},
};
constexpr VmNativeClass kClasses[] = {{"Ljdk/internal/misc/Signal;", kSignal}};

}  // namespace

std::span<const VmNativeClass> SignalNatives() { return kClasses; }

MayThrow<> CreateSignalDispatcher(Thread* self) {
  InstallOwnHandlers(self);
  dispatcher = TRY(CreateServiceThread(self, "Signal Dispatcher", Dispatch));
  StartSignalDispatcher(self);
  return {};
}

void StartSignalDispatcher(Thread* self) {
  if (self->runtime->threads->Launch(dispatcher)) return;
  // With no thread to run the shutdown hooks, these must at least end the process.
  for (const int number : kShutdownSignals) {
    if (HandlerOf(number) == CountSignal) Install(number, SIG_DFL);
  }
}

void AdoptSignalsAfterFork(Thread* self) {
  InstallOwnHandlers(self);
  for (int number = 1; number < NSIG; ++number) {
    if (!wanted[number]) continue;
    if (IsShutdownSignal(number) && self->runtime->options->reduce_signal_use) continue;
    if (Install(number, CountSignal) == SIG_IGN && IsShutdownSignal(number)) {
      Install(number, SIG_IGN);
    }
  }
  StartSignalDispatcher(self);
}

}  // namespace morula
