// A linked class as it lies in memory.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "classlinker/class.h"
#include "runtime/runtime.h"

namespace morula {

inline constexpr size_t kCacheLineSize = 64;

// Text is UTF-8.
struct ClassLayout {
  struct MethodSlot {
    uint64_t address;
    std::string name;
    std::string signature;
    // "direct", "virtual" or "copied".
    std::string_view kind;
    // Another class's name for a copied method.
    std::string declared_by;
    // -1 if it has none.
    int32_t vtable_index;
    uint64_t entry_point;
    std::string_view entry_kind;
  };

  // Bytes of an object. Those that are no field have no type, and a name in brackets.
  struct FieldSlot {
    uint32_t offset;
    uint32_t size;
    std::string type;
    std::string name;
    std::string declared_by;
  };

  struct InterfaceTable {
    std::string interface;
    // Each of the interface's methods, with its slot in the class's vtable.
    std::vector<std::pair<std::string, uint32_t>> slots;
  };

  ClassLayout(const Runtime& runtime, const Class& klass);

  // As pahole shows a struct, with control characters escaped.
  std::string ToText() const;

  std::string name;
  std::string descriptor;
  std::string super_class;
  bool is_interface;
  uint64_t address;
  uint32_t metadata_bytes;
  uint32_t instance_size;
  std::vector<MethodSlot> methods;
  // Every byte of an instance; and of the mirror, from the first static field on.
  std::vector<FieldSlot> fields;
  std::vector<FieldSlot> static_fields;
  // "a.B.c(I)V" for each slot.
  std::vector<std::string> vtable;
  std::vector<InterfaceTable> interface_tables;
};

// The Class itself, and the arrays and tables that it does not share with its superclass.
uint32_t MetadataBytes(const Class& klass);

}  // namespace morula
