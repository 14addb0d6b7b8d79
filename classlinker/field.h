// A field as it lies in its class's field array.
#pragma once

#include <cstdint>
#include <string_view>

#include "classlinker/java_type.h"
#include "classlinker/low_memory.h"
#include "dexfmt/access_flags.h"
#include "dexfmt/indices.h"

namespace morula {

struct Class;

struct Field {
  LowPtr<Class> declaring_class;
  uint32_t access_flags;
  // From the start of the instance or, for a static field, of the declaring class's mirror.
  uint32_t offset;
  uint16_t dex_field_index;
  JavaType type;

  bool IsStatic() const { return access_flags & kAccStatic; }
  bool IsFinal() const { return access_flags & kAccFinal; }
  bool IsVolatile() const { return access_flags & kAccVolatile; }

  FieldIndex index() const { return FieldIndex(dex_field_index); }
  std::string_view name() const;
  TypeIndex type_index() const;
  std::string_view type_descriptor() const;
};
static_assert(sizeof(Field) == 16);

}  // namespace morula
