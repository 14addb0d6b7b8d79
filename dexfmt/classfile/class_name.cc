#include "dexfmt/classfile/class_name.h"

#include <array>
#include <vector>

namespace morula {

std::optional<std::string_view> PeekClassName(std::span<const uint8_t> class_file) {
  constexpr uint8_t kUtf8 = 1;
  constexpr uint8_t kClass = 7;
  // The fixed size of each kind of constant, by tag. Those of eight bytes take two indices.
  constexpr std::array<uint8_t, 21> kSizes = {0, 2, 0, 4, 4, 8, 8, 2, 2, 4, 4,
                                              4, 4, 0, 0, 3, 2, 4, 4, 2, 2};
  const auto u1 = [&](size_t at) -> size_t { return at < class_file.size() ? class_file[at] : 0; };
  const auto u2 = [&](size_t at) { return (u1(at) << 8) | u1(at + 1); };

  std::vector<size_t> offsets(u2(8), class_file.size());
  size_t at = 10;
  for (size_t i = 1; i < offsets.size(); ++i) {
    const size_t tag = u1(at);
    if (tag >= kSizes.size() || kSizes[tag] == 0) return std::nullopt;
    offsets[i] = at;
    at += 1 + kSizes[tag] + (tag == kUtf8 ? u2(at + 1) : 0);
    if (kSizes[tag] == 8) ++i;
  }
  const auto is = [&](size_t i, uint8_t tag) {
    return i < offsets.size() && u1(offsets[i]) == tag;
  };
  const size_t this_class = u2(at + 2);
  if (at + 4 > class_file.size() || !is(this_class, kClass)) return std::nullopt;
  const size_t name = u2(offsets[this_class] + 1);
  if (!is(name, kUtf8)) return std::nullopt;
  return std::string_view(reinterpret_cast<const char*>(&class_file[offsets[name] + 3]),
                          u2(offsets[name] + 1));
}

}  // namespace morula
