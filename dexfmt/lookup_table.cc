#include "dexfmt/lookup_table.h"

#include <bit>
#include <memory>
#include <vector>

#include "dexfmt/hash.h"

namespace morula {
namespace {

uint32_t SlotCount(const DexFile& dex) { return std::bit_ceil((2 * dex.num_class_defs()) | 1); }

uint32_t Combine(std::string_view name, uint64_t signature_hash) {
  return static_cast<uint32_t>(HashText(name, signature_hash));
}

}  // namespace

uint32_t SelectorOf(std::string_view name, std::string_view signature) {
  return Combine(name, HashText(signature));
}

LookupTable::LookupTable(SharedBytes bytes, const DexFile& dex)
    : bytes_(std::move(bytes)),
      mask_(SlotCount(dex) - 1),
      slots_(reinterpret_cast<const Slot*>(bytes_.data())),
      selectors_(reinterpret_cast<const uint32_t*>(slots_ + mask_ + 1)) {}

size_t LookupTable::SizeFor(const DexFile& dex) {
  return (SlotCount(dex) * sizeof(Slot)) + (dex.num_methods() * sizeof(uint32_t));
}

std::optional<LookupTable> LookupTable::FromBytes(SharedBytes bytes, const DexFile& dex) {
  if (bytes.size() != SizeFor(dex)) return std::nullopt;
  return LookupTable(std::move(bytes), dex);
}

LookupTable LookupTable::Build(const DexFile& dex) {
  std::vector<uint8_t> bytes(SizeFor(dex));
  const uint32_t count = SlotCount(dex);
  auto* slots = reinterpret_cast<Slot*>(bytes.data());
  std::uninitialized_default_construct_n(slots, count);
  for (uint32_t i = 0; i < dex.num_class_defs(); ++i) {
    const uint32_t hash = HashDescriptor(dex.Descriptor(dex.class_defs()[i].type));
    uint32_t position = hash & (count - 1);
    while (slots[position].index.IsValid()) position = (position + 1) & (count - 1);
    slots[position] = {hash, ClassDefIndex(i)};
  }

  std::vector<uint64_t> signature_hashes(dex.num_protos());
  for (uint32_t i = 0; i < dex.num_protos(); ++i) {
    signature_hashes[i] = HashText(dex.Signature(ProtoIndex(i)));
  }
  auto* selectors = reinterpret_cast<uint32_t*>(slots + count);
  for (uint32_t i = 0; i < dex.num_methods(); ++i) {
    const MethodId& method = dex.GetMethodId(MethodIndex(i));
    selectors[i] = Combine(dex.String(method.name), signature_hashes[method.proto.value]);
  }
  return {SharedBytes(std::move(bytes)), dex};
}

}  // namespace morula
