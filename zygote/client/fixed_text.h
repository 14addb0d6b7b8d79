// Text without a heap.
#pragma once

#include <cstddef>
#include <cstdint>
#include <string_view>

namespace morula {

// A NUL-terminated string that drops what does not fit.
template <size_t kCapacity>
class FixedText {
 public:
  FixedText() { data_[0] = 0; }

  FixedText& operator<<(std::string_view text) {
    for (const char c : text) {
      if (size_ + 1 < kCapacity) data_[size_++] = c;
    }
    data_[size_] = 0;
    return *this;
  }

  FixedText& AppendNumber(uint64_t number, unsigned base = 10) {
    if (number >= base) AppendNumber(number / base, base);
    return *this << std::string_view(&"0123456789abcdef"[number % base], 1);
  }

  // True if something may have been dropped.
  bool full() const { return size_ + 1 == kCapacity; }
  const char* c_str() const { return data_; }
  std::string_view view() const { return {data_, size_}; }

 private:
  size_t size_ = 0;
  char data_[kCapacity];
};

inline constexpr size_t kMaxPathBytes = 4096;
using PathText = FixedText<kMaxPathBytes>;

// Removes and gives what precedes the next separator, and drops that separator.
inline std::string_view TakePiece(std::string_view& text, char separator) {
  const std::string_view piece = text.substr(0, text.find(separator));
  text.remove_prefix(piece.size() + (piece.size() < text.size() ? 1 : 0));
  return piece;
}

// Null if the variable is unset.
inline const char* FindVariable(char* const* environment, std::string_view name) {
  for (; *environment; ++environment) {
    const char* entry = *environment;
    size_t same = 0;
    while (same < name.size() && entry[same] == name[same]) ++same;
    if (same == name.size() && entry[same] == '=') return entry + same + 1;
  }
  return nullptr;
}

}  // namespace morula
