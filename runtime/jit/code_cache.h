// The memory for the JIT's code, with its slots near enough for 32-bit offsets.
#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>
#include <span>

#include "dexfmt/result.h"

namespace morula {

class CodeCache {
 public:
  static Result<std::unique_ptr<CodeCache>> Reserve();
  ~CodeCache();

  std::span<uint32_t> slots() const {
    return {reinterpret_cast<uint32_t*>(memory_), kSlotBytes / sizeof(uint32_t)};
  }
  size_t bytes_free() const { return kTotalBytes - used_; }
  // Writable and executable, at ascending addresses. The caller has checked `bytes_free`.
  uint8_t* Allocate(size_t size, size_t alignment);

 private:
  static constexpr size_t kSlotBytes = size_t{16} << 20;
  static constexpr size_t kTotalBytes = size_t{512} << 20;

  explicit CodeCache(uint8_t* memory) : memory_(memory) {}

  uint8_t* memory_;
  size_t used_ = kSlotBytes;
};

}  // namespace morula
