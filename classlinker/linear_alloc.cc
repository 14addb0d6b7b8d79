#include "classlinker/linear_alloc.h"

#include <sys/mman.h>

#include <algorithm>
#include <array>
#include <bit>
#include <cstring>

namespace morula {
namespace {

// Chunks start at one page, for loaders of one class, and double up to this.
constexpr size_t kLargestUsualChunk = size_t{256} << 10;

// Hands out the pages of one range, in chunks whose sizes are powers of two.
class ChunkPool {
 public:
  static ChunkPool& Of(AddressRange range) {
    // Never destroyed: threads may load classes while the process exits.
    static auto* const pools = new std::array{ChunkPool(kMethodRange), ChunkPool(kClassRange),
                                              ChunkPool(kCodeCellRange), ChunkPool(kCounterRange)};
    return *std::ranges::find(*pools, range.end, &ChunkPool::end_);
  }

  // 0 if the range is full.
  uintptr_t Take(size_t size) {
    const std::scoped_lock lock(mutex_);
    std::vector<uintptr_t>& spare = spare_[std::countr_zero(size)];
    if (!spare.empty()) {
      const uintptr_t chunk = spare.back();
      spare.pop_back();
      return chunk;
    }
    if (size > end_ - next_) return 0;
    next_ += size;
    return next_ - size;
  }

  void GiveBack(AddressRange chunk) {
    // A single page is soon wanted again, and a fault costs more than clearing it.
    if (chunk.size() == kPageSize) {
      std::memset(reinterpret_cast<void*>(chunk.begin), 0, kPageSize);
    } else {
      madvise(reinterpret_cast<void*>(chunk.begin), chunk.size(), MADV_DONTNEED);
    }
    const std::scoped_lock lock(mutex_);
    spare_[std::countr_zero(chunk.size())].push_back(chunk.begin);
  }

 private:
  explicit ChunkPool(AddressRange range) : next_(range.begin), end_(range.end) {}

  std::mutex mutex_;
  uintptr_t next_;
  uintptr_t end_;
  std::array<std::vector<uintptr_t>, 32> spare_;
};

}  // namespace

LinearAlloc::~LinearAlloc() {
  for (const AddressRange& chunk : chunks_) ChunkPool::Of(range_).GiveBack(chunk);
}

void* LinearAlloc::Allocate(size_t size, size_t alignment) {
  if (size > range_.size()) return nullptr;
  const std::scoped_lock lock(mutex_);
  uintptr_t start = AlignUp(cursor_, alignment);
  if (start + size > limit_ || limit_ == 0) {
    const size_t usual =
        chunks_.empty() ? kPageSize : std::min(2 * chunks_.back().size(), kLargestUsualChunk);
    const size_t chunk_size = std::max(usual, std::bit_ceil(size));
    start = ChunkPool::Of(range_).Take(chunk_size);
    if (start == 0) return nullptr;
    limit_ = start + chunk_size;
    chunks_.push_back({start, limit_});
  }
  cursor_ = start + size;
  bytes_used_ += size;
  return reinterpret_cast<void*>(start);
}

void LinearAlloc::Freeze() {
  const std::scoped_lock lock(mutex_);
  cursor_ = AlignUp(cursor_, kPageSize);
}

std::vector<AddressRange> LinearAlloc::Chunks() const {
  const std::scoped_lock lock(mutex_);
  return chunks_;
}

}  // namespace morula
