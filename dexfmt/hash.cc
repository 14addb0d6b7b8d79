#include "dexfmt/hash.h"

#define XXH_INLINE_ALL
#include <xxhash.h>

namespace morula {

uint32_t HashDescriptor(std::string_view descriptor) {
  return static_cast<uint32_t>(XXH3_64bits(descriptor.data(), descriptor.size()));
}

uint64_t HashBytes(std::span<const uint8_t> bytes, uint64_t seed) {
  return XXH3_64bits_withSeed(bytes.data(), bytes.size(), seed);
}

uint64_t HashText(std::string_view text, uint64_t seed) {
  return XXH3_64bits_withSeed(text.data(), text.size(), seed);
}

}  // namespace morula
