// Throwing Java exceptions from C++, with HotSpot's messages. Each replaces what is pending.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>

#include "classlinker/java_errors.h"
#include "classlinker/may_throw.h"
#include "runtime/threads/thread.h"
#include "runtime/tiering.h"

namespace morula {

inline Thrown Throw(Thread* self, Object* exception) {
  self->exception = exception;
  return {};
}

// `descriptor` names a boot class; classlinker/java_errors.h has the common ones.
Thrown ThrowNew(Thread* self, std::string_view descriptor);
Thrown ThrowNew(Thread* self, std::string_view descriptor, std::string_view message);
Thrown ThrowWithCause(Thread* self, std::string_view descriptor, std::string_view message,
                      Object* cause);

// With no message: the JDK asks for the helpful one when it is wanted.
Thrown ThrowNullPointer(Thread* self);
Thrown ThrowArrayIndex(Thread* self, int32_t index, int32_t length);
Thrown ThrowDivideByZero(Thread* self);
Thrown ThrowClassCast(Thread* self, const Class* actual, const Class* wanted);
Thrown ThrowArrayStore(Thread* self, const Class* actual);
Thrown ThrowStackOverflow(Thread* self);

// True if an instance of the boot class `descriptor` is pending.
bool IsPending(Thread* self, std::string_view descriptor);

// "a.B.c(B.java:12)"
std::string DescribePosition(CodePosition position);

// Class, message, frames and causes, made without running Java code: for failures during boot.
std::string DescribeThrowable(Thread* self, Object* throwable);

}  // namespace morula
