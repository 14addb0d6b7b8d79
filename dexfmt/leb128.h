// Unchecked readers of LEB128 numbers, for bytes that have passed the structural check.
#pragma once

#include <cstdint>

namespace morula {

inline uint32_t ReadUleb128(const uint8_t*& cursor) {
  uint32_t byte = *cursor++;
  uint32_t result = byte & 0x7f;
  for (unsigned shift = 7; byte >= 0x80 && shift < 35; shift += 7) {
    byte = *cursor++;
    result |= (byte & 0x7f) << shift;
  }
  return result;
}

// The encoding of "an index or none": the value plus one.
inline uint32_t ReadUleb128P1(const uint8_t*& cursor) { return ReadUleb128(cursor) - 1; }

inline int32_t ReadSleb128(const uint8_t*& cursor) {
  const uint8_t* start = cursor;
  const uint32_t bits = ReadUleb128(cursor);
  const auto length = static_cast<unsigned>(cursor - start);
  const unsigned unused = length < 5 ? 32 - (7 * length) : 0;
  return static_cast<int32_t>(bits << unused) >> unused;
}

}  // namespace morula
