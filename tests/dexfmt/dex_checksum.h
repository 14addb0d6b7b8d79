// Lets a changed DEX file get past its checksum, to the checks behind it.
#pragma once

#include <zlib.h>

#include <cstddef>
#include <cstring>
#include <vector>

#include "dexfmt/dex_file.h"

namespace morula {

inline std::vector<uint8_t> WithDexChecksum(std::vector<uint8_t> bytes) {
  constexpr size_t kStart = offsetof(DexHeader, signature);
  if (bytes.size() < sizeof(DexHeader)) return bytes;
  const size_t size = LoadUnaligned<DexHeader>(bytes.data()).file_size;
  if (size < kStart || size > bytes.size()) return bytes;
  const auto checksum = static_cast<uint32_t>(adler32_z(1, bytes.data() + kStart, size - kStart));
  std::memcpy(&bytes[offsetof(DexHeader, checksum)], &checksum, sizeof checksum);
  return bytes;
}

}  // namespace morula
