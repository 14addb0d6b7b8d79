// Sleeping, parking and interrupting.
#pragma once

#include <cstdint>

#include "classlinker/may_throw.h"
#include "runtime/threads/thread_control.h"

namespace morula {

// Sleeps in the safe state until one of the bits `wanted` is among the thread's events, it is
// interrupted, or the deadline passes. It clears neither the bits nor the interrupt.
void AwaitEvent(Thread* self, uint32_t wanted, const Deadline& deadline);

// True if the thread is asleep, and so needs a FutexWake on its events.
inline bool PostEvent(ThreadControl& target, uint32_t event) {
  return (target.events.fetch_or(event) & (ThreadControl::kAsleep | event)) ==
         ThreadControl::kAsleep;
}

// LockSupport's.
void Park(Thread* self, const Deadline& deadline);
void Unpark(ThreadControl& target);

// Wakes a thread whose interrupted flag has just been set.
void WakeInterrupted(ThreadControl& target);
// Clears the flag, and gives what it was.
bool TakeInterrupt(Thread* self);

// Throws InterruptedException.
MayThrow<> Sleep(Thread* self, int64_t millis);

}  // namespace morula
