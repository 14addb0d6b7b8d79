// A thread's side of the safepoint protocol. It stores its state and then reads the request; the
// stopper stores the request and then reads the state. So at least one of them sees the other.
#include "runtime/threads/thread.h"

#include "runtime/threads/thread_control.h"

namespace morula {
namespace {

constinit thread_local Thread* current_thread = nullptr;

}  // namespace

Thread* Thread::Current() { return current_thread; }

void SetCurrentThread(Thread* thread) { current_thread = thread; }

void Thread::ReachSafepoint() { const ScopedSafe safe(this); }

void Thread::BecomeSafe() {
  state.store(ThreadState::kSafe);
  if (safepoint_requested.load() != 0) [[unlikely]] {
    ++control->safepoints_reached;
    FutexWake(control->safepoints_reached);
  }
}

void Thread::BecomeRunnable() {
  state.store(ThreadState::kRunnable);
  while (const uint32_t request = safepoint_requested.load()) [[unlikely]] {
    BecomeSafe();
    control->held_at_safepoint = true;
    FutexWait(safepoint_requested, request);
    state.store(ThreadState::kRunnable);
  }
}

}  // namespace morula
