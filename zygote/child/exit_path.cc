#include "zygote/child/exit_path.h"

#include <fcntl.h>
#include <sys/socket.h>

#include <algorithm>
#include <csignal>

#include "runtime/jdk/boot.h"
#include "runtime/jdk/java_threads.h"
#include "runtime/threads/thread_control.h"
#include "zygote/os/descriptors.h"

namespace morula {
namespace {

// Such a thread may be in a system call that keeps a file or a port in use until it dies.
bool MayHoldFiles(Thread* self, const Thread& thread) {
  const ThreadControl& control = *thread.control;
  return &thread != self && control.start == ThreadControl::Start::kStarted &&
         *control.status == JavaStatus::kRunnable && !IsServiceThread(self, thread);
}

void ReportExit(const Heritage& heritage, Thread* self, int connection, int status, bool is_sample,
                bool learns) {
  (void)std::fflush(nullptr);
  const bool must_die_first = std::ranges::any_of(
      StopOtherThreads(self), [&](const Thread* thread) { return MayHoldFiles(self, *thread); });
  const Reply reply{ReplyKind::kExited, status & 0xff};
  if (must_die_first) {
    if (learns) AddUsageInBackground(self, heritage.store);
    SendNow(connection, BytesOf(reply));
    return;
  }
  CloseDescriptors(0, {connection});
  fcntl(connection, F_SETFL, 0);
  SendNow(connection, BytesOf(reply));
  shutdown(connection, SHUT_WR);
  if (is_sample) heritage.pages.Record();
  if (!learns) return;
  YieldToOthers();
  heritage.store.AddUsageOf(self);
}

}  // namespace

void DieWithClient(int connection) {
  fcntl(connection, F_SETOWN, getpid());
  fcntl(connection, F_SETSIG, SIGKILL);
  fcntl(connection, F_SETFL, O_ASYNC);
}

void ReportAtExit(const Heritage& heritage, int connection, bool is_sample) {
  const Clock::time_point start = Clock::now();
  AddExitHook(*heritage.self->runtime, [=, &heritage](Thread* self, int status) {
    ReportExit(heritage, self, connection, status, is_sample,
               heritage.learns && (is_sample || Clock::now() - start > kLongRun));
  });
}

}  // namespace morula
