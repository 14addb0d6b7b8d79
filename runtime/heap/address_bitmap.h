// A side table with one bit for each granule of 2^kShift bytes. It does not own its memory, and is
// cheap to copy into a loop's registers.
#pragma once

#include <algorithm>
#include <bit>
#include <cstddef>
#include <cstdint>

#include "classlinker/low_memory.h"

namespace morula {

template <int kShift>
class AddressBitmap {
 public:
  static constexpr size_t kGranule = size_t{1} << kShift;
  // The addresses that one word covers.
  static constexpr size_t kWordSpan = 64 * kGranule;

  static constexpr size_t TableBytes(size_t covered) { return covered / kGranule / 8; }

  // `first` is the lowest address covered, a multiple of kWordSpan.
  AddressBitmap(uintptr_t table, uintptr_t first) : origin_(table - TableBytes(first)) {}

  uint64_t& WordAt(uintptr_t address) const {
    return *reinterpret_cast<uint64_t*>(origin_ + address / kWordSpan * sizeof(uint64_t));
  }

  bool Test(uintptr_t address) const { return WordAt(address) >> BitOf(address) & 1; }

  // True if the bit was clear. It writes nothing otherwise, so shared pages stay shared.
  bool TrySet(uintptr_t address) const {
    if (Test(address)) return false;
    WordAt(address) |= uint64_t{1} << BitOf(address);
    return true;
  }

  // These three take every granule that the range touches.
  void Set(AddressRange range) const {
    ForEachWord(range, [](uint64_t& word, uint64_t mask) { word |= mask; });
  }
  void Clear(AddressRange range) const {
    ForEachWord(range, [](uint64_t& word, uint64_t mask) {
      if (word & mask) word &= ~mask;
    });
  }
  size_t CountBytes(AddressRange range) const {
    size_t bits = 0;
    ForEachWord(range, [&](uint64_t word, uint64_t mask) { bits += std::popcount(word & mask); });
    return bits * kGranule;
  }

  // The first granule of the range whose bit has that value, or the range's end.
  uintptr_t FindFirst(bool value, AddressRange range) const {
    const uint64_t flip = value ? 0 : ~uint64_t{0};
    for (uintptr_t at = range.begin; at < range.end; at = (at | (kWordSpan - 1)) + 1) {
      const uint64_t word = (WordAt(at) ^ flip) >> BitOf(at);
      if (word != 0) return std::min(at + std::countr_zero(word) * kGranule, range.end);
    }
    return range.end;
  }

  // The last granule of the range whose bit is set, or 0.
  uintptr_t FindLast(AddressRange range) const {
    for (uintptr_t end = range.end; end > range.begin; end = (end - 1) & ~(kWordSpan - 1)) {
      const uint64_t word = WordAt(end - 1) << (63 - BitOf(end - 1));
      if (word == 0) continue;
      const uintptr_t found = ((end - 1) & ~(kGranule - 1)) - std::countl_zero(word) * kGranule;
      return found >= range.begin ? found : 0;
    }
    return 0;
  }

 private:
  static size_t BitOf(uintptr_t address) { return address / kGranule % 64; }

  template <typename Visit>
  [[gnu::always_inline]] void ForEachWord(AddressRange range, Visit visit) const {
    if (range.begin >= range.end) return;
    uint64_t* word = &WordAt(range.begin);
    uint64_t mask = ~uint64_t{0} << BitOf(range.begin);
    for (const uint64_t* last = &WordAt(range.end - 1); word != last; ++word) {
      visit(*word, mask);
      mask = ~uint64_t{0};
    }
    visit(*word, mask & ~uint64_t{0} >> (63 - BitOf(range.end - 1)));
  }

  uintptr_t origin_;
};

}  // namespace morula
