// Runs a class's initialiser, and remembers why one failed.
#include <fmt/core.h>

#include "classlinker/resolver.h"
#include "runtime/call.h"
#include "runtime/jdk/boxing.h"
#include "runtime/jdk/exceptions.h"
#include "runtime/jdk/invoke/linkage.h"
#include "runtime/jdk/java_threads.h"
#include "runtime/jdk/loading/host.h"
#include "runtime/jdk/members.h"
#include "runtime/jdk/reflection/class_attributes.h"
#include "runtime/jdk/strings.h"

namespace morula {
namespace {

constinit JdkMethod wrap_in_error{"Ljava/lang/ExceptionInInitializerError;", "<init>",
                                  "(Ljava/lang/Throwable;)V"};

MayThrow<Object*> ObjectForValue(Thread* self, Class& klass, const EncodedValue& value) {
  switch (value.type) {
    case ValueType::kString:
      return InternLiteral(self, klass.dex().String(value.AsString()), *klass.loader);
    case ValueType::kType:
      return TRY(Resolver(*self->runtime->linker, klass).ResolveType(self, value.AsType()))
          ->mirror.get();
    case ValueType::kMethodType:
      return ResolveMethodType(self, klass, value.AsMethodType());
    case ValueType::kMethodHandle:
      return ResolveMethodHandle(self, klass, value.AsMethodHandle());
    default:
      return nullptr;
  }
}

MayThrow<> RunUnwrapped(Thread* self, Class& klass) {
  if (klass.indexed_dex == nullptr) return {};
  EncodedArray values = StaticValues(klass.dex(), ClassDefOf(klass));
  for (const Field& field : klass.static_fields()) {
    if (!values.HasNext()) break;
    const EncodedValue value = values.Next();
    if (field.type == JavaType::kReference) {
      klass.mirror->SetRef(field.offset, TRY(ObjectForValue(self, klass, value)));
    } else {
      StorePrimitive(field.type, klass.mirror->At<void>(field.offset), value.bits);
    }
  }
  Method* initializer = klass.FindClassInitializer();
  return initializer ? Call(self, initializer) : MayThrow<>();
}

// Keeps what later uses of the class give as their cause: the failure's text and frames, but not
// the exception itself, which could hold on to anything.
void RememberFailure(Thread* self, Class& klass, Object* failure) {
  Object* message = throwable_field::message.GetRef(self, failure);
  static_cast<void>(
      ThrowNew(self, kExceptionInInitializerError,
               fmt::format("Exception {}{} [in thread \"{}\"]", failure->klass->Name(),
                           message ? ": " + ToMutf8(self, message) : "",
                           self->peer ? ThreadName(self, self->peer) : "main")));
  const bool was_made = IsPending(self, kExceptionInInitializerError);
  Object* error = self->TakeException();
  if (!was_made) return;
  throwable_field::backtrace.SetRef(self, error, throwable_field::backtrace.GetRef(self, failure));
  throwable_field::depth.Set<int32_t>(self, error,
                                      throwable_field::depth.Get<int32_t>(self, failure));
  klass.mirror->SetRef(offsetof(Mirror, initialization_error), error);
}

}  // namespace

MayThrow<> JdkHost::RunInitializer(Thread* self, Class& klass) {
  if (RunUnwrapped(self, klass).ok()) return {};
  const bool is_error = IsPending(self, kError);
  Object* failure = self->TakeException();
  if (klass.descriptor() != kExceptionInInitializerError) RememberFailure(self, klass, failure);
  return morula::Throw(self,
                       is_error ? failure : TRY(Construct(self, wrap_in_error(self), failure)));
}

void JdkHost::NoteSupertypeFailure(Thread* self, Class& klass) {
  Object* failure = self->TakeException();
  if (klass.descriptor() != kExceptionInInitializerError) RememberFailure(self, klass, failure);
  self->exception = failure;
}

Thrown JdkHost::ThrowEarlierFailure(Thread* self, Class& klass) {
  const std::string message = "Could not initialize class " + klass.Name();
  if (Object* cause = MirrorOf(&klass)->initialization_error) {
    return ThrowWithCause(self, kNoClassDefFoundError, message, cause);
  }
  return ThrowNew(self, kNoClassDefFoundError, message);
}

}  // namespace morula
