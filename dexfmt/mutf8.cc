#include "dexfmt/mutf8.h"

#include <algorithm>
#include <cstdint>
#include <cstring>

namespace morula {
namespace {

constexpr char32_t kReplacement = 0xfffd;
constexpr char32_t kFirstSupplementary = 0x10000;

bool IsHighSurrogate(char32_t unit) { return (unit & ~0x3ffU) == 0xd800; }
bool IsLowSurrogate(char32_t unit) { return (unit & ~0x3ffU) == 0xdc00; }

struct Decoded {
  char32_t value;
  size_t length;
};

Decoded DecodeOne(std::string_view text) {
  const auto lead = static_cast<uint8_t>(text[0]);
  if (lead < 0x80) return {lead, 1};
  const size_t length = lead >= 0xf0 ? 4 : 2 + static_cast<size_t>(lead >= 0xe0);
  if (lead < 0xc0 || lead > 0xf4 || text.size() < length) return {kReplacement, 1};
  char32_t value = lead & (0x7fU >> length);
  for (size_t i = 1; i < length; ++i) {
    const auto next = static_cast<uint8_t>(text[i]);
    if ((next & 0xc0) != 0x80) return {kReplacement, 1};
    value = (value << 6) | (next & 0x3f);
  }
  return {value > 0x10ffff ? kReplacement : value, length};
}

template <typename Sink>
void ForEachUnit(std::string_view text, Sink sink) {
  while (!text.empty()) {
    const auto [value, length] = DecodeOne(text);
    text.remove_prefix(length);
    if (value < kFirstSupplementary) {
      sink(static_cast<char16_t>(value));
    } else {
      sink(static_cast<char16_t>(0xd800 + ((value - kFirstSupplementary) >> 10)));
      sink(static_cast<char16_t>(0xdc00 + (value & 0x3ff)));
    }
  }
}

size_t Utf8Length(char32_t value) {
  if (value < 0x80) return 1;
  if (value < 0x800) return 2;
  return value < kFirstSupplementary ? 3 : 4;
}

size_t Mutf8Length(char32_t unit) { return unit == 0 ? 2 : Utf8Length(unit); }

void Append(char32_t value, size_t length, std::string& out) {
  const unsigned marker = length == 1 ? 0 : 0xff00U >> length;
  out += static_cast<char>(marker | (value >> (6 * (length - 1))));
  for (size_t i = length - 1; i > 0; --i) {
    out += static_cast<char>(0x80 | ((value >> (6 * (i - 1))) & 0x3f));
  }
}

}  // namespace

bool IsAscii(std::string_view text) {
  uint8_t bits = 0;
  for (const char c : text) bits |= static_cast<uint8_t>(c);
  return bits < 0x80;
}

std::optional<size_t> ValidateMutf8(std::string_view mutf8) {
  // Nearly all text is ASCII, and this loop is vectorised.
  bool is_plain = true;
  for (const char c : mutf8) is_plain &= static_cast<int8_t>(c) > 0;
  if (is_plain) return mutf8.size();
  size_t units = 0;
  for (; !mutf8.empty(); ++units) {
    const auto [value, length] = DecodeOne(mutf8);
    if (length == 4 || length != Mutf8Length(value)) return std::nullopt;
    mutf8.remove_prefix(length);
  }
  return units;
}

size_t Utf16LengthOfMutf8(std::string_view mutf8) {
  size_t units = 0;
  ForEachUnit(mutf8, [&units](char16_t) { ++units; });
  return units;
}

void DecodeMutf8(std::string_view mutf8, char16_t* out) {
  ForEachUnit(mutf8, [&out](char16_t unit) { *out++ = unit; });
}

std::u16string Mutf8ToUtf16(std::string_view mutf8) {
  std::u16string out(Utf16LengthOfMutf8(mutf8), u'\0');
  DecodeMutf8(mutf8, out.data());
  return out;
}

std::string Utf16ToMutf8(std::u16string_view utf16) {
  std::string out;
  out.reserve(utf16.size());
  for (const char16_t unit : utf16) Append(unit, Mutf8Length(unit), out);
  return out;
}

std::string Utf16ToUtf8(std::u16string_view utf16) {
  std::string out;
  out.reserve(utf16.size());
  for (size_t i = 0; i < utf16.size(); ++i) {
    char32_t value = utf16[i];
    if (IsHighSurrogate(value) && i + 1 < utf16.size() && IsLowSurrogate(utf16[i + 1])) {
      value = kFirstSupplementary + ((value & 0x3ff) << 10) + (utf16[++i] & 0x3ffU);
    } else if (IsHighSurrogate(value) || IsLowSurrogate(value)) {
      value = '?';
    }
    Append(value, Utf8Length(value), out);
  }
  return out;
}

std::string Mutf8ToUtf8(std::string_view mutf8) {
  return IsAscii(mutf8) ? std::string(mutf8) : Utf16ToUtf8(Mutf8ToUtf16(mutf8));
}

std::string Utf8ToMutf8(std::string_view utf8) { return Utf16ToMutf8(Utf8ToUtf16(utf8)); }

int CompareMutf8(std::string_view left, std::string_view right) {
  const size_t common = std::min(left.size(), right.size());
  size_t i = 0;
  // Descriptors share long prefixes.
  while (i + 8 <= common && std::memcmp(&left[i], &right[i], 8) == 0) i += 8;
  while (i < common && left[i] == right[i]) ++i;
  if (i == common) return static_cast<int>(i != left.size()) - static_cast<int>(i != right.size());
  // Bytes sort as UTF-16 units do, except for 0xc0, which starts a NUL.
  const auto rank = [](char c) { return c == '\xc0' ? -1 : static_cast<uint8_t>(c); };
  return rank(left[i]) - rank(right[i]);
}

}  // namespace morula
