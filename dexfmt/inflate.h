// Decompresses deflated data whose size is known.
#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <vector>

namespace morula {

enum class DeflateWrapper : uint8_t { kNone, kZlib };

// Nothing unless `input` inflates to exactly `size` bytes. Memory grows with what really comes
// out, not with what `size` claims.
std::optional<std::vector<uint8_t>> Inflate(std::span<const uint8_t> input, uint64_t size,
                                            DeflateWrapper wrapper);

}  // namespace morula
