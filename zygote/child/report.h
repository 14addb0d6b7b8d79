// What a child tells its zygote, on a socket that all children share until their programs start.
#pragma once

#include <cstdint>

namespace morula {

struct ChildReport {
  enum class Kind : uint32_t {
    // The child has left the pool with the connection that it passes.
    kTaken,
    // The zygote is to serve the connection that it passes.
    kHandedOver,
    kRefused,
    // The zygote's files have changed.
    kOutdated,
  };

  Kind kind;
  int32_t pid;
};

}  // namespace morula
