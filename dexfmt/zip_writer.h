// Writes a zip file in memory. The same entries always give the same bytes.
#pragma once

#include <cstdint>
#include <span>
#include <string_view>
#include <vector>

#include "dexfmt/result.h"

namespace morula {

class ZipWriter {
 public:
  enum class Compression : uint8_t {
    kDeflate,  // Unless that saves nothing.
    kStore,    // Aligned to four bytes, so that a DEX file can be used where it lies.
  };

  // Fails when the name passes 65,535 bytes or the archive 4 GiB.
  Result<> Add(std::string_view name, std::span<const uint8_t> contents,
               Compression compression = Compression::kDeflate);
  std::vector<uint8_t> Finish() &&;

 private:
  std::vector<uint8_t> bytes_;
  std::vector<uint8_t> directory_;
  uint64_t entry_count_ = 0;
};

}  // namespace morula
