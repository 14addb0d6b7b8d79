// The lattice of value kinds.
#include "dexfmt/translator/value_kind.h"

#include <utility>

namespace morula::translator {

ValueKind ValueKind::OfDescriptor(std::string_view descriptor) {
  switch (descriptor[0]) {
    case 'Z':
      return OfInt(1);
    case 'B':
      return OfInt(INT8_MIN);
    case 'C':
      return OfInt(UINT16_MAX);
    case 'S':
      return OfInt(INT16_MIN);
    case 'I':
      return {kInt};
    case 'F':
      return {kFloat};
    case 'J':
      return {kLong};
    case 'D':
      return {kDouble};
    case 'V':
      return {};
    default:
      auto dimensions = static_cast<uint16_t>(descriptor.size() - 1);
      if (descriptor.back() == 'B') return {kByteArray, dimensions};
      if (descriptor.back() == 'Z') return {kBooleanArray, dimensions};
      if (descriptor.back() == 'I' || descriptor.back() == 'J') return {kIntegralArray, dimensions};
      if (descriptor.back() == 'F' || descriptor.back() == 'D') return {kFloatingArray, dimensions};
      return {kReference};
  }
}

ValueKind ValueKind::OfInt(int32_t constant) {
  return {kInt, static_cast<uint16_t>((constant == 0 || constant == 1 ? kFitsBoolean : 0) |
                                      (std::in_range<int8_t>(constant) ? kFitsByte : 0) |
                                      (std::in_range<uint16_t>(constant) ? kFitsChar : 0) |
                                      (std::in_range<int16_t>(constant) ? kFitsShort : 0))};
}

bool ValueKind::Matches(char letter) const {
  ValueKind wanted = OfDescriptor({&letter, 1});
  return wanted.IsReference() ? IsReference() : sort == wanted.sort;
}

bool ValueKind::Fits(char letter) const {
  uint16_t needed = OfDescriptor({&letter, 1}).detail;
  return (detail & needed) == needed;
}

ValueKind ValueKind::Merge(ValueKind other) const {
  if (*this == other) return other;
  if (sort == kInt && other.sort == kInt) {
    return {kInt, static_cast<uint16_t>(detail & other.detail)};
  }
  if (!IsReference() || !other.IsReference()) return {};
  return sort == kNull ? other : other.sort == kNull ? *this : ValueKind{kReference};
}

ValueKind ValueKind::Element() const {
  if (sort == kNull) return *this;
  return detail > 1 ? ValueKind{sort, static_cast<uint16_t>(detail - 1)} : ValueKind{kReference};
}

const char* ValueKind::Name() const {
  constexpr const char* kNames[] = {"top",    "integer",        "float", "long",
                                    "double", "return address", "null"};
  return sort >= kReference ? "reference" : kNames[sort];
}

}  // namespace morula::translator
