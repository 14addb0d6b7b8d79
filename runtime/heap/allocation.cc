#include "runtime/heap/allocation.h"

#include <cstring>
#include <limits>
#include <string>

#include "classlinker/class_linker.h"
#include "runtime/heap/collector.h"
#include "runtime/heap/object_shape.h"
#include "runtime/heap/roots.h"
#include "runtime/jdk/exceptions.h"
#include "runtime/jdk/heap_support.h"
#include "runtime/runtime.h"

namespace morula {
namespace {

// HotSpot's limit, which programs probe for.
constexpr int32_t kMaxArrayLength = std::numeric_limits<int32_t>::max() - 2;

MayThrow<Object*> Allocate(Thread* self, Class* klass, size_t size) {
  if (Object* object = TryAllocate(self, klass, size)) return object;
  Object* object = TRY(AllocateSlow(self, size));
  object->klass = klass;
  return object;
}

void CollectIfMetadataHasGrown(Thread* self) {
  HeapParts& parts = PartsOf(self);
  const auto has_grown = [&parts] { return parts.mortal_weight > parts.mortal_weight_limit; };
  if (const std::scoped_lock lock(parts.mutex); !has_grown()) return;
  Collector::Run(self, [&](Collector& collector) {
    if (has_grown()) collector.Collect(Collection::kFull, "Metadata GC Threshold");
  });
}

MayThrow<Object*> RegisterIfFinalizable(Thread* self, Object* object) {
  if (object->klass->traits & kTraitFinalizable) TRY(RegisterFinalizer(self, object));
  return object;
}

}  // namespace

MayThrow<Object*> AllocateObject(Thread* self, Class* klass) {
  return RegisterIfFinalizable(self, TRY(Allocate(self, klass, klass->instance_size)));
}

MayThrow<Array*> AllocateArray(Thread* self, Class* array_class, int32_t length) {
  if (length < 0) return ThrowNew(self, kNegativeArraySizeException, std::to_string(length));
  if (length > kMaxArrayLength) {
    return ThrowOutOfMemory(self, "Requested array size exceeds VM limit");
  }
  auto* array =
      static_cast<Array*>(TRY(Allocate(self, array_class, ArraySize(array_class, length))));
  array->length = length;
  return array;
}

MayThrow<Array*> AllocatePrimitiveArray(Thread* self, JavaType element, int32_t length) {
  return AllocateArrayOf(self, TRY(self->runtime->linker->PrimitiveClass(self, element)), length);
}

MayThrow<Array*> AllocateArrayOf(Thread* self, Class* element, int32_t length) {
  return AllocateArray(self, TRY(self->runtime->linker->ArrayClassOf(self, element)), length);
}

MayThrow<Mirror*> AllocateMirror(Thread* self, Class* class_class, Class* mirrored) {
  if (mirrored->traits & kTraitUnloadable) CollectIfMetadataHasGrown(self);
  auto* mirror =
      static_cast<Mirror*>(TRY(Allocate(self, class_class, mirrored->statics.mirror_size)));
  mirror->mirrored = mirrored;
  KeepAlive(self, *mirrored->loader, mirror);
  return mirror;
}

MayThrow<Object*> CloneObject(Thread* self, Object* object) {
  const size_t size = SizeOf(object);
  Object* copy = TRY(Allocate(self, object->klass, size));
  // The copy is young until the next safepoint, so it needs no cards.
  std::memcpy(copy->At<uint8_t>(kObjectHeaderSize), object->At<uint8_t>(kObjectHeaderSize),
              size - kObjectHeaderSize);
  return RegisterIfFinalizable(self, copy);
}

}  // namespace morula
