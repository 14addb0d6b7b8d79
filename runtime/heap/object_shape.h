// An object's size and reference slots, as its class describes them.
#pragma once

#include <cstddef>
#include <cstdint>
#include <span>

#include "runtime/heap/allocation.h"
#include "runtime/object.h"

namespace morula {

inline uintptr_t AddressOf(const void* pointer) { return reinterpret_cast<uintptr_t>(pointer); }
inline Object* ObjectAt(uintptr_t address) { return reinterpret_cast<Object*>(address); }

inline size_t SizeOf(const Object* object) {
  const Class* klass = object->klass;
  switch (klass->object_kind) {
    case ObjectKind::kPrimitiveArray:
    case ObjectKind::kReferenceArray:
      return ArraySize(klass, static_cast<const Array*>(object)->length);
    case ObjectKind::kMirror:
      return static_cast<const Mirror*>(object)->mirrored->statics.mirror_size;
    default:
      return klass->instance_size;
  }
}

// True for subclasses of java.lang.ref.Reference.
inline bool IsReferenceKind(ObjectKind kind) { return kind >= ObjectKind::kSoftReference; }

// The references that Class::reference_offsets leaves out: an array's elements, a mirror's statics.
inline std::span<Ref> TrailingReferences(Object* object) {
  const ObjectKind kind = object->klass->object_kind;
  if (kind == ObjectKind::kReferenceArray) return static_cast<Array*>(object)->elements<Ref>();
  if (kind != ObjectKind::kMirror) return {};
  const StaticsLayout& statics = ClassOfMirror(object)->statics;
  return {object->At<Ref>(statics.first_reference_offset), statics.reference_count};
}

}  // namespace morula
