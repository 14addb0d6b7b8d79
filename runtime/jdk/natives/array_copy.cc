#include "runtime/jdk/natives/array_copy.h"

#include <fmt/core.h>

#include <cstring>
#include <string>

#include "runtime/jdk/exceptions.h"
#include "runtime/vm_native.h"

namespace morula {
namespace {

bool Covers(const Object* array, int32_t start, int32_t length) {
  return (start | length) >= 0 && length <= static_cast<const Array*>(array)->length - start;
}

std::string ElementWord(const Class& array_class) {
  const Class& element = *array_class.component_type;
  return element.IsPrimitive() ? element.Name() : "object array";
}

MayThrow<> CheckArrayTypes(Thread* self, const Class& source, const Class& target) {
  for (const auto& [role, klass] : {std::pair{"source", &source}, {"destination", &target}}) {
    if (klass->IsArray()) continue;
    return ThrowNew(self, kArrayStoreException,
                    fmt::format("arraycopy: {} type {} is not an array", role, klass->Name()));
  }
  if (source.component_type->type == target.component_type->type) return {};
  return ThrowNew(self, kArrayStoreException,
                  fmt::format("arraycopy: type mismatch: can not copy {}[] into {}[]",
                              ElementWord(source), ElementWord(target)));
}

Thrown ThrowCopyBounds(Thread* self, std::string_view role, int64_t index, const Array& array) {
  return ThrowNew(self, kArrayIndexOutOfBoundsException,
                  fmt::format("arraycopy: {} index {} out of bounds for {}[{}]", role, index,
                              ElementWord(*array.klass), array.length));
}

Thrown ThrowCopyElement(Thread* self, const Class& source, const Class& target) {
  if (!target.IsSubtypeOf(&source)) {
    return ThrowNew(self, kArrayStoreException,
                    fmt::format("arraycopy: type mismatch: can not copy {}[] into {}[]",
                                source.Name(), target.Name()));
  }
  return ThrowNew(self, kArrayStoreException,
                  fmt::format("arraycopy: element type mismatch: can not cast one of the elements "
                              "of {}[] to the type of the destination array, {}",
                              source.Name(), target.Name()));
}

// For what TryArrayCopy refused: throws, or copies between two arrays of different classes.
MayThrow<> CheckedArrayCopy(Thread* self, Array* source, int32_t source_start, Array* target,
                            int32_t target_start, int32_t length) {
  if (source == nullptr || target == nullptr) return ThrowNullPointer(self);
  TRY(CheckArrayTypes(self, *source->klass, *target->klass));
  if (source_start < 0) return ThrowCopyBounds(self, "source", source_start, *source);
  if (target_start < 0) return ThrowCopyBounds(self, "destination", target_start, *target);
  if (length < 0) {
    return ThrowNew(self, kArrayIndexOutOfBoundsException,
                    fmt::format("arraycopy: length {} is negative", length));
  }
  if (!Covers(source, source_start, length)) {
    return ThrowCopyBounds(self, "last source", int64_t{source_start} + length, *source);
  }
  if (!Covers(target, target_start, length)) {
    return ThrowCopyBounds(self, "last destination", int64_t{target_start} + length, *target);
  }
  const Class* bound = target->klass->component_type;
  for (int32_t i = 0; i < length; ++i) {
    Object* element = source->GetElement(source_start + i);
    if (element != nullptr && !element->IsInstanceOf(bound)) {
      return ThrowCopyElement(self, *source->klass->component_type, *bound);
    }
    target->SetElement(target_start + i, element);
  }
  return {};
}

}  // namespace

bool TryArrayCopy(Object* source, int32_t source_start, Object* target, int32_t target_start,
                  int32_t length) {
  if (source == nullptr || target == nullptr) return false;
  const Class* klass = target->klass;
  if (!klass->IsArray() || (source->klass != klass && !source->IsInstanceOf(klass)) ||
      !Covers(source, source_start, length) || !Covers(target, target_start, length)) {
    return false;
  }
  const int shift = klass->element_shift;
  const size_t bytes = static_cast<size_t>(length) << shift;
  auto* to = target->At<uint8_t>(Array::kDataOffset + (static_cast<size_t>(target_start) << shift));
  std::memmove(
      to, source->At<uint8_t>(Array::kDataOffset + (static_cast<size_t>(source_start) << shift)),
      bytes);
  if (klass->object_kind == ObjectKind::kReferenceArray) MarkCards(to, bytes);
  return true;
}

uint64_t ArrayCopyEntry(Thread* self, Method* method, const uint32_t* args) {
  if (TryArrayCopy(Ref::Decode(args[0]), FromBits<int32_t>(args[1]), Ref::Decode(args[2]),
                   FromBits<int32_t>(args[3]), FromBits<int32_t>(args[4]))) [[likely]] {
    return 0;
  }
  return kNative<CheckedArrayCopy>(self, method, args);
}

}  // namespace morula
