// Builds Java arrays from C++ ranges.
#pragma once

#include <cstring>
#include <iterator>
#include <span>
#include <type_traits>

#include "runtime/heap/allocation.h"
#include "runtime/jdk/members.h"
#include "runtime/jdk/strings.h"

namespace morula {

// An array of `element` that holds `convert(item)` for each item. The conversion gives a MayThrow
// of an object or of a Class*.
template <typename Range, typename Convert>
MayThrow<Array*> NewArrayFrom(Thread* self, Class* element, Range&& items, Convert convert) {
  Array* array = TRY(AllocateArrayOf(self, element, static_cast<int32_t>(std::size(items))));
  int32_t index = 0;
  for (auto&& item : items) {
    auto* value = TRY(convert(item));
    if constexpr (std::is_same_v<decltype(value), Class*>) {
      array->SetElement(index++, MirrorOf(value));
    } else {
      array->SetElement(index++, value);
    }
  }
  return array;
}

template <typename Range>
MayThrow<Array*> NewClassArray(Thread* self, const Range& classes) {
  return NewArrayFrom(self, jdk_class::klass(self), classes,
                      [](Class* klass) -> MayThrow<Class*> { return klass; });
}

inline MayThrow<Array*> NewByteArray(Thread* self, std::span<const uint8_t> bytes) {
  Array* array =
      TRY(AllocatePrimitiveArray(self, JavaType::kByte, static_cast<int32_t>(bytes.size())));
  if (!bytes.empty()) std::memcpy(array->data<uint8_t>(), bytes.data(), bytes.size());
  return array;
}

}  // namespace morula
