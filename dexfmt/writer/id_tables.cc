// Merges the symbols of many classes into sorted DEX tables.
#include "dexfmt/writer/id_tables.h"

#include <algorithm>
#include <bit>
#include <numeric>

#include "dexfmt/hash.h"
#include "dexfmt/mutf8.h"

namespace morula::writer {
namespace {

using Triple = IdTables::Triple;
using Ranks = std::vector<uint32_t>;

// 0xffff is left free, because some fields use it to mean "none".
constexpr size_t kMaxIds = 0xffff;

uint32_t Mix(uint64_t value) { return (value * 0x9e3779b97f4a7c15) >> 32; }
uint32_t HashOf(uint32_t key) { return Mix(key); }
uint32_t HashOf(std::string_view key) { return HashDescriptor(key); }
uint32_t HashOf(const auto& indices) {
  uint32_t hash = 1;
  for (uint32_t index : indices) hash = Mix(uint64_t{hash} << 24 ^ index);
  return hash;
}

bool IsFieldHandle(uint32_t type) {
  return type <= static_cast<uint32_t>(MethodHandleKind::kInstanceGet);
}

// Interns key_of(symbol) for each symbol, and returns their numbers.
template <typename Key>
std::vector<uint32_t> InternAll(Interner<Key>& table, const auto& symbols, auto key_of) {
  table.Reserve(symbols.size());
  std::vector<uint32_t> numbers;
  numbers.reserve(symbols.size());
  for (const auto& symbol : symbols) numbers.push_back(table.Intern(key_of(symbol)));
  return numbers;
}

// Sorts `keys`, and returns the new place of each old one.
template <typename Key, typename Less = std::less<>>
Ranks SortKeys(std::vector<Key>& keys, Less less = {}) {
  std::vector<std::pair<Key, uint32_t>> entries;
  entries.reserve(keys.size());
  for (Key& key : keys) entries.emplace_back(std::move(key), entries.size());
  std::sort(entries.begin(), entries.end(),
            [&](const auto& a, const auto& b) { return less(a.first, b.first); });
  Ranks ranks(keys.size());
  for (uint32_t i = 0; i < keys.size(); ++i) {
    keys[i] = std::move(entries[i].first);
    ranks[entries[i].second] = i;
  }
  return ranks;
}

Ranks SortTriples(std::vector<Triple>& keys, const Ranks& a, const Ranks& b, const Ranks& c) {
  for (Triple& key : keys) key = {a[key[0]], b[key[1]], c[key[2]]};
  return SortKeys(keys);
}

void Renumber(auto& indices, const Ranks& ranks) {
  for (auto& index : indices) index = ranks[index];
}

}  // namespace

template <typename Key>
void Interner<Key>::Reserve(size_t more) {
  size_t wanted = 2 * (keys.size() + more);
  if (wanted <= slots_.size()) return;
  std::vector<Slot> old = std::exchange(slots_, std::vector<Slot>(std::bit_ceil(wanted)));
  keys.reserve(slots_.size() / 2);
  for (Slot slot : old) {
    if (slot.number == 0) continue;
    size_t i = slot.hash;
    while (slots_[i & (slots_.size() - 1)].number != 0) ++i;
    slots_[i & (slots_.size() - 1)] = slot;
  }
}

template <typename Key>
uint32_t Interner<Key>::Intern(Key key) {
  uint32_t hash = HashOf(key);
  for (size_t i = hash;; ++i) {
    Slot& slot = slots_[i & (slots_.size() - 1)];
    if (slot.number == 0) {
      keys.push_back(std::move(key));
      slot = {hash, static_cast<uint32_t>(keys.size())};
      return slot.number - 1;
    }
    if (slot.hash == hash && keys[slot.number - 1] == key) return slot.number - 1;
  }
}

bool IdTables::Fits(const Symbols& more) const {
  return std::max({types().size() + more.types().size(), protos().size() + more.protos().size(),
                   fields().size() + more.fields().size(), methods().size() + more.methods().size(),
                   method_handles().size() + more.method_handles().size(),
                   call_sites_ + more.call_sites().size()}) <= kMaxIds;
}

IndexMap IdTables::Merge(const Symbols& symbols) {
  IndexMap map;
  map.strings = InternAll(strings_, symbols.strings(), [](std::string_view text) { return text; });
  map.types = InternAll(types_, symbols.types(), [&](StringRef name) { return map[name]; });
  map.type_lists = InternAll(type_lists_, symbols.type_lists(), [&](Symbols::TypeList list) {
    std::u32string key;
    for (TypeRef type : symbols.Get(list)) key.push_back(map[type]);
    return key;
  });
  map.protos = InternAll(protos_, symbols.protos(), [&](const Symbols::Proto& proto) {
    return Triple{map[proto.return_type], map[proto.parameters], map[proto.shorty]};
  });
  map.fields = InternAll(fields_, symbols.fields(), [&](const Symbols::Field& field) {
    return Triple{map[field.owner], map[field.name], map[field.type]};
  });
  map.methods = InternAll(methods_, symbols.methods(), [&](const Symbols::Method& method) {
    return Triple{map[method.owner], map[method.name], map[method.proto]};
  });
  map.method_handles =
      InternAll(method_handles_, symbols.method_handles(), [&](Symbols::MethodHandle handle) {
        auto type = static_cast<uint32_t>(handle.type);
        return Triple{type, (IsFieldHandle(type) ? map.fields : map.methods)[handle.member], 0};
      });
  map.first_call_site = call_sites_;
  call_sites_ += symbols.call_sites().size();
  return map;
}

void IdTables::Sort(std::span<IndexMap> maps) {
  Ranks strings = SortKeys(
      strings_.keys, [](std::string_view a, std::string_view b) { return CompareMutf8(a, b) < 0; });
  Renumber(types_.keys, strings);
  Ranks types = SortKeys(types_.keys);
  for (std::u32string& list : type_lists_.keys) Renumber(list, types);
  Ranks type_lists = SortKeys(type_lists_.keys);
  Ranks protos = SortTriples(protos_.keys, types, type_lists, strings);
  Ranks fields = SortTriples(fields_.keys, types, strings, types);
  Ranks methods = SortTriples(methods_.keys, types, strings, protos);
  for (Triple& handle : method_handles_.keys) {
    handle[1] = (IsFieldHandle(handle[0]) ? fields : methods)[handle[1]];
  }
  for (IndexMap& map : maps) {
    Renumber(map.strings, strings);
    Renumber(map.types, types);
    Renumber(map.type_lists, type_lists);
    Renumber(map.protos, protos);
    Renumber(map.fields, fields);
    Renumber(map.methods, methods);
  }
}

}  // namespace morula::writer
