// What the translator knows of a value in a local variable or on the operand stack.
//
// It is just enough to choose DEX opcodes: DEX moves references apart from numbers, tells byte
// arrays from boolean ones, and does not narrow the ints that become booleans or are returned. It
// also checks what DEX forgets: an iaload and a faload become the same instruction.
#pragma once

#include <cstdint>
#include <string_view>

namespace morula::translator {

struct ValueKind {
  enum Sort : uint16_t {
    kUnusable,
    kInt,  // `detail` has a Range bit for each type that is known to hold the value.
    kFloat,
    kLong,
    kDouble,
    kReturnAddress,  // `detail` is the subroutine call.
    kNull,
    kReference,
    kByteArray,  // `detail` counts the dimensions, here and below.
    kBooleanArray,
    kIntegralArray,  // Of ints or longs.
    kFloatingArray,
  };
  enum Range : uint16_t { kFitsBoolean = 1, kFitsByte = 2, kFitsChar = 4, kFitsShort = 8 };

  // A shorty letter will do. "V" is unusable.
  static ValueKind OfDescriptor(std::string_view descriptor);
  static ValueKind OfInt(int32_t constant);

  bool IsWide() const { return sort == kLong || sort == kDouble; }
  bool IsReference() const { return sort >= kNull; }
  int Words() const { return IsWide() ? 2 : 1; }
  // Whether the JVM accepts this where it wants the type of a shorty letter.
  bool Matches(char letter) const;
  // Whether storing this as that type leaves it as it is.
  bool Fits(char letter) const;
  ValueKind Merge(ValueKind other) const;
  ValueKind Element() const;
  const char* Name() const;

  bool operator==(const ValueKind&) const = default;

  Sort sort = kUnusable;
  uint16_t detail = 0;
};

}  // namespace morula::translator
