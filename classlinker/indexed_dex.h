// A DEX file that is ready for linking.
#pragma once

#include <cstdint>
#include <string_view>

#include "classlinker/verifier/verdict_table.h"
#include "dexfmt/dex_file.h"
#include "dexfmt/hash.h"
#include "dexfmt/lookup_table.h"

namespace morula {

struct IndexedDex {
  // For a DEX file that was made at run time, and so is in no cache.
  static IndexedDex InMemory(const DexFile& file) {
    return {file, LookupTable::Build(file), HashBytes(file.bytes().span(), file.header_offset())};
  }

  // `hash` is HashDescriptor(descriptor). The result is invalid if there is no such class.
  ClassDefIndex Find(std::string_view descriptor, uint32_t hash) const {
    return lookup.Find(file, descriptor, hash);
  }
  uint32_t Selector(MethodIndex method) const { return lookup.Selector(method); }

  DexFile file;
  LookupTable lookup;
  // Equal keys mean equal contents, in any process. It goes into the keys of derived cache entries.
  uint64_t key = 0;
  // Empty for the JDK's own code, and for a file from InMemory.
  VerdictTable verdicts;
  // It came as DEX, not as class files, and was verified by Android's rules.
  bool is_foreign = false;
};

// One class in a DEX file.
struct DexClass {
  explicit operator bool() const { return dex != nullptr; }

  const IndexedDex* dex = nullptr;
  ClassDefIndex index;
};

}  // namespace morula
