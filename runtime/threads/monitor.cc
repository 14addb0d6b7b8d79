// The slow paths of monitors. No safepoint lies between reading an inflated word and either owning
// its monitor or counting among its sleepers, so a collection cannot deflate it meanwhile.
#include "runtime/threads/monitor.h"

#include "runtime/jdk/exceptions.h"
#include "runtime/runtime.h"
#include "runtime/threads/monitor_table.h"
#include "runtime/threads/parking.h"
#include "runtime/threads/thread_list.h"
#include "runtime/threads/waiting.h"

namespace morula {
namespace {

using lock_word::kInflated;
using lock_word::kOwnerMask;
using lock_word::kReentry;

// Each round pauses twice as long as the last, so that a spinner leaves the owner's cache line
// alone. Together they take about as long as sleeping and waking would.
constexpr int kSpinRounds = 8;

MonitorTable& TableOf(const Thread* self) { return self->runtime->threads->monitors(); }

void Pause(int round) {
  for (int i = 0; i < 1 << round; ++i) __builtin_ia32_pause();
}

bool TryLock(Monitor& monitor) {
  uint32_t state = monitor.state.load(std::memory_order_relaxed);
  return state == Monitor::kFree && monitor.state.compare_exchange_strong(state, Monitor::kLocked);
}

void Acquire(Thread* self, Monitor& monitor) {
  bool locked = TryLock(monitor);
  for (int round = 0; !locked && round < kSpinRounds; ++round) {
    Pause(round);
    locked = TryLock(monitor);
  }
  if (!locked) {
    ++monitor.sleepers;
    {
      const ScopedStatus status(self, JavaStatus::kBlocked, monitor.object);
      const ScopedSafe safe(self);
      while (monitor.state.exchange(Monitor::kContended) != Monitor::kFree) {
        FutexWait(monitor.state, Monitor::kContended);
      }
    }
    --monitor.sleepers;
  }
  monitor.owner.store(self->thin_lock_word, std::memory_order_relaxed);
}

void Release(Monitor& monitor) {
  const Waiter* next = monitor.notified.Pop();
  ThreadControl* sleeper =
      next && PostEvent(*next->thread, ThreadControl::kNotified) ? next->thread : nullptr;
  monitor.owner.store(0, std::memory_order_relaxed);
  if (monitor.state.exchange(Monitor::kFree) == Monitor::kContended) FutexWake(monitor.state, 1);
  if (sleeper) FutexWake(sleeper->events);
}

// Does nothing if the lock changes hands first.
void InflateForOwner(Thread* self, Object* object, uint32_t owner) {
  const ScopedStop stop(self, [&](const Thread& thread) { return thread.thin_lock_word == owner; });
  if ((object->lock_word.load() & (kInflated | kOwnerMask)) == owner) TableOf(self).Inflate(object);
}

// Null if the lock is thin, and so has no waiters.
MayThrow<Monitor*> OwnedMonitor(Thread* self, Object* object) {
  if (MonitorOwner(self, object) != self->thin_lock_word) {
    return ThrowNew(self, kIllegalMonitorStateException, "current thread is not owner");
  }
  const uint32_t word = object->lock_word.load(std::memory_order_relaxed);
  return word & kInflated ? &TableOf(self).At(word) : nullptr;
}

bool NotifyOne(Monitor& monitor) {
  Waiter* waiter = monitor.waiting.Pop();
  if (!waiter) return false;
  waiter->notified = true;
  *waiter->thread->status = JavaStatus::kBlocked;
  monitor.notified.Push(waiter);
  return true;
}

}  // namespace

void MonitorEnterSlow(Thread* self, Object* object) {
  for (int round = 0;; ++round) {
    const uint32_t word = object->lock_word.load(std::memory_order_acquire);
    if (word == 0) {
      if (TryMonitorEnter(self, object)) return;
    } else if (word & kInflated) {
      Monitor& monitor = TableOf(self).At(word);
      if (monitor.owner.load(std::memory_order_relaxed) != self->thin_lock_word) {
        return Acquire(self, monitor);
      }
      ++monitor.reentries;
      return;
    } else if ((word & kOwnerMask) == self->thin_lock_word) {
      if (word + kReentry < kInflated) {
        return object->lock_word.store(word + kReentry, std::memory_order_relaxed);
      }
      TableOf(self).Inflate(object);
    } else if (round < kSpinRounds) {
      Pause(round);
    } else {
      InflateForOwner(self, object, word & kOwnerMask);
    }
  }
}

MayThrow<> MonitorExitSlow(Thread* self, Object* object) {
  Monitor* monitor = TRY(OwnedMonitor(self, object));
  if (!monitor) {
    const uint32_t word = object->lock_word.load(std::memory_order_relaxed);
    object->lock_word.store(word < kReentry ? 0 : word - kReentry, std::memory_order_release);
  } else if (monitor->reentries > 0) {
    --monitor->reentries;
  } else {
    Release(*monitor);
  }
  return {};
}

uint32_t MonitorOwner(Thread* self, Object* object) {
  const uint32_t word = object->lock_word.load(std::memory_order_acquire);
  return word & kInflated ? TableOf(self).At(word).owner.load(std::memory_order_relaxed)
                          : word & kOwnerMask;
}

MayThrow<> MonitorWait(Thread* self, Object* object, int64_t millis) {
  Monitor* owned = TRY(OwnedMonitor(self, object));
  if (TakeInterrupt(self)) return ThrowNew(self, kInterruptedException);
  Monitor& monitor = owned ? *owned : TableOf(self).Inflate(object);

  Waiter waiter{self->control};
  monitor.waiting.Push(&waiter);
  ++monitor.sleepers;
  const uint32_t reentries = std::exchange(monitor.reentries, 0);
  {
    const ScopedStatus status(self, millis > 0 ? JavaStatus::kTimedWaiting : JavaStatus::kWaiting,
                              object);
    Release(monitor);
    AwaitEvent(self, ThreadControl::kNotified,
               millis > 0 ? Deadline::AfterMillis(millis) : Deadline());
    Acquire(self, monitor);
  }
  monitor.reentries = reentries;
  --monitor.sleepers;
  self->control->events &= ~ThreadControl::kNotified;
  (waiter.notified ? monitor.notified : monitor.waiting).Remove(&waiter);
  // A notification wins over an interrupt, since it would otherwise be lost.
  if (!waiter.notified && TakeInterrupt(self)) return ThrowNew(self, kInterruptedException);
  return {};
}

MayThrow<> MonitorNotify(Thread* self, Object* object) {
  if (Monitor* monitor = TRY(OwnedMonitor(self, object))) NotifyOne(*monitor);
  return {};
}

MayThrow<> MonitorNotifyAll(Thread* self, Object* object) {
  Monitor* monitor = TRY(OwnedMonitor(self, object));
  while (monitor && NotifyOne(*monitor)) {
  }
  return {};
}

}  // namespace morula
