// What the parts of the structural check share: a reader that visits each item of the file once
// and stays inside the item's section. A fault is thrown, and caught in CheckDexStructure.
#pragma once

#include <fmt/core.h>

#include <cstdint>
#include <map>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "dexfmt/dex_file.h"

namespace morula::dex_check {

[[noreturn]] void ThrowFault(fmt::string_view format, fmt::format_args arguments);

// Throws an Error.
template <typename... Args>
[[noreturn]] void Reject(fmt::string_view format, const Args&... arguments) {
  ThrowFault(format, fmt::make_format_args(arguments...));
}

inline void CheckIndex(uint64_t index, uint32_t count, std::string_view table) {
  if (index >= count) Reject("{} index {} is out of range: there are {}", table, index, count);
}

// Runs `check`, and puts "NAME NUMBER: " before the message of a fault.
template <typename Check>
void Within(std::string_view name, uint32_t number, Check check) {
  try {
    check();
  } catch (const Error& error) {
    Reject("{} {}: {}", name, number, error.message);
  }
}

class Cursor {
 public:
  explicit Cursor(std::span<const uint8_t> bytes)
      : position_(bytes.data()), end_(bytes.data() + bytes.size()) {}

  const uint8_t* position() const { return position_; }

  template <typename T>
  std::span<const T> Take(uint64_t count) {
    if (count * sizeof(T) > static_cast<uint64_t>(end_ - position_)) {
      Reject("it ends beyond its section");
    }
    const std::span items(reinterpret_cast<const T*>(position_), count);
    position_ += items.size_bytes();
    return items;
  }
  template <typename T>
  const T& Read() {
    return Take<T>(1)[0];
  }
  // A 32-bit count and then the items.
  template <typename T>
  std::span<const T> TakeList() {
    return Take<T>(Read<uint32_t>());
  }
  uint32_t Uleb128() {
    const uint8_t* start = SkipLeb128();
    return ReadUleb128(start);
  }
  int32_t Sleb128() {
    const uint8_t* start = SkipLeb128();
    return ReadSleb128(start);
  }
  // Up to a NUL, which it also passes.
  std::string_view TakeText();

 private:
  const uint8_t* SkipLeb128() {
    const uint8_t* start = position_;
    while (Read<uint8_t>() >= 0x80) {
      if (position_ - start == 5) Reject("a LEB128 number is longer than five bytes");
    }
    return start;
  }

  const uint8_t* position_;
  const uint8_t* end_;
};

class ItemReader {
 public:
  // Checks the file's map, which says where the sections are.
  explicit ItemReader(const DexFile& dex);

  const DexFile& dex() const { return dex_; }

  // Calls `check(Cursor&)` for the item at `offset`, unless it has been visited before.
  template <typename Check>
  void Visit(MapItemType type, uint32_t offset, Check check) {
    Section& section = SectionOf(type, offset);
    if (section.visited[offset - section.begin]) return;
    section.visited[offset - section.begin] = true;
    Cursor cursor(dex_.bytes().span().subspan(offset, section.end - offset));
    try {
      check(cursor);
    } catch (const Error& error) {
      Reject("the {} at {:#x}: {}", NameOf(type), offset, error.message);
    }
    Charge(dex_.OffsetOf(cursor.position()) - offset);
  }
  // The same, where an offset of zero means that there is no item.
  template <typename Check>
  void VisitOptional(MapItemType type, uint32_t offset, Check check) {
    if (offset != 0) Visit(type, offset, check);
  }

  void CheckString(uint64_t index) const { CheckIndex(index, dex_.num_strings(), "string"); }
  void CheckType(uint64_t index) const { CheckIndex(index, dex_.num_types(), "type"); }
  // The type must be neither primitive nor an array. `role` names it in the message.
  void CheckClassType(TypeIndex type, std::string_view role) const;
  TypeList CheckTypeList(uint32_t offset);

 private:
  struct Section {
    uint32_t begin = 0;
    uint32_t end = 0;
    std::vector<bool> visited;
  };

  static std::string_view NameOf(MapItemType type);
  void CheckMapAgainstHeader(std::span<const MapItem> items) const;
  Section& SectionOf(MapItemType type, uint32_t offset);
  void Charge(uint32_t bytes);

  const DexFile& dex_;
  std::map<MapItemType, Section> sections_;
  uint64_t bytes_visited_ = 0;
};

// The parts, each of which relies on those before it.
void CheckIds(ItemReader& reader);
void CheckCallSites(ItemReader& reader);
void CheckClasses(ItemReader& reader);

void CheckEncodedArray(ItemReader& reader, uint32_t offset);
void CheckAnnotationsDirectory(ItemReader& reader, uint32_t offset);
void CheckCodeItem(ItemReader& reader, uint32_t offset);

}  // namespace morula::dex_check
