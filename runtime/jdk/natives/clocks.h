// The two clocks that Java code and the JDK's C libraries read.
#pragma once

#include <chrono>
#include <cstdint>

namespace morula {

// System.nanoTime.
inline int64_t MonotonicNanos() {
  return std::chrono::steady_clock::now().time_since_epoch() / std::chrono::nanoseconds(1);
}

inline int64_t EpochNanos() {
  return std::chrono::system_clock::now().time_since_epoch() / std::chrono::nanoseconds(1);
}

// System.currentTimeMillis.
inline int64_t EpochMillis() { return EpochNanos() / 1'000'000; }

}  // namespace morula
