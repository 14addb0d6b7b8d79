// A read-only map from text to text that is used where it lies, in a cache entry.
#pragma once

#include <cstdint>
#include <map>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace morula {

class SortedTable {
 public:
  static std::vector<uint8_t> Encode(const std::map<std::string, std::string>& rows);

  SortedTable() = default;
  // `bytes` come from Encode, are aligned to four, and outlive the table.
  explicit SortedTable(std::span<const uint8_t> bytes)
      : words_(reinterpret_cast<const uint32_t*>(bytes.data())) {}

  size_t size() const { return words_ == nullptr ? 0 : words_[0]; }
  std::string_view Key(size_t row) const { return Text(2 * row); }
  std::string_view Value(size_t row) const { return Text((2 * row) + 1); }
  std::vector<std::string_view> Keys() const;
  std::optional<std::string_view> Find(std::string_view key) const;

 private:
  std::string_view Text(size_t i) const {
    return {reinterpret_cast<const char*>(words_) + words_[i + 1], words_[i + 2] - words_[i + 1]};
  }

  // The number of rows, the offset of each key and value, and the offset of the end.
  const uint32_t* words_ = nullptr;
};

}  // namespace morula
