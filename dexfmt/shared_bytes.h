// Read-only bytes together with whatever keeps them alive: a mapping, a buffer or a larger whole.
#pragma once

#include <cstdint>
#include <memory>
#include <span>
#include <string_view>
#include <utility>
#include <vector>

namespace morula {

class SharedBytes {
 public:
  SharedBytes() = default;
  // `owner` may be null for bytes that outlive every user.
  SharedBytes(std::span<const uint8_t> bytes, std::shared_ptr<const void> owner)
      : bytes_(bytes), owner_(std::move(owner)) {}
  explicit SharedBytes(std::vector<uint8_t> buffer);

  static SharedBytes CopyOf(std::span<const uint8_t> bytes);

  const uint8_t* data() const { return bytes_.data(); }
  size_t size() const { return bytes_.size(); }
  bool empty() const { return bytes_.empty(); }
  std::span<const uint8_t> span() const { return bytes_; }
  std::string_view text() const { return {reinterpret_cast<const char*>(data()), size()}; }

  // The range must lie inside these bytes.
  SharedBytes Slice(size_t offset, size_t size) const {
    return {bytes_.subspan(offset, size), owner_};
  }

 private:
  std::span<const uint8_t> bytes_;
  std::shared_ptr<const void> owner_;
};

inline std::span<const uint8_t> AsBytes(std::string_view text) {
  return {reinterpret_cast<const uint8_t*>(text.data()), text.size()};
}

inline void AppendBytes(std::vector<uint8_t>& out, std::span<const uint8_t> bytes) {
  out.insert(out.end(), bytes.data(), bytes.data() + bytes.size());
}

// `Record` has no padding.
template <typename Record>
void AppendRecord(std::vector<uint8_t>& out, const Record& record) {
  AppendBytes(out, {reinterpret_cast<const uint8_t*>(&record), sizeof record});
}

// Reads a little-endian value from an address of any alignment.
template <typename T>
T LoadUnaligned(const void* address) {
  T value;
  __builtin_memcpy(&value, address, sizeof(T));
  return value;
}

}  // namespace morula
