// Allocation's slow path: finds the next run, and collects when the budget is spent.
#include <algorithm>
#include <cstring>

#include "runtime/heap/allocation.h"
#include "runtime/heap/collector.h"
#include "runtime/jdk/heap_support.h"

namespace morula {
namespace {

// Zeroing this much leaves it in the first-level cache.
constexpr size_t kBufferSize = size_t{16} << 10;
static_assert(kBufferSize < Space::kLargeObjectSize);
// An object of this size gets a run of its own, and the thread keeps its buffer.
constexpr size_t kOwnRunSize = size_t{2} << 10;
// Smaller holes are used only when the heap would otherwise outgrow its target.
constexpr size_t kWorthwhileHole = 512;
// Under stress, one collection in this many is full.
constexpr uint64_t kFullStressPeriod = 32;

constexpr std::string_view kCause = "Allocation Failure";

// How many ScopedHeapReserves the thread is in.
constinit thread_local int reserve_depth = 0;

struct Request {
  // Whole lines.
  size_t size;
  bool wants_buffer;
};

// Takes no more than `allowed` bytes.
Space::Run Claim(HeapParts& parts, Request request, size_t allowed) {
  if (request.size > allowed) return {};
  Space& space = parts.space;
  if (!request.wants_buffer) return space.Claim(request.size, request.size, space.range().end);

  const size_t most = std::min(kBufferSize, allowed & ~(Space::kLineSize - 1));
  const size_t worthwhile = std::clamp(kWorthwhileHole, request.size, most);
  const uintptr_t target_end = space.active().begin + parts.budget.target_bytes();
  const Space::Run run = space.Claim(worthwhile, most, target_end);
  return run.range.size() != 0 ? run : space.Claim(request.size, most, space.range().end);
}

Space::Run ClaimWithinBudget(HeapParts& parts, Request request) {
  const size_t allowance = parts.budget.allowance(parts.space.old_bytes());
  return Claim(parts, request, allowance - std::min(allowance, parts.space.young_bytes()));
}

// Collects ever harder until the request fits.
Space::Run CollectAndClaim(Collector& collector, HeapParts& parts, Request request) {
  // Another thread may have collected meanwhile.
  Space::Run run = ClaimWithinBudget(parts, request);
  for (const Collection kind : {Collection::kYoung, Collection::kFull, Collection::kLastResort}) {
    if (run.range.size() != 0) break;
    if (kind == Collection::kYoung && parts.budget.WantsFullCollection(parts.space.old_bytes())) {
      continue;
    }
    collector.Collect(kind, kCause);
    const size_t old_bytes = parts.space.old_bytes();
    if (!parts.budget.HasRoom(old_bytes, request.size)) continue;
    run = Claim(parts, request, parts.budget.max_bytes() - old_bytes);
  }
  return run;
}

void CollectUnderStress(Thread* self, HeapParts& parts, uint32_t interval) {
  const uint64_t count = ++parts.stress_count;
  if (count % interval != 0) return;
  const bool full = count / interval % kFullStressPeriod == 0;
  Collector::Run(self, [full](Collector& collector) {
    collector.Collect(full ? Collection::kFull : Collection::kYoung, "Stress");
  });
}

}  // namespace

MayThrow<Object*> AllocateSlow(Thread* self, size_t size) {
  HeapParts& parts = PartsOf(self);
  const uint32_t stress_interval = parts.stress_interval.load(std::memory_order_relaxed);
  if (stress_interval != 0) CollectUnderStress(self, parts, stress_interval);

  const Request request{AlignUp(size, Space::kLineSize),
                        size < kOwnRunSize && stress_interval == 0};
  std::unique_lock lock(parts.mutex);
  Space::Run run = ClaimWithinBudget(parts, request);
  if (run.range.size() == 0 && reserve_depth > 0) run = Claim(parts, request, request.size);
  lock.unlock();
  if (run.range.size() == 0) [[unlikely]] {
    Collector::Run(self,
                   [&](Collector& collector) { run = CollectAndClaim(collector, parts, request); });
    if (run.range.size() == 0) return ThrowOutOfMemory(self, "Java heap space");
  }

  auto* memory = reinterpret_cast<uint8_t*>(run.range.begin);
  std::memset(memory, 0, run.dirty_bytes);
  if (request.wants_buffer) {
    self->alloc_cursor = memory + size;
    self->alloc_limit = memory + run.range.size();
  }
  return reinterpret_cast<Object*>(memory);
}

ScopedHeapReserve::ScopedHeapReserve() { ++reserve_depth; }

ScopedHeapReserve::~ScopedHeapReserve() { --reserve_depth; }

void ReleaseThreadBuffers(Thread* thread) { thread->alloc_cursor = thread->alloc_limit = nullptr; }

}  // namespace morula
