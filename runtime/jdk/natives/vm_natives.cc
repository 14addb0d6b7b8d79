// Indexes the tables of VM natives by descriptor hash, and binds classes from that index.
#include "runtime/jdk/natives/vm_natives.h"

#include <algorithm>
#include <vector>

#include "dexfmt/hash.h"

namespace morula {
namespace {

struct IndexEntry {
  uint32_t hash;
  const VmNativeClass* natives;
};

std::vector<IndexEntry> BuildIndex() {
  const std::vector<std::span<const VmNativeClass>> tables = {
#define VM_NATIVE_TABLE(name) name(),
#include "runtime/jdk/natives/vm_native_tables.inc"
#undef VM_NATIVE_TABLE
  };
  std::vector<IndexEntry> index;
  for (const std::span<const VmNativeClass> table : tables) {
    for (const VmNativeClass& natives : table) {
      index.push_back({HashDescriptor(natives.descriptor), &natives});
    }
  }
  std::ranges::sort(index, {}, &IndexEntry::hash);
  return index;
}

void Bind(Class& klass, std::span<const VmNative> natives) {
  for (Method& method : klass.declared_methods()) {
    const std::string_view name = method.name();
    for (const VmNative& native : natives) {
      if (native.name != name) continue;
      if (!native.signature.empty() && native.signature != method.Signature()) continue;
      if (!method.IsNative()) method.access_flags |= kAccReplaced;
      method.set_entry(native.entry);
      break;
    }
  }
}

}  // namespace

void BindVmNatives(Class& klass) {
  static const std::vector<IndexEntry>& index = *new std::vector(BuildIndex());
  for (const IndexEntry& entry :
       std::ranges::equal_range(index, klass.descriptor_hash, {}, &IndexEntry::hash)) {
    if (entry.natives->descriptor == klass.descriptor()) Bind(klass, entry.natives->methods);
  }
}

}  // namespace morula
