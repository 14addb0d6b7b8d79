// Java's monitors. A lock word of 0 is unlocked, and Thread::thin_lock_word is locked once by that
// thread; compiled code makes those two transitions itself, and calls the slow paths for the rest.
//
// Unlocking needs no atomic instruction: another thread changes a locked word only while the owner
// is stopped, so there must be no safepoint between the load and the store.
#pragma once

#include <cstdint>

#include "classlinker/may_throw.h"
#include "runtime/threads/thread.h"

namespace morula {

void MonitorEnterSlow(Thread* self, Object* object);
// Throws IllegalMonitorStateException if the thread is not the owner.
MayThrow<> MonitorExitSlow(Thread* self, Object* object);

inline bool TryMonitorEnter(Thread* self, Object* object) {
  uint32_t unlocked = 0;
  return object->lock_word.compare_exchange_strong(unlocked, self->thin_lock_word,
                                                   std::memory_order_acquire);
}

inline bool TryMonitorExit(Thread* self, Object* object) {
  if (object->lock_word.load(std::memory_order_relaxed) != self->thin_lock_word) return false;
  object->lock_word.store(0, std::memory_order_release);
  return true;
}

inline void MonitorEnter(Thread* self, Object* object) {
  if (!TryMonitorEnter(self, object)) MonitorEnterSlow(self, object);
}

inline MayThrow<> MonitorExit(Thread* self, Object* object) {
  if (TryMonitorExit(self, object)) return {};
  return MonitorExitSlow(self, object);
}

}  // namespace morula
