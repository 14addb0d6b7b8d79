// The natives of java.lang.reflect.Array.
#include "classlinker/class_linker.h"
#include "runtime/heap/allocation.h"
#include "runtime/jdk/boxing.h"
#include "runtime/jdk/exceptions.h"
#include "runtime/jdk/natives/vm_natives.h"
#include "runtime/runtime.h"

namespace morula {
namespace {

constexpr int32_t kMaxDimensions = 255;

Thrown ThrowTypeMismatch(Thread* self) {
  return ThrowNew(self, kIllegalArgumentException, "argument type mismatch");
}

MayThrow<Array*> AsArray(Thread* self, Object* object) {
  if (object == nullptr) return ThrowNullPointer(self);
  if (!object->klass->IsArray()) {
    return ThrowNew(self, kIllegalArgumentException, "Argument is not an array");
  }
  return static_cast<Array*>(object);
}

struct Element {
  const Class* type;
  void* address;
};

MayThrow<Element> ElementAt(Thread* self, Array* array, int32_t index) {
  if (index < 0 || index >= array->length) return ThrowNew(self, kArrayIndexOutOfBoundsException);
  return Element{array->klass->component_type,
                 array->data<uint8_t>() + (size_t{1} * index << array->klass->element_shift)};
}

MayThrow<Element> PrimitiveElementAt(Thread* self, Object* object, int32_t index) {
  Array* array = TRY(AsArray(self, object));
  if (!array->klass->component_type->IsPrimitive()) {
    return ThrowNew(self, kIllegalArgumentException, "Argument is not an array of primitive type");
  }
  return ElementAt(self, array, index);
}

MayThrow<int32_t> GetLength(Thread* self, Object* array) {
  return TRY(AsArray(self, array))->length;
}

MayThrow<Object*> Get(Thread* self, Object* array, int32_t index) {
  const Element element = TRY(ElementAt(self, TRY(AsArray(self, array)), index));
  return Box(self, element.type->type, LoadPrimitive(element.type->type, element.address));
}

template <JavaType kType>
MayThrow<uint64_t> GetPrimitive(Thread* self, Object* array, int32_t index) {
  const Element element = TRY(PrimitiveElementAt(self, array, index));
  const JavaType type = element.type->type;
  const auto bits = Widen(type, LoadPrimitive(type, element.address), kType);
  if (!bits) return ThrowTypeMismatch(self);
  return *bits;
}

MayThrow<> Store(Thread* self, const Element& element, std::optional<uint64_t> bits) {
  if (!bits) return ThrowTypeMismatch(self);
  StorePrimitive(element.type->type, element.address, *bits);
  return {};
}

MayThrow<> Set(Thread* self, Object* object, int32_t index, Object* value) {
  Array* array = TRY(AsArray(self, object));
  const Class* type = array->klass->component_type;
  if (type->IsPrimitive() && value == nullptr) return ThrowNew(self, kIllegalArgumentException);
  const Element element = TRY(ElementAt(self, array, index));
  if (type->IsPrimitive()) return Store(self, element, Unbox(self, value, type->type));
  if (value != nullptr && !value->IsInstanceOf(type)) {
    return ThrowNew(self, kIllegalArgumentException, "array element type mismatch");
  }
  array->SetElement(index, value);
  return {};
}

template <JavaType kType>
MayThrow<> SetPrimitive(Thread* self, Object* array, int32_t index,
                        std::conditional_t<IsWide(kType), int64_t, int32_t> bits) {
  const Element element = TRY(PrimitiveElementAt(self, array, index));
  return Store(self, element, Widen(kType, ToBits(bits), element.type->type));
}

// The class of an array with `dimensions` more dimensions than `element`.
MayThrow<Class*> ArrayClass(Thread* self, Class* element, int32_t dimensions) {
  const auto existing = static_cast<int32_t>(element->descriptor().find_first_not_of('['));
  if (element->type == JavaType::kVoid || existing + dimensions > kMaxDimensions) {
    return ThrowNew(self, kIllegalArgumentException);
  }
  Class* klass = element;
  for (int32_t i = 0; i < dimensions; ++i) {
    klass = TRY(self->runtime->linker->ArrayClassOf(self, klass));
  }
  return klass;
}

Thrown ThrowNegativeLength(Thread* self, int32_t length) {
  return ThrowNew(self, kNegativeArraySizeException, std::to_string(length));
}

MayThrow<Array*> NewArray(Thread* self, Class* element, int32_t length) {
  if (element == nullptr) return ThrowNullPointer(self);
  if (length < 0) return ThrowNegativeLength(self, length);
  Class* klass = element->array_class.LoadAcquire();
  return AllocateArray(self, klass ? klass : TRY(ArrayClass(self, element, 1)), length);
}

MayThrow<Array*> AllocateNested(Thread* self, Class* klass, std::span<const int32_t> lengths) {
  Array* array = TRY(AllocateArray(self, klass, lengths.front()));
  for (int32_t i = 0; lengths.size() > 1 && i < array->length; ++i) {
    array->SetElement(i, TRY(AllocateNested(self, klass->component_type, lengths.subspan(1))));
  }
  return array;
}

MayThrow<Array*> NewMultiArray(Thread* self, Class* element, Array* dimensions) {
  if (element == nullptr || dimensions == nullptr) return ThrowNullPointer(self);
  if (dimensions->length == 0 || dimensions->length > kMaxDimensions) {
    return ThrowNew(self, kIllegalArgumentException);
  }
  const std::span<int32_t> given = dimensions->elements<int32_t>();
  const std::vector<int32_t> lengths(given.begin(), given.end());
  for (const int32_t length : lengths) {
    if (length < 0) return ThrowNegativeLength(self, length);
  }
  return AllocateNested(self, TRY(ArrayClass(self, element, dimensions->length)), lengths);
}

constexpr VmNative kArray[] = {
    {"getLength", "", kNative<GetLength>},
    {"get", "", kNative<Get>},
    {"getBoolean", "", kNative<GetPrimitive<JavaType::kBoolean>>},
    {"getByte", "", kNative<GetPrimitive<JavaType::kByte>>},
    {"getChar", "", kNative<GetPrimitive<JavaType::kChar>>},
    {"getShort", "", kNative<GetPrimitive<JavaType::kShort>>},
    {"getInt", "", kNative<GetPrimitive<JavaType::kInt>>},
    {"getLong", "", kNative<GetPrimitive<JavaType::kLong>>},
    {"getFloat", "", kNative<GetPrimitive<JavaType::kFloat>>},
    {"getDouble", "", kNative<GetPrimitive<JavaType::kDouble>>},
    {"set", "", kNative<Set>},
    {"setBoolean", "", kNative<SetPrimitive<JavaType::kBoolean>>},
    {"setByte", "", kNative<SetPrimitive<JavaType::kByte>>},
    {"setChar", "", kNative<SetPrimitive<JavaType::kChar>>},
    {"setShort", "", kNative<SetPrimitive<JavaType::kShort>>},
    {"setInt", "", kNative<SetPrimitive<JavaType::kInt>>},
    {"setLong", "", kNative<SetPrimitive<JavaType::kLong>>},
    {"setFloat", "", kNative<SetPrimitive<JavaType::kFloat>>},
    {"setDouble", "", kNative<SetPrimitive<JavaType::kDouble>>},
    {"newArray", "", kNative<NewArray>},
    {"multiNewArray", "", kNative<NewMultiArray>},
};

constexpr VmNativeClass kClasses[] = {{"Ljava/lang/reflect/Array;", kArray}};

}  // namespace

std::span<const VmNativeClass> ArrayNatives() { return kClasses; }

}  // namespace morula
