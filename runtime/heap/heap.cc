#include "runtime/heap/heap.h"

#include <algorithm>
#include <utility>

#include "runtime/heap/card_scan.h"
#include "runtime/heap/collector.h"
#include "runtime/heap/heap_parts.h"
#include "runtime/options/java_options.h"

namespace morula {
namespace {

// What is left to a program whose -Xmx the frozen objects would use up.
constexpr size_t kLeastBudget = size_t{2} << 20;

size_t WantedMaxBytes(const JavaOptions& options, size_t default_max_bytes) {
  return options.max_heap_bytes != 0 ? options.max_heap_bytes
                                     : std::max(default_max_bytes, options.initial_heap_bytes);
}

// Frozen objects are shared with the zygote, and most of them a fresh process would not have, so
// they do not count against -Xmx.
void AdoptOptions(HeapParts& parts, const JavaOptions& options) {
  const size_t room = parts.space.range().end - parts.space.frozen().end;
  parts.max_bytes =
      std::min(std::max(WantedMaxBytes(options, parts.default_max_bytes), kLeastBudget), room);
  parts.initial_bytes = std::min(options.initial_heap_bytes, parts.max_bytes);
  parts.budget = Budget(parts.max_bytes, parts.initial_bytes);
  parts.verbose = options.verbose_gc;
}

}  // namespace

HeapStatistics Measure(const HeapParts& parts) {
  const size_t used = parts.space.old_bytes() + parts.space.young_bytes();
  const size_t committed = std::max({used, parts.budget.target_bytes(), parts.initial_bytes});
  return {.max_bytes = parts.max_bytes,
          .committed_bytes = committed,
          .used_bytes = used,
          .initial_bytes = parts.initial_bytes,
          .peak_used_bytes = std::max(parts.peak_used_bytes, used),
          .young = parts.young,
          .full = parts.full};
}

Result<std::unique_ptr<Heap>> Heap::Create(Runtime& runtime, uintptr_t base) {
  const size_t default_max_bytes = DefaultMaxHeapBytes();
  const size_t max_bytes = WantedMaxBytes(*runtime.options, default_max_bytes);
  Result<Space> space = Space::Create(base, max_bytes);
  if (!space) return Fail(space.error());
  std::unique_ptr<HeapParts> parts(new HeapParts{.space = std::move(*space),
                                                 .budget = Budget(max_bytes, 0),
                                                 .default_max_bytes = default_max_bytes});
  AdoptOptions(*parts, *runtime.options);
  return std::unique_ptr<Heap>(new Heap(std::move(parts)));
}

Heap::Heap(std::unique_ptr<HeapParts> parts) : parts_(std::move(parts)) {}

Heap::~Heap() { ClearCards(parts_->space.occupied()); }

void Heap::Collect(Thread* self, Collection kind) {
  Collector::Run(self, [kind](Collector& collector) { collector.Collect(kind, "System.gc()"); });
}

void Heap::Freeze(Thread* self) {
  Collector::Run(self, [this](Collector& collector) {
    collector.Collect(Collection::kFull, "Freeze");
    ClearCards(parts_->space.occupied());
    parts_->space.Freeze();
    parts_->budget.AfterFullCollection(0);
    for (ClassLoader* loader : std::exchange(parts_->mortal_loaders, {})) {
      loader->MakePermanent();
      loader->kept_objects.clear();
    }
    parts_->kept.clear();
    parts_->old_kept_count = 0;
  });
}

void Heap::AfterFork(const JavaOptions& options) {
  AdoptOptions(*parts_, options);
  parts_->young = parts_->full = {};
  parts_->peak_used_bytes = 0;
  parts_->start = parts_->last_pause_end = HeapParts::Clock::now();
}

void Heap::SetStressInterval(Thread* self, uint32_t interval) {
  if (parts_->stress_interval.exchange(interval) == interval) return;
  Collector::Run(self, &Collector::TakeBuffers);
}

void Heap::AddWeakTable(std::function<void(const Survivors&)> sweep) {
  const std::scoped_lock lock(parts_->mutex);
  parts_->weak_tables.push_back(std::move(sweep));
}

void Heap::OnDeadLoaders(std::function<void(const DeadLoaders&)> unload) {
  parts_->unload = std::move(unload);
}

bool Heap::HasPendingReferences() const { return parts_->has_pending_references != 0; }

void Heap::AwaitPendingReferences(Thread* self) const {
  const ScopedSafe safe(self);
  parts_->has_pending_references.wait(0);
}

Object* Heap::TakePendingReferences() {
  const std::scoped_lock lock(parts_->mutex);
  parts_->has_pending_references = 0;
  return std::exchange(parts_->pending_references, nullptr);
}

void Heap::OnPendingReferences(std::function<void()> listener) {
  parts_->on_pending_references = std::move(listener);
}

HeapStatistics Heap::Statistics() const {
  const std::scoped_lock lock(parts_->mutex);
  return Measure(*parts_);
}

AddressRange Heap::range() const { return parts_->space.range(); }

}  // namespace morula
