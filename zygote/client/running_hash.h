// Hashes a sequence of values with XXH3.
#pragma once

#define XXH_INLINE_ALL
#define XXH_NO_STDLIB
#include <xxhash.h>

#include <cstdint>
#include <string_view>

namespace morula {

class RunningHash {
 public:
  [[gnu::noinline]] RunningHash& operator<<(std::string_view text) {
    value_ = XXH3_64bits_withSeed(text.data(), text.size(), value_);
    return *this;
  }
  RunningHash& operator<<(uint64_t number) {
    return *this << std::string_view(reinterpret_cast<const char*>(&number), sizeof number);
  }

  uint64_t value() const { return value_; }

 private:
  uint64_t value_ = 0;
};

}  // namespace morula
