#include "classlinker/sorted_table.h"

#include "dexfmt/shared_bytes.h"

namespace morula {

std::vector<uint8_t> SortedTable::Encode(const std::map<std::string, std::string>& rows) {
  std::vector<uint8_t> bytes;
  AppendRecord(bytes, static_cast<uint32_t>(rows.size()));
  auto offset = static_cast<uint32_t>(((2 * rows.size()) + 2) * sizeof(uint32_t));
  AppendRecord(bytes, offset);
  for (const auto& [key, value] : rows) {
    AppendRecord(bytes, offset += key.size());
    AppendRecord(bytes, offset += value.size());
  }
  for (const auto& [key, value] : rows) {
    AppendBytes(bytes, AsBytes(key));
    AppendBytes(bytes, AsBytes(value));
  }
  return bytes;
}

std::vector<std::string_view> SortedTable::Keys() const {
  std::vector<std::string_view> keys(size());
  for (size_t row = 0; row < size(); ++row) keys[row] = Key(row);
  return keys;
}

std::optional<std::string_view> SortedTable::Find(std::string_view key) const {
  size_t low = 0;
  for (size_t high = size(); low < high;) {
    const size_t middle = (low + high) / 2;
    if (Key(middle) < key) {
      low = middle + 1;
    } else {
      high = middle;
    }
  }
  if (low == size() || Key(low) != key) return std::nullopt;
  return Value(low);
}

}  // namespace morula
