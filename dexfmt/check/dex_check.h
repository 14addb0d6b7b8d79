// The structural check of a DEX file from outside: its checksum, and every offset, size, index,
// order and encoding that a reader can reach. It takes time in proportion to the file's size.
//
// Instructions are left to instruction_check.h, which the verifier runs a class at a time: as on
// Android, junk in a class that is never used does not spoil the file.
#pragma once

#include <cstdint>

#include "dexfmt/dex_file.h"
#include "dexfmt/result.h"

namespace morula {

// Of arrays and annotations within each other.
inline constexpr uint32_t kMaxValueNesting = 256;
// In bytes, of a descriptor or a member's name.
inline constexpr uint32_t kMaxNameLength = 0x10100;

// The header has passed CheckDexHeader. The message does not name the file.
Result<> CheckDexStructure(const DexFile& dex);

}  // namespace morula
