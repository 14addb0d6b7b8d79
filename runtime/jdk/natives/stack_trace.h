// Stack traces. A Throwable's backtrace is an int array with a method's address and a dex_pc for
// each frame; names and lines are looked up only if someone asks for the elements.
#pragma once

#include <vector>

#include "classlinker/may_throw.h"
#include "runtime/threads/thread.h"
#include "runtime/tiering.h"

namespace morula {

// The frames that fillInStackTrace recorded, newest first.
std::vector<CodePosition> PositionsOf(Thread* self, Object* throwable);

// Sets the fields of a java.lang.StackTraceElement.
MayThrow<> FillStackTraceElement(Thread* self, Object* element, CodePosition position);

// A StackTraceElement[], as Thread.getStackTrace gives it.
MayThrow<Array*> NewStackTrace(Thread* self, std::span<const CodePosition> positions);

}  // namespace morula
