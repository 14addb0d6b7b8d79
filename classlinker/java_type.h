// What the linker must know about values and objects in order to lay classes out.
#pragma once

#include <cstdint>

namespace morula {

class Object;

// Each value is the type's character in a shorty.
enum class JavaType : char {
  kVoid = 'V',
  kBoolean = 'Z',
  kByte = 'B',
  kChar = 'C',
  kShort = 'S',
  kInt = 'I',
  kLong = 'J',
  kFloat = 'F',
  kDouble = 'D',
  kReference = 'L',
};

// From the first character of a descriptor.
constexpr JavaType JavaTypeOf(char first) {
  return first == '[' ? JavaType::kReference : static_cast<JavaType>(first);
}

constexpr bool IsWide(JavaType type) {
  return type == JavaType::kLong || type == JavaType::kDouble;
}

// The base-2 logarithm of a field's or an array element's size.
constexpr uint32_t SizeShift(JavaType type) {
  if (type == JavaType::kBoolean || type == JavaType::kByte) return 0;
  if (type == JavaType::kChar || type == JavaType::kShort) return 1;
  return IsWide(type) ? 3 : 2;
}

inline constexpr uint32_t kObjectAlignment = 8;
inline constexpr uint32_t kObjectHeaderSize = 8;
// The same for every element type, and aligned for atomic views of byte arrays.
inline constexpr uint32_t kArrayDataOffset = 16;

// A reference as fields, arrays and DEX registers hold it: the object's address divided by 8.
class Ref {
 public:
  static constexpr int kShift = 3;

  constexpr Ref() = default;
  Ref(const Object* object)
      : bits_(static_cast<uint32_t>(reinterpret_cast<uintptr_t>(object) >> kShift)) {}

  static Object* Decode(uint32_t bits) {
    return reinterpret_cast<Object*>(uintptr_t{bits} << kShift);
  }

  uint32_t bits() const { return bits_; }
  Object* get() const { return Decode(bits_); }
  operator Object*() const { return get(); }
  Object* operator->() const { return get(); }

 private:
  uint32_t bits_ = 0;
};

}  // namespace morula
