#include "dexfmt/shared_bytes.h"

namespace morula {

SharedBytes::SharedBytes(std::vector<uint8_t> buffer) {
  auto owner = std::make_shared<const std::vector<uint8_t>>(std::move(buffer));
  bytes_ = *owner;
  owner_ = std::move(owner);
}

SharedBytes SharedBytes::CopyOf(std::span<const uint8_t> bytes) {
  return SharedBytes(std::vector<uint8_t>(bytes.begin(), bytes.end()));
}

}  // namespace morula
