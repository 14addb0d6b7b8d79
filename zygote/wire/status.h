// A zygote's answer to a status request.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

namespace morula {

struct ZygoteStatus {
  struct Figures {
    uint64_t pid = 0;
    uint64_t uptime_seconds = 0;
    uint64_t idle_millis = 0;
    uint64_t launches = 0;
    uint64_t refusals = 0;
    uint64_t running = 0;
    uint64_t pooled = 0;
    uint64_t loaded_classes = 0;
    uint64_t initialized_classes = 0;
    uint64_t compiled_methods = 0;
    // How many zygotes it is the successor of.
    uint64_t generation = 0;
    // morula-launch finds it by its key, and it makes way for newer ones.
    uint64_t automatic = 0;
  };

  std::string Encode() const;
  static std::optional<ZygoteStatus> Decode(std::string_view bytes);

  Figures figures;
  // "off", "idle", "waiting", "compiling" or "preloading".
  std::string background;
  // Its class path or main module.
  std::string program;
};

}  // namespace morula
