// What the heap needs from the JDK's classes.
#pragma once

#include <cstdint>
#include <string_view>

#include "classlinker/may_throw.h"
#include "runtime/threads/thread.h"

namespace morula {

// The offsets of java.lang.ref.Reference's fields.
struct ReferenceLayout {
  uint32_t referent;
  uint32_t queue;
  uint32_t next;
  uint32_t discovered;

  // False if nobody could tell whether the reference was handed to the Reference Handler.
  bool HasQueue(Object* reference) const;
};

// Takes Reference or any subclass. It neither allocates objects nor locks.
const ReferenceLayout& ReferenceLayoutOf(const Class& reference_class);

MayThrow<> RegisterFinalizer(Thread* self, Object* object);

// Boot: makes the error that is thrown when there is no room for a new one, and lets collections
// start the threads that process references.
MayThrow<> StartHeapServices(Thread* self);

Thrown ThrowOutOfMemory(Thread* self, std::string_view message);

}  // namespace morula
