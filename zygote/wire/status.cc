#include "zygote/wire/status.h"

#include <cstring>

namespace morula {

std::string ZygoteStatus::Encode() const {
  return std::string(reinterpret_cast<const char*>(&figures), sizeof figures) + background + '\0' +
         program;
}

std::optional<ZygoteStatus> ZygoteStatus::Decode(std::string_view bytes) {
  const size_t separator = bytes.find('\0', sizeof(Figures));
  if (separator == std::string_view::npos) return std::nullopt;
  ZygoteStatus status;
  std::memcpy(&status.figures, bytes.data(), sizeof(Figures));
  status.background = bytes.substr(sizeof(Figures), separator - sizeof(Figures));
  status.program = bytes.substr(separator + 1);
  return status;
}

}  // namespace morula
