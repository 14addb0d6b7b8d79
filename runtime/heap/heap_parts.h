// The state that the files of this folder share.
#pragma once

#include <atomic>
#include <chrono>
#include <cstdint>
#include <functional>
#include <mutex>
#include <vector>

#include "classlinker/class_loader.h"
#include "runtime/heap/budget.h"
#include "runtime/heap/heap.h"
#include "runtime/heap/root_table.h"
#include "runtime/heap/space.h"
#include "runtime/runtime.h"

namespace morula {

struct HeapParts {
  using Clock = std::chrono::steady_clock;
  // A kept object weighs 1.
  static constexpr size_t kLoaderWeight = 8;
  static constexpr size_t kLeastMortalWeightLimit = 8192;

  Space space;
  Budget budget;
  size_t max_bytes = 0;
  size_t initial_bytes = 0;
  size_t default_max_bytes = 0;
  bool verbose = false;

  // Guards everything but the atomics. Only runnable threads hold it, and never at a safepoint.
  mutable std::mutex mutex;

  std::atomic<uint32_t> stress_interval = 0;
  std::atomic<uint64_t> stress_count = 0;

  // What KeepAlive was given. The first `old_kept_count` are old.
  std::vector<Object*> kept;
  size_t old_kept_count = 0;
  // The loaders that have `kept_objects`, and those objects since the last collection.
  std::vector<ClassLoader*> mortal_loaders;
  std::vector<Object*> young_kept;
  // A measure of those loaders' metadata, which only a full collection frees, and its limit.
  size_t mortal_weight = 0;
  size_t mortal_weight_limit = kLeastMortalWeightLimit;
  std::function<void(const DeadLoaders&)> unload;
  RootTable global_roots;
  RootTable weak_roots;
  std::vector<std::function<void(const Survivors&)>> weak_tables;

  // Cleared references, linked through their `discovered` fields.
  Object* pending_references = nullptr;
  std::atomic<uint32_t> has_pending_references = 0;
  std::function<void()> on_pending_references;

  CollectorStatistics young;
  CollectorStatistics full;
  size_t peak_used_bytes = 0;
  Clock::time_point start = Clock::now();
  Clock::time_point last_pause_end = start;
};

inline HeapParts& PartsOf(const Thread* self) { return self->runtime->heap->parts(); }

// The caller holds the mutex.
HeapStatistics Measure(const HeapParts& parts);

}  // namespace morula
