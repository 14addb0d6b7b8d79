// Reads encoded values: the constants of static fields, annotations and call sites.
#pragma once

#include <bit>
#include <cstdint>
#include <optional>
#include <string_view>
#include <vector>

#include "dexfmt/dex_file.h"

namespace morula {

enum class ValueType : uint8_t {
  kByte = 0x00,
  kShort = 0x02,
  kChar = 0x03,
  kInt = 0x04,
  kLong = 0x06,
  kFloat = 0x10,
  kDouble = 0x11,
  kMethodType = 0x15,
  kMethodHandle = 0x16,
  kString = 0x17,
  kType = 0x18,
  kField = 0x19,
  kMethod = 0x1a,
  kEnum = 0x1b,
  kArray = 0x1c,
  kAnnotation = 0x1d,
  kNull = 0x1e,
  kBoolean = 0x1f,
};

class EncodedArray;
class EncodedAnnotation;

// Each accessor is for the types that its name suggests.
struct EncodedValue {
  int32_t AsInt() const { return static_cast<int32_t>(bits); }  // Also the smaller integral types.
  int64_t AsLong() const { return static_cast<int64_t>(bits); }
  float AsFloat() const { return std::bit_cast<float>(static_cast<uint32_t>(bits)); }
  double AsDouble() const { return std::bit_cast<double>(bits); }
  StringIndex AsString() const { return StringIndex(static_cast<uint32_t>(bits)); }
  TypeIndex AsType() const { return TypeIndex(static_cast<uint32_t>(bits)); }
  ProtoIndex AsMethodType() const { return ProtoIndex(static_cast<uint32_t>(bits)); }
  FieldIndex AsField() const { return FieldIndex(static_cast<uint32_t>(bits)); }  // Also kEnum.
  MethodIndex AsMethod() const { return MethodIndex(static_cast<uint32_t>(bits)); }
  MethodHandleIndex AsMethodHandle() const {
    return MethodHandleIndex(static_cast<uint32_t>(bits));
  }
  EncodedArray AsArray() const;
  EncodedAnnotation AsAnnotation() const;

  ValueType type = ValueType::kNull;
  uint64_t bits = 0;                // A number, sign-extended if its type is signed, or an index.
  const uint8_t* nested = nullptr;  // The contents of an array or an annotation.
};

// Reads the value at `cursor` and moves past it.
EncodedValue ReadEncodedValue(const uint8_t*& cursor);

// A cursor over the values of an array.
class EncodedArray {
 public:
  // Null gives an empty array.
  explicit EncodedArray(const uint8_t* data = nullptr)
      : cursor_(data), size_(data == nullptr ? 0 : ReadUleb128(cursor_)) {}

  uint32_t size() const { return size_; }
  bool HasNext() const { return read_ < size_; }
  EncodedValue Next() {
    ++read_;
    return ReadEncodedValue(cursor_);
  }
  // The values that have not been read yet.
  std::vector<EncodedValue> ToVector() const;

 private:
  const uint8_t* cursor_;
  uint32_t size_;
  uint32_t read_ = 0;
};

struct AnnotationElement {
  StringIndex name;
  EncodedValue value;
};

// An annotation's type, and a cursor over its elements.
class EncodedAnnotation {
 public:
  explicit EncodedAnnotation(const uint8_t* data)
      : cursor_(data), type_(ReadUleb128(cursor_)), size_(ReadUleb128(cursor_)) {}

  TypeIndex type() const { return type_; }
  uint32_t size() const { return size_; }
  bool HasNext() const { return read_ < size_; }
  AnnotationElement Next() {
    ++read_;
    const StringIndex name(ReadUleb128(cursor_));
    return {name, ReadEncodedValue(cursor_)};
  }
  // Looks among the elements that have not been read yet.
  std::optional<EncodedValue> Find(const DexFile& dex, std::string_view name) const;

 private:
  const uint8_t* cursor_;
  TypeIndex type_;
  uint32_t size_;
  uint32_t read_ = 0;
};

inline EncodedArray EncodedValue::AsArray() const { return EncodedArray(nested); }
inline EncodedAnnotation EncodedValue::AsAnnotation() const { return EncodedAnnotation(nested); }

// The initial values of a class's first static fields, in their order. The rest start as zero.
inline EncodedArray StaticValues(const DexFile& dex, const ClassDef& def) {
  return EncodedArray(dex.AtOrNull<uint8_t>(def.static_values_offset));
}

struct CallSite {
  MethodHandleIndex bootstrap;
  StringIndex name;
  ProtoIndex type;
  std::vector<EncodedValue> arguments;
};

CallSite ReadCallSite(const DexFile& dex, CallSiteIndex index);

}  // namespace morula
