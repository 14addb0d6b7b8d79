// A growing section of a DEX file, whose items may point into sections that have no place yet.
#pragma once

#include <algorithm>
#include <cstdint>
#include <cstring>
#include <optional>
#include <span>
#include <vector>

#include "dexfmt/dex_format.h"

namespace morula::writer {

class Section {
 public:
  // An item, by its place within its section.
  struct Item {
    const Section* section;
    uint32_t offset;
  };

  Section(MapItemType type, uint32_t alignment) : type_(type), alignment_(alignment) {}

  MapItemType type() const { return type_; }
  uint32_t count() const { return count_; }
  uint32_t size() const { return size_; }
  uint32_t file_offset() const { return file_offset_; }

  Item StartItem() {
    while (size_ % alignment_ != 0) U8(0);
    ++count_;
    return {this, size_};
  }

  void U8(uint8_t value) { *Extend(1) = value; }
  void U16(uint16_t value) { std::memcpy(Extend(2), &value, 2); }
  void U32(uint32_t value) { std::memcpy(Extend(4), &value, 4); }
  void Append(const void* data, size_t size) {
    if (size != 0) std::memcpy(Extend(size), data, size);
  }
  void Uleb128(uint32_t value) {
    for (; value >= 0x80; value >>= 7) U8(value | 0x80);
    U8(value);
  }
  void Sleb128(int32_t value) {
    for (; value < -0x40 || value >= 0x40; value >>= 7) U8(value | 0x80);
    U8(value & 0x7f);
  }
  // The item's offset in the file, or 0 if there is none.
  void Pointer(std::optional<Item> item) {
    if (item) pointers_.emplace_back(size_, *item);
    U32(0);
  }
  void PatchU16(uint32_t offset, uint16_t value) { std::memcpy(&bytes_[offset], &value, 2); }

  // Places this at or after `offset`, and returns its end.
  uint32_t Place(uint32_t offset) {
    if (count_ == 0) return offset;
    file_offset_ = (offset + alignment_ - 1) & -alignment_;
    return file_offset_ + size_;
  }

  // Every section must have been placed.
  void CopyTo(std::span<uint8_t> file) const {
    std::copy_n(bytes_.begin(), size_, file.begin() + file_offset_);
    for (auto [offset, item] : pointers_) {
      uint32_t target = item.section->file_offset_ + item.offset;
      std::memcpy(&file[file_offset_ + offset], &target, 4);
    }
  }

 private:
  uint8_t* Extend(size_t size) {
    if (size_ + size > bytes_.size()) [[unlikely]] {
      bytes_.resize(2 * (size_ + size) + 128);
    }
    size_ += size;
    return &bytes_[size_ - size];
  }

  MapItemType type_;
  uint32_t alignment_;
  uint32_t count_ = 0;
  uint32_t size_ = 0;
  uint32_t file_offset_ = 0;
  std::vector<uint8_t> bytes_;
  std::vector<std::pair<uint32_t, Item>> pointers_;
};

}  // namespace morula::writer
