#include "dexfmt/host_limits.h"

#include <fcntl.h>
#include <sched.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <charconv>
#include <cstdint>
#include <limits>

namespace morula {
namespace {

constexpr size_t kUnlimited = std::numeric_limits<size_t>::max();

// The first two numbers of the file. "max", -1 and a missing file all mean no limit.
std::array<size_t, 2> ReadLimits(const char* path) {
  std::array<size_t, 2> limits{kUnlimited, kUnlimited};
  const int file = open(path, O_RDONLY | O_CLOEXEC);
  if (file < 0) return limits;
  char text[64];
  const char* end = text + std::max<ssize_t>(read(file, text, sizeof text), 0);
  close(file);
  const auto [after, error] = std::from_chars(text, end, limits[0]);
  if (error == std::errc() && after != end) std::from_chars(after + 1, end, limits[1]);
  return limits;
}

// The CPU quota, rounded up to whole processors.
size_t ContainerProcessorLimit() {
  auto [quota, period] = ReadLimits("/sys/fs/cgroup/cpu.max");
  if (quota == kUnlimited) {
    quota = ReadLimits("/sys/fs/cgroup/cpu/cpu.cfs_quota_us")[0];
    if (quota != kUnlimited) period = ReadLimits("/sys/fs/cgroup/cpu/cpu.cfs_period_us")[0];
  }
  return period == kUnlimited || period == 0 ? kUnlimited : (quota + period - 1) / period;
}

}  // namespace

size_t ContainerMemoryLimit() {
  return std::min(ReadLimits("/sys/fs/cgroup/memory.max")[0],
                  ReadLimits("/sys/fs/cgroup/memory/memory.limit_in_bytes")[0]);
}

unsigned AvailableProcessors() {
  cpu_set_t allowed;
  const int64_t count = sched_getaffinity(0, sizeof allowed, &allowed) == 0
                            ? CPU_COUNT(&allowed)
                            : sysconf(_SC_NPROCESSORS_ONLN);
  // Libraries ask often, and a quota seldom changes.
  static const size_t quota = ContainerProcessorLimit();
  return std::clamp<size_t>(quota, 1, std::max<int64_t>(count, 1));
}

}  // namespace morula
