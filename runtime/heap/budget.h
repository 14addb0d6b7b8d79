// Decides how much may be allocated before the next collection, and which kind that will be.
#pragma once

#include <chrono>
#include <cstddef>

namespace morula {

// A quarter of the machine's memory, or of the container's.
size_t DefaultMaxHeapBytes();

// All sizes leave out frozen objects.
class Budget {
 public:
  Budget(size_t max_bytes, size_t initial_bytes);

  size_t max_bytes() const { return max_bytes_; }
  // How many young bytes there may be.
  size_t allowance(size_t old_bytes) const;
  // The size that the heap is meant to stay within until the next full collection.
  size_t target_bytes() const;
  bool WantsFullCollection(size_t old_bytes) const { return old_bytes >= full_threshold_; }
  // False if so little would be left that the program would do nothing but collect.
  bool HasRoom(size_t old_bytes, size_t request) const;

  // `interval` is the time for which the program ran before the pause.
  void AfterYoungCollection(size_t old_bytes, std::chrono::nanoseconds pause,
                            std::chrono::nanoseconds interval);
  void AfterFullCollection(size_t old_bytes);

 private:
  size_t max_bytes_;
  size_t initial_bytes_;
  size_t nursery_bytes_;
  size_t full_threshold_ = 0;
};

}  // namespace morula
