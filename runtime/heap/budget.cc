#include "runtime/heap/budget.h"

#include <unistd.h>

#include <algorithm>

#include "classlinker/low_memory.h"
#include "dexfmt/host_limits.h"

namespace morula {
namespace {

// Small enough to stay in the last-level cache.
constexpr size_t kFirstNursery = size_t{12} << 20;
constexpr size_t kLargestUsualNursery = size_t{64} << 20;
constexpr size_t kFirstFullThreshold = size_t{32} << 20;
// The nursery grows while pauses take more than one part in this many.
constexpr int kPauseShare = 25;

}  // namespace

size_t DefaultMaxHeapBytes() {
  constexpr size_t kLeast = size_t{128} << 20;
  const size_t memory =
      std::min(static_cast<size_t>(sysconf(_SC_PHYS_PAGES)) * kPageSize, ContainerMemoryLimit());
  return AlignUp(std::max(memory / 4, std::min(memory / 2, kLeast)), size_t{2} << 20);
}

Budget::Budget(size_t max_bytes, size_t initial_bytes)
    : max_bytes_(max_bytes),
      initial_bytes_(std::min(initial_bytes, max_bytes)),
      nursery_bytes_(std::min(kFirstNursery, max_bytes / 3)) {
  AfterFullCollection(0);
}

size_t Budget::allowance(size_t old_bytes) const {
  return std::min(nursery_bytes_, max_bytes_ - std::min(old_bytes, max_bytes_));
}

size_t Budget::target_bytes() const {
  return std::min(full_threshold_ + nursery_bytes_, max_bytes_);
}

bool Budget::HasRoom(size_t old_bytes, size_t request) const {
  return old_bytes + request + max_bytes_ / 64 <= max_bytes_;
}

void Budget::AfterYoungCollection(size_t old_bytes, std::chrono::nanoseconds pause,
                                  std::chrono::nanoseconds interval) {
  if (pause * kPauseShare <= interval) return;
  const size_t largest = std::min(std::max(kLargestUsualNursery, old_bytes / 4), max_bytes_ / 3);
  nursery_bytes_ = std::max(nursery_bytes_, std::min(2 * nursery_bytes_, largest));
}

void Budget::AfterFullCollection(size_t old_bytes) {
  const size_t wanted = std::max({2 * old_bytes, kFirstFullThreshold, initial_bytes_ / 3 * 2});
  const size_t free_bytes = max_bytes_ - std::min(old_bytes, max_bytes_);
  full_threshold_ = std::min(wanted, old_bytes + free_bytes / 4 * 3);
}

}  // namespace morula
