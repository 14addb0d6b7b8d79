#include "runtime/jdk/processors.h"

#include <sched.h>
#include <unistd.h>

#include <algorithm>

#include "runtime/heap/container_limits.h"

namespace morula {

int AvailableProcessors() {
  cpu_set_t allowed;
  const int count = sched_getaffinity(0, sizeof allowed, &allowed) == 0
                        ? CPU_COUNT(&allowed)
                        : static_cast<int>(sysconf(_SC_NPROCESSORS_ONLN));
  // Libraries ask often, and a quota seldom changes.
  static const size_t quota = ContainerProcessorLimit();
  return static_cast<int>(std::clamp<size_t>(quota, 1, std::max(count, 1)));
}

}  // namespace morula
