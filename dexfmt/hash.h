// XXH3 hashes of descriptors and of file contents.
#pragma once

#include <cstdint>
#include <span>
#include <string_view>

namespace morula {

// The hash that class tables and DEX lookup tables share, so a lookup computes it once.
uint32_t HashDescriptor(std::string_view descriptor);

uint64_t HashBytes(std::span<const uint8_t> bytes, uint64_t seed = 0);
uint64_t HashText(std::string_view text, uint64_t seed = 0);

}  // namespace morula
