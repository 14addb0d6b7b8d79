#include "runtime/jdk/members.h"

#include <fmt/core.h>

#include "classlinker/class_linker.h"
#include "runtime/fatal.h"
#include "runtime/heap/allocation.h"
#include "runtime/runtime.h"

namespace morula {
namespace {

Class* FindBootClass(Thread* self, const char* descriptor) {
  ClassLinker& linker = *self->runtime->linker;
  if (Class* loaded = linker.FindLoadedClass(descriptor, linker.boot_loader())) return loaded;

  // The caller cannot fail, so this may use the room that is kept for overflows and for a full
  // heap.
  const ScopedStackReserve stack_reserve(self);
  const ScopedHeapReserve heap_reserve;
  Object* pending = self->TakeException();
  Class* klass = linker.FindClass(self, descriptor, linker.boot_loader()).value();
  if (!klass) Fatal(fmt::format("cannot load the JDK's class {}", descriptor));
  self->exception = pending;
  return klass;
}

}  // namespace

Class* JdkClass::Find(Thread* self) { return class_ = FindBootClass(self, descriptor_); }

uint32_t JdkField::Find(Thread* self) {
  const Field* field = FindBootClass(self, descriptor_)->FindField(name_);
  if (!field) Fatal(fmt::format("this JDK's {} has no field {}", descriptor_, name_));
  return offset_ = field->offset;
}

Method* JdkMethod::Find(Thread* self) {
  Method* method = FindBootClass(self, descriptor_)->FindMethod(name_, signature_);
  if (!method)
    Fatal(fmt::format("this JDK's {} has no method {}{}", descriptor_, name_, signature_));
  return method_ = method;
}

}  // namespace morula
