// Signals as Java sees them. A handler only counts its signal; the "Signal Dispatcher" thread then
// hands it to jdk.internal.misc.Signal. java_threads.h has what a forked child calls.
#pragma once

#include "classlinker/may_throw.h"
#include "runtime/threads/thread.h"

namespace morula {

MayThrow<> CreateSignalDispatcher(Thread* self);

}  // namespace morula
