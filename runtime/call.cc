#include "runtime/call.h"
#include "dexfmt/descriptors.h"

#include <fmt/core.h>

#include "classlinker/class_linker.h"
#include "runtime/heap/allocation.h"
#include "runtime/jdk/exceptions.h"
#include "runtime/runtime.h"

namespace morula {
namespace {

// "'abstract void m(int)' of interface a.B", as HotSpot describes a resolved method.
std::string DescribeResolved(const Method& method) {
  const Class& owner = *method.declaring_class;
  return fmt::format("'{}{}' of {} {}", method.IsAbstract() ? "abstract " : "",
                     method.PrettyNameInClass(),
                     owner.IsInterface()  ? "interface"
                     : owner.IsAbstract() ? "abstract class"
                                          : "class",
                     owner.Name());
}

Thrown ThrowConflict(Thread* self, const Method& method, const Class& receiver) {
  std::string message = "Conflicting default methods:";
  for (const InterfaceEntry& entry : receiver.interfaces()) {
    for (const Method& candidate : entry.interface->virtual_methods()) {
      if (candidate.IsAbstract() || !candidate.HasSameNameAndSignature(method)) continue;
      const std::string_view owner = entry.interface->descriptor();
      message += fmt::format(" {}.{}", owner.substr(1, owner.size() - 2), method.name());
    }
  }
  return ThrowNew(self, kIncompatibleClassChangeError, message);
}

}  // namespace

MayThrow<uint64_t> CallWithWords(Thread* self, Method* method, const uint32_t* args) {
  if (method->IsStatic()) {
    TRY(self->runtime->linker->EnsureInitialized(self, method->declaring_class));
  }
  // Natives that call each other back check no limit of their own.
  if (reinterpret_cast<uintptr_t>(__builtin_frame_address(0)) < self->stack_limit ||
      reinterpret_cast<uintptr_t>(self->top_frame) < self->frame_limit) [[unlikely]] {
    return ThrowStackOverflow(self);
  }
  const ScopedBoundary boundary(self, BoundaryKind::kCall);
  const uint64_t result = method->entry()(self, method, args);
  if (self->exception) return Thrown{};
  return result;
}

MayThrow<Method*> SelectTarget(Thread* self, Method* method, Object* receiver) {
  if (!receiver) return ThrowNullPointer(self);
  const Class& klass = *receiver->klass;
  Method* target = klass.SelectMethod(method);
  if (!target) {
    return ThrowNew(self, kIncompatibleClassChangeError,
                    fmt::format("Class {} does not implement the requested interface {}",
                                klass.Name(), method->declaring_class->Name()));
  }
  if (!target->IsPublic() && !target->IsPrivate() && method->declaring_class->IsInterface()) {
    return ThrowNew(
        self, kIllegalAccessError,
        fmt::format("'{}'", PrettyMethod(klass.descriptor(), target->name(), target->Signature())));
  }
  return target;
}

MayThrow<Object*> Instantiate(Thread* self, Class* klass) {
  if (klass->IsAbstract() || klass->IsInterface()) {
    return ThrowNew(self, kInstantiationError, klass->Name());
  }
  if (klass->object_kind == ObjectKind::kMirror) {
    return ThrowNew(self, kIllegalAccessError, klass->Name());
  }
  TRY(self->runtime->linker->EnsureInitialized(self, klass));
  return AllocateObject(self, klass);
}

uint64_t AbstractMethodStub(Thread* self, Method* method, const uint32_t* args) {
  const Class& receiver = *Ref::Decode(args[0])->klass;
  if (method->access_flags & kAccDefaultConflict) {
    (void)ThrowConflict(self, *method, receiver);
  } else if (receiver.SelectMethod(method) != method->Original()) {
    // A method handle for a super call reached it.
    (void)ThrowNew(self, kAbstractMethodError, fmt::format("'{}'", method->PrettyName()));
  } else {
    (void)ThrowNew(self, kAbstractMethodError,
                   fmt::format("Receiver class {} does not define or inherit an implementation of "
                               "the resolved method {}.",
                               receiver.Name(), DescribeResolved(*method)));
  }
  return 0;
}

}  // namespace morula
