// The garbage-collected heap, as the rest of the runtime controls it. allocation.h makes objects,
// roots.h keeps them alive, and collector.h describes the algorithm.
#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <memory>

#include "classlinker/class_loader.h"
#include "classlinker/low_memory.h"
#include "dexfmt/result.h"
#include "runtime/threads/thread.h"

namespace morula {

struct HeapParts;
struct JavaOptions;

enum class Collection : uint8_t {
  // Frees only objects allocated since the last collection.
  kYoung,
  kFull,
  // Full, and clears every soft reference that it may.
  kLastResort,
};

// What a collection has found, for tables that refer to objects weakly.
class Survivors {
 public:
  virtual bool IsAlive(const Object* object) const = 0;
  // False if every object that survived the previous collection is still alive.
  virtual bool IsFullCollection() const = 0;

 protected:
  ~Survivors() = default;
};

struct CollectorStatistics {
  uint64_t count = 0;
  uint64_t total_nanos = 0;
  uint64_t longest_nanos = 0;
};

struct HeapStatistics {
  // What Runtime.maxMemory, Runtime.totalMemory and their difference from freeMemory say.
  size_t max_bytes = 0;
  size_t committed_bytes = 0;
  size_t used_bytes = 0;
  size_t initial_bytes = 0;
  size_t peak_used_bytes = 0;
  CollectorStatistics young;
  CollectorStatistics full;
};

class Heap {
 public:
  // Reserves the heap's addresses, from `base` or, if that is 0, from the usual place.
  // ReserveLowMemory must have succeeded. `runtime` must have its options; its threads are first
  // needed by an allocation.
  static Result<std::unique_ptr<Heap>> Create(Runtime& runtime, uintptr_t base = 0);
  ~Heap();

  void Collect(Thread* self, Collection kind);

  // Collects, and makes every survivor immortal. From then on no collection writes to their pages,
  // and allocation goes on in fresh ones.
  void Freeze(Thread* self);
  // In a forked child, before it allocates: adopts the options' -Xmx, -Xms and -verbose:gc.
  void AfterFork(const JavaOptions& options);

  // Collects at every `interval`th allocation; 0 turns that off.
  void SetStressInterval(Thread* self, uint32_t interval);

  // `sweep` runs in each collection, with the world stopped, to drop its table's dead objects. It
  // must not allocate objects, or take a lock that a thread may hold at a safepoint.
  void AddWeakTable(std::function<void(const Survivors&)> sweep);

  // `unload` runs last in a full collection, under the same rules, if any loader has died.
  void OnDeadLoaders(std::function<void(const DeadLoaders&)> unload);

  // The references that collections have cleared or found ready for finalization, linked as the
  // JDK's Reference Handler expects.
  bool HasPendingReferences() const;
  void AwaitPendingReferences(Thread* self) const;
  Object* TakePendingReferences();
  // `listener` runs on the collecting thread, after the pause, when the list stops being empty. It
  // must not allocate objects or reach a safepoint. Set it before there is a second thread.
  void OnPendingReferences(std::function<void()> listener);

  HeapStatistics Statistics() const;
  // Every address that an object may have.
  AddressRange range() const;

  // For the files of this folder.
  HeapParts& parts() const { return *parts_; }

 private:
  explicit Heap(std::unique_ptr<HeapParts> parts);

  std::unique_ptr<HeapParts> parts_;
};

}  // namespace morula
