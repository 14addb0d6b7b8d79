// Allocating objects. Each of these may collect, and may throw OutOfMemoryError.
#pragma once

#include <cstddef>
#include <cstdint>

#include "classlinker/may_throw.h"
#include "runtime/threads/thread.h"

namespace morula {

// `size` zeroed bytes, a multiple of 8, when the thread's buffer has no room for them. The caller
// writes the header before its next safepoint.
MayThrow<Object*> AllocateSlow(Thread* self, size_t size);

// Gives up the thread's buffer. The thread is the caller, or is stopped.
void ReleaseThreadBuffers(Thread* thread);

// Null if the thread's buffer has no room.
inline Object* TryAllocate(Thread* self, Class* klass, size_t size) {
  uint8_t* memory = self->alloc_cursor;
  if (size > static_cast<size_t>(self->alloc_limit - memory)) [[unlikely]]
    return nullptr;
  self->alloc_cursor = memory + size;
  auto* object = reinterpret_cast<Object*>(memory);
  object->klass = klass;
  return object;
}

inline size_t ArraySize(const Class* array_class, uint32_t length) {
  return AlignUp(Array::kDataOffset + (size_t{length} << array_class->element_shift),
                 kObjectAlignment);
}

// An instance of a concrete class, which the caller has initialised. It registers a finalizable
// object with the JDK, so fast paths that use TryAllocate must leave such classes to it.
MayThrow<Object*> AllocateObject(Thread* self, Class* klass);
// Throws NegativeArraySizeException.
MayThrow<Array*> AllocateArray(Thread* self, Class* array_class, int32_t length);
MayThrow<Array*> AllocatePrimitiveArray(Thread* self, JavaType element, int32_t length);
// An array whose elements have the class `element`.
MayThrow<Array*> AllocateArrayOf(Thread* self, Class* element, int32_t length);
// Sets `mirrored`, and keeps the mirror alive as long as the class. `class_class` is
// java.lang.Class.
MayThrow<Mirror*> AllocateMirror(Thread* self, Class* class_class, Class* mirrored);

// While this lives, the calling thread may allocate beyond -Xmx. It is for the little that the
// runtime itself cannot go on without.
class ScopedHeapReserve {
 public:
  ScopedHeapReserve();
  ~ScopedHeapReserve();
  ScopedHeapReserve(const ScopedHeapReserve&) = delete;
  ScopedHeapReserve& operator=(const ScopedHeapReserve&) = delete;
};

// A shallow copy.
MayThrow<Object*> CloneObject(Thread* self, Object* object);

}  // namespace morula
