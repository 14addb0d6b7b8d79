#include "runtime/threads/parking.h"

#include <sched.h>

#include "runtime/jdk/exceptions.h"

namespace morula {
namespace {

bool TakePermit(ThreadControl& control) {
  return (control.events.fetch_and(~ThreadControl::kPermit) & ThreadControl::kPermit) != 0;
}

}  // namespace

void AwaitEvent(Thread* self, uint32_t wanted, const Deadline& deadline) {
  ThreadControl& control = *self->control;
  const ScopedSafe safe(self);
  while (true) {
    const uint32_t events = control.events |= ThreadControl::kAsleep;
    if ((events & wanted) != 0 || *control.interrupted) break;
    if (!FutexWait(control.events, events, deadline)) break;
  }
  control.events &= ~ThreadControl::kAsleep;
}

void Park(Thread* self, const Deadline& deadline) {
  if (TakePermit(*self->control)) return;
  const ScopedStatus status(self, deadline.time() ? JavaStatus::kTimedParked : JavaStatus::kParked);
  AwaitEvent(self, ThreadControl::kPermit, deadline);
  TakePermit(*self->control);
}

void Unpark(ThreadControl& target) {
  if (PostEvent(target, ThreadControl::kPermit)) FutexWake(target.events);
}

void WakeInterrupted(ThreadControl& target) {
  target.events |= ThreadControl::kPermit;
  target.events += ThreadControl::kInterrupt;
  FutexWake(target.events);
}

bool TakeInterrupt(Thread* self) {
  if (!*self->control->interrupted) return false;
  *self->control->interrupted = false;
  return true;
}

MayThrow<> Sleep(Thread* self, int64_t millis) {
  if (millis > 0) {
    const ScopedStatus status(self, JavaStatus::kSleeping);
    AwaitEvent(self, 0, Deadline::AfterMillis(millis));
  } else {
    const ScopedSafe safe(self);
    sched_yield();
  }
  if (TakeInterrupt(self)) return ThrowNew(self, kInterruptedException, "sleep interrupted");
  return {};
}

}  // namespace morula
