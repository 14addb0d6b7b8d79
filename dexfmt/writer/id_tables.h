// The string, type, prototype, field and method tables of one DEX file.
//
// Classes are merged in one at a time, and get provisional indices. Sort then puts each table in
// the order that DEX demands, and rewrites every class's indices.
#pragma once

#include <array>
#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "dexfmt/writer/symbols.h"

namespace morula::writer {

// The DEX index of each of one class's symbols.
struct IndexMap {
  uint32_t operator[](StringRef ref) const { return strings[Raw(ref)]; }
  uint32_t operator[](TypeRef ref) const { return types[Raw(ref)]; }
  uint32_t operator[](TypeListRef ref) const { return type_lists[Raw(ref)]; }
  uint32_t operator[](ProtoRef ref) const { return protos[Raw(ref)]; }
  uint32_t operator[](FieldRef ref) const { return fields[Raw(ref)]; }
  uint32_t operator[](MethodRef ref) const { return methods[Raw(ref)]; }
  uint32_t operator[](MethodHandleRef ref) const { return method_handles[Raw(ref)]; }
  uint32_t operator[](CallSiteRef ref) const { return first_call_site + Raw(ref); }

  std::vector<uint32_t> strings, types, type_lists, protos, fields, methods, method_handles;
  uint32_t first_call_site = 0;
};

// A set that numbers its keys in the order of their arrival.
template <typename Key>
class Interner {
 public:
  void Reserve(size_t more);
  // There must be room: see Reserve.
  uint32_t Intern(Key key);

  std::vector<Key> keys;

 private:
  struct Slot {
    uint32_t hash = 0;
    uint32_t number = 0;  // 1 + an index into `keys`, or 0 if free.
  };
  std::vector<Slot> slots_;
};

class IdTables {
 public:
  // Three indices, in the order of their weight in sorting.
  using Triple = std::array<uint32_t, 3>;

  // Whether every index still fits its 16 bits; with `more` too, were none of it shared.
  bool Fits(const Symbols& more) const;
  IndexMap Merge(const Symbols& symbols);
  // No class may be merged afterwards.
  void Sort(std::span<IndexMap> maps);

  std::span<const std::string_view> strings() const { return strings_.keys; }
  std::span<const uint32_t> types() const { return types_.keys; }
  std::span<const std::u32string> type_lists() const { return type_lists_.keys; }
  // Return type, parameter list, shorty.
  std::span<const Triple> protos() const { return protos_.keys; }
  // Class, name, and type or prototype.
  std::span<const Triple> fields() const { return fields_.keys; }
  std::span<const Triple> methods() const { return methods_.keys; }
  // Type, member, unused.
  std::span<const Triple> method_handles() const { return method_handles_.keys; }

 private:
  Interner<std::string_view> strings_;
  Interner<uint32_t> types_;
  Interner<std::u32string> type_lists_;
  Interner<Triple> protos_;
  Interner<Triple> fields_;
  Interner<Triple> methods_;
  Interner<Triple> method_handles_;
  size_t call_sites_ = 0;
};

}  // namespace morula::writer
