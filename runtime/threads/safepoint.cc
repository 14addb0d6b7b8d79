// The stopper's side of the safepoint protocol; thread.cc has the other.
#include "runtime/runtime.h"
#include "runtime/threads/thread_control.h"
#include "runtime/threads/thread_list.h"

namespace morula {
namespace {

// A thread that is running polls within microseconds. One that is not needs this processor.
constexpr int kSpins = 200;

void AwaitSafe(Thread& thread) {
  for (int spin = 0;; ++spin) {
    const uint32_t reached = thread.control->safepoints_reached;
    if (thread.state == ThreadState::kSafe) return;
    if (spin < kSpins) {
      __builtin_ia32_pause();
    } else {
      FutexWait(thread.control->safepoints_reached, reached);
    }
  }
}

}  // namespace

ScopedStop::ScopedStop(Thread* self) : ScopedStop(self, [](const Thread&) { return true; }) {}

ScopedStop::ScopedStop(Thread* self, const std::function<bool(const Thread&)>& wanted)
    : self_(self) {
  ThreadList& list = *self->runtime->threads;
  list.LockStops(self);
  for (Thread* thread : list.threads_) {
    if (!thread || !wanted(*thread)) continue;
    picked_.push_back(thread);
    if (thread != self) thread->safepoint_requested = 1;
  }
  for (Thread* thread : picked_) {
    if (thread != self) AwaitSafe(*thread);
  }
}

ScopedStop::~ScopedStop() {
  for (Thread* thread : picked_) {
    if (thread == self_) continue;
    thread->safepoint_requested = 0;
    if (thread->control->held_at_safepoint.exchange(false)) FutexWake(thread->safepoint_requested);
  }
  self_->runtime->threads->stop_mutex_.unlock();
}

}  // namespace morula
