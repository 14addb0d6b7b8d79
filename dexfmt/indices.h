// Indices into the tables of one DEX file. Each is a type of its own, so they cannot be mixed up.
#pragma once

#include <cstdint>

namespace morula {

inline constexpr uint32_t kNoIndex = 0xffffffff;

template <typename Tag>
struct Index {
  constexpr Index() = default;
  constexpr explicit Index(uint32_t index) : value(index) {}

  constexpr bool IsValid() const { return value != kNoIndex; }
  constexpr bool operator==(const Index&) const = default;

  uint32_t value = kNoIndex;
};

using StringIndex = Index<struct StringTag>;
using TypeIndex = Index<struct TypeTag>;
using ProtoIndex = Index<struct ProtoTag>;
using FieldIndex = Index<struct FieldTag>;
using MethodIndex = Index<struct MethodTag>;
using ClassDefIndex = Index<struct ClassDefTag>;
using CallSiteIndex = Index<struct CallSiteTag>;
using MethodHandleIndex = Index<struct MethodHandleTag>;

// An index that the file stores in 16 bits.
template <typename Wide>
struct ShortIndex {
  constexpr Wide get() const { return Wide(value); }
  constexpr operator Wide() const { return get(); }  // NOLINT(google-explicit-constructor)

  uint16_t value;
};

}  // namespace morula
