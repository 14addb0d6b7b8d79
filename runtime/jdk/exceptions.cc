#include "runtime/jdk/exceptions.h"

#include <fmt/core.h>

#include "classlinker/class_linker.h"
#include "runtime/call.h"
#include "runtime/fatal.h"
#include "runtime/heap/allocation.h"
#include "runtime/jdk/members.h"
#include "runtime/jdk/natives/stack_trace.h"
#include "runtime/jdk/strings.h"
#include "runtime/runtime.h"

namespace morula {
namespace {

constinit JdkClass stack_overflow_error{"Ljava/lang/StackOverflowError;"};

// A null `message` takes the constructor without arguments.
MayThrow<Object*> NewThrowable(Thread* self, std::string_view descriptor,
                               const std::string_view* message) {
  self->exception = nullptr;
  ClassLinker& linker = *self->runtime->linker;
  Class* klass = TRY(linker.FindClass(self, descriptor, linker.boot_loader()));
  Method* constructor =
      klass->FindDeclaredMethod("<init>", message ? "(Ljava/lang/String;)V" : "()V");
  if (!constructor) Fatal(fmt::format("{} lacks the usual constructors", klass->Name()));
  if (!message) return Construct(self, constructor);
  return Construct(self, constructor, TRY(NewString(self, *message)));
}

}  // namespace

Thrown ThrowNew(Thread* self, std::string_view descriptor) {
  return Throw(self, TRY(NewThrowable(self, descriptor, nullptr)));
}

Thrown ThrowNew(Thread* self, std::string_view descriptor, std::string_view message) {
  return Throw(self, TRY(NewThrowable(self, descriptor, &message)));
}

Thrown ThrowWithCause(Thread* self, std::string_view descriptor, std::string_view message,
                      Object* cause) {
  Object* throwable = TRY(NewThrowable(self, descriptor, &message));
  throwable_field::cause.SetRef(self, throwable, cause);
  return Throw(self, throwable);
}

Thrown ThrowNullPointer(Thread* self) { return ThrowNew(self, kNullPointerException); }

Thrown ThrowArrayIndex(Thread* self, int32_t index, int32_t length) {
  return ThrowNew(self, kArrayIndexOutOfBoundsException,
                  fmt::format("Index {} out of bounds for length {}", index, length));
}

Thrown ThrowDivideByZero(Thread* self) { return ThrowNew(self, kArithmeticException, "/ by zero"); }

Thrown ThrowClassCast(Thread* self, const Class* actual, const Class* wanted) {
  return ThrowNew(
      self, kClassCastException,
      fmt::format("class {} cannot be cast to class {} ({})", actual->Name(), wanted->Name(),
                  self->runtime->linker->host().DescribeOrigins(*actual, *wanted)));
}

Thrown ThrowArrayStore(Thread* self, const Class* actual) {
  return ThrowNew(self, kArrayStoreException, actual->Name());
}

Thrown ThrowStackOverflow(Thread* self) {
  // Even the reserve is used up, so no constructor can run.
  if (self->uses_stack_reserve) {
    return Throw(self, TRY(AllocateObject(self, stack_overflow_error(self))));
  }
  const ScopedStackReserve reserve(self);
  return ThrowNew(self, kStackOverflowError);
}

bool IsPending(Thread* self, std::string_view descriptor) {
  if (!self->exception) return false;
  for (const Class* klass = self->exception->klass; klass; klass = klass->super_class) {
    if (klass->loader->IsBoot() && klass->descriptor() == descriptor) return true;
  }
  return false;
}

std::string DescribePosition(CodePosition position) {
  const Method& method = *position.method;
  std::string place(method.declaring_class->SourceFile());
  if (method.IsNative()) {
    place = "Native Method";
  } else if (place.empty()) {
    place = "Unknown Source";
  } else if (const int32_t line = method.LineNumber(position.dex_pc); line >= 0) {
    place += fmt::format(":{}", line);
  }
  return fmt::format("{}.{}({})", method.declaring_class->Name(), method.name(), place);
}

std::string DescribeThrowable(Thread* self, Object* throwable) {
  constexpr int kMaxCauses = 16;
  std::string text;
  for (int i = 0; i < kMaxCauses && throwable; ++i) {
    text += (i == 0 ? "" : "\nCaused by: ") + throwable->klass->Name();
    if (Object* message = throwable_field::message.GetRef(self, throwable)) {
      text += ": " + ToUtf8(self, message);
    }
    for (const CodePosition& position : PositionsOf(self, throwable)) {
      text += "\n\tat " + DescribePosition(position);
    }
    Object* cause = throwable_field::cause.GetRef(self, throwable);
    throwable = cause == throwable ? nullptr : cause;
  }
  return text;
}

}  // namespace morula
