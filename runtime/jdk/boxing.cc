// Boxes, unboxes and widens primitive values.
#include "runtime/jdk/boxing.h"

#include "classlinker/class_loader.h"
#include "runtime/call.h"
#include "runtime/jdk/members.h"

namespace morula {
namespace {

struct Wrapper {
  constexpr Wrapper(JavaType type, const char* descriptor)
      : type(type), descriptor(descriptor), klass(descriptor), value(descriptor, "value") {}

  JavaType type;
  std::string_view descriptor;
  JdkClass klass;
  JdkField value;
};

constinit Wrapper wrappers[] = {
    {JavaType::kInt, "Ljava/lang/Integer;"},     {JavaType::kLong, "Ljava/lang/Long;"},
    {JavaType::kBoolean, "Ljava/lang/Boolean;"}, {JavaType::kDouble, "Ljava/lang/Double;"},
    {JavaType::kChar, "Ljava/lang/Character;"},  {JavaType::kFloat, "Ljava/lang/Float;"},
    {JavaType::kByte, "Ljava/lang/Byte;"},       {JavaType::kShort, "Ljava/lang/Short;"},
};

template <typename From>
std::optional<uint64_t> ToFloating(From value, JavaType to) {
  if (to == JavaType::kFloat) return ToBits(static_cast<float>(value));
  if (to == JavaType::kDouble) return ToBits(static_cast<double>(value));
  return std::nullopt;
}

}  // namespace

uint64_t LoadPrimitive(JavaType type, const void* address) {
  switch (type) {
    case JavaType::kBoolean:
      return *static_cast<const uint8_t*>(address);
    case JavaType::kByte:
      return ToBits(*static_cast<const int8_t*>(address));
    case JavaType::kChar:
      return *static_cast<const uint16_t*>(address);
    case JavaType::kShort:
      return ToBits(*static_cast<const int16_t*>(address));
    case JavaType::kLong:
    case JavaType::kDouble:
      return *static_cast<const uint64_t*>(address);
    default:
      return ToBits(*static_cast<const int32_t*>(address));
  }
}

void StorePrimitive(JavaType type, void* address, uint64_t bits) {
  std::memcpy(address, &bits, size_t{1} << SizeShift(type));
}

MayThrow<Object*> Box(Thread* self, JavaType type, uint64_t bits) {
  if (type == JavaType::kReference) return FromBits<Object*>(bits);
  for (Wrapper& wrapper : wrappers) {
    if (wrapper.type != type) continue;
    Object* box = TRY(Instantiate(self, wrapper.klass(self)));
    StorePrimitive(type, box->At<void>(wrapper.value.Offset(self)), bits);
    return box;
  }
  return nullptr;
}

std::optional<uint64_t> Unbox(Thread* self, Object* box, JavaType wanted) {
  if (box == nullptr || !box->klass->loader->IsBoot()) return std::nullopt;
  for (Wrapper& wrapper : wrappers) {
    if (wrapper.descriptor != box->klass->descriptor()) continue;
    const void* value = box->At<void>(wrapper.value.Offset(self));
    return Widen(wrapper.type, LoadPrimitive(wrapper.type, value), wanted);
  }
  return std::nullopt;
}

std::optional<uint64_t> Widen(JavaType from, uint64_t bits, JavaType to) {
  if (from == to) return bits;
  switch (from) {
    case JavaType::kByte:
      if (to == JavaType::kShort) return bits;
      [[fallthrough]];
    case JavaType::kChar:
    case JavaType::kShort:
    case JavaType::kInt:
      if (to == JavaType::kInt || to == JavaType::kLong) return ToBits(FromBits<int32_t>(bits));
      return ToFloating(FromBits<int32_t>(bits), to);
    case JavaType::kLong:
      return ToFloating(FromBits<int64_t>(bits), to);
    case JavaType::kFloat:
      return ToFloating(FromBits<float>(bits), to);
    default:
      return std::nullopt;
  }
}

}  // namespace morula
