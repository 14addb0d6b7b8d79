// The part of the structural check that every DEX file gets: its header, map and id tables.
#pragma once

#include <cstdint>
#include <span>

#include "dexfmt/dex_format.h"
#include "dexfmt/result.h"

namespace morula {

// 35 for "dex\n035\0", and 0 when the magic has no such form.
uint32_t DexVersionOf(const DexHeader& header);

// Checks that the header, the map and the fixed-size tables lie within `bytes`, which are aligned
// to four. Returns the number of bytes that the file's offsets may refer to.
Result<uint32_t> CheckDexHeader(std::span<const uint8_t> bytes, uint32_t header_offset);

}  // namespace morula
