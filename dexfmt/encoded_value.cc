#include "dexfmt/encoded_value.h"

namespace morula {
namespace {

// Numbers are stored without their redundant bytes: the high ones of integers and indices, and the
// low ones of floating-point values.
uint64_t ReadNumber(ValueType type, unsigned size, const uint8_t*& cursor) {
  uint64_t bits = 0;
  for (unsigned i = 0; i < size; ++i) bits |= uint64_t{*cursor++} << (8 * i);
  const unsigned missing = 64 - (8 * size);
  if (type == ValueType::kFloat) return (bits << missing) >> 32;
  if (type == ValueType::kDouble) return bits << missing;
  if (type > ValueType::kLong || type == ValueType::kChar) return bits;
  return static_cast<uint64_t>(static_cast<int64_t>(bits << missing) >> missing);
}

}  // namespace

EncodedValue ReadEncodedValue(const uint8_t*& cursor) {
  const unsigned argument = *cursor >> 5;
  EncodedValue value{static_cast<ValueType>(*cursor++ & 0x1f)};
  if (value.type == ValueType::kArray || value.type == ValueType::kAnnotation) {
    const bool is_annotation = value.type == ValueType::kAnnotation;
    value.nested = cursor;
    if (is_annotation) ReadUleb128(cursor);
    for (uint32_t count = ReadUleb128(cursor); count > 0; --count) {
      if (is_annotation) ReadUleb128(cursor);
      ReadEncodedValue(cursor);
    }
  } else if (value.type == ValueType::kBoolean) {
    value.bits = argument;
  } else if (value.type != ValueType::kNull) {
    value.bits = ReadNumber(value.type, argument + 1, cursor);
  }
  return value;
}

std::vector<EncodedValue> EncodedArray::ToVector() const {
  std::vector<EncodedValue> values;
  values.reserve(size_ - read_);
  for (EncodedArray rest = *this; rest.HasNext();) values.push_back(rest.Next());
  return values;
}

std::optional<EncodedValue> EncodedAnnotation::Find(const DexFile& dex,
                                                    std::string_view name) const {
  for (EncodedAnnotation rest = *this; rest.HasNext();) {
    const AnnotationElement element = rest.Next();
    if (dex.String(element.name) == name) return element.value;
  }
  return std::nullopt;
}

CallSite ReadCallSite(const DexFile& dex, CallSiteIndex index) {
  EncodedArray values(dex.At<uint8_t>(dex.CallSiteOffset(index)));
  return {values.Next().AsMethodHandle(), values.Next().AsString(), values.Next().AsMethodType(),
          values.ToVector()};
}

}  // namespace morula
