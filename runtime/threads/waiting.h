// Object.wait and its kin, and asking who holds a monitor.
#pragma once

#include <cstdint>

#include "classlinker/may_throw.h"
#include "runtime/threads/thread.h"

namespace morula {

// All three throw IllegalMonitorStateException. A wait of 0 ms has no end.
MayThrow<> MonitorWait(Thread* self, Object* object, int64_t millis);
MayThrow<> MonitorNotify(Thread* self, Object* object);
MayThrow<> MonitorNotifyAll(Thread* self, Object* object);

// The `thin_lock_word` of the thread that holds the object's monitor, or 0.
uint32_t MonitorOwner(Thread* self, Object* object);

}  // namespace morula
