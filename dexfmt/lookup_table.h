// What is computed once for a DEX file so that linking need not: a hash table of its classes, and a
// selector for each method id. It is plain bytes, which the cache stores and maps.
#pragma once

#include <cstdint>
#include <optional>
#include <string_view>

#include "dexfmt/dex_file.h"
#include "dexfmt/shared_bytes.h"

namespace morula {

// A hash of a method's name and signature ("(II)V"). Methods that agree in both have the same
// selector in every DEX file; the converse is only likely.
uint32_t SelectorOf(std::string_view name, std::string_view signature);

class LookupTable {
 public:
  static LookupTable Build(const DexFile& dex);
  // Takes the bytes() of a table that was built for `dex`. Nothing if their size is wrong.
  static std::optional<LookupTable> FromBytes(SharedBytes bytes, const DexFile& dex);

  // `hash` is HashDescriptor(descriptor). The result is invalid if `dex` defines no such class.
  ClassDefIndex Find(const DexFile& dex, std::string_view descriptor, uint32_t hash) const {
    for (uint32_t i = hash;; ++i) {
      const Slot& slot = slots_[i & mask_];
      if (!slot.index.IsValid()) return {};
      if (slot.hash == hash && dex.Descriptor(dex.GetClassDef(slot.index).type) == descriptor) {
        return slot.index;
      }
    }
  }

  uint32_t Selector(MethodIndex method) const { return selectors_[method.value]; }

  const SharedBytes& bytes() const { return bytes_; }

 private:
  // Open addressing, at most half full. A miss rarely touches the DEX file's pages.
  struct Slot {
    uint32_t hash = 0;
    ClassDefIndex index;
  };

  LookupTable(SharedBytes bytes, const DexFile& dex);
  static size_t SizeFor(const DexFile& dex);

  SharedBytes bytes_;
  uint32_t mask_;
  const Slot* slots_;
  const uint32_t* selectors_;
};

}  // namespace morula
