#include "runtime/heap/collector.h"

#include <fmt/core.h>

#include <algorithm>
#include <cstdio>

#include "runtime/heap/card_scan.h"
#include "runtime/heap/stack_roots.h"
#include "runtime/threads/thread_list.h"

namespace morula {

[[gnu::noinline, clang::disable_tail_calls]] void Collector::Run(
    Thread* self, const std::function<void(Collector&)>& work) {
  // Pushes every callee-saved register.
  __builtin_unwind_init();
  RunAbove(self, work);
}

[[gnu::noinline]] void Collector::RunAbove(Thread* self,
                                           const std::function<void(Collector&)>& work) {
  HeapParts& parts = PartsOf(self);
  bool has_news = false;
  {
    const ScopedStop stop(self);
    const std::scoped_lock lock(parts.mutex);
    Collector collector(self, AddressOf(__builtin_frame_address(0)), stop.threads());
    work(collector);
    has_news = parts.pending_references != nullptr && parts.has_pending_references.exchange(1) == 0;
  }
  if (!has_news) return;
  parts.has_pending_references.notify_all();
  if (parts.on_pending_references) parts.on_pending_references();
}

void Collector::TakeBuffers() {
  for (Thread* thread : threads_) ReleaseThreadBuffers(thread);
}

std::vector<Object*> Collector::FindStackRoots(bool only_live) const {
  StackRoots roots(parts_.space, only_live);
  roots.AddRunningThread(*self_, stack_pointer_);
  for (const Thread* thread : threads_) {
    if (thread != self_) roots.AddStoppedThread(*thread);
  }
  std::vector<Object*> objects = roots.FindObjects();
  if (only_live) {
    std::ranges::copy(roots.FindLoaders(parts_.mortal_loaders), std::back_inserter(objects));
  }
  return objects;
}

void Collector::MarkRoots(Marker& marker) {
  for (const Thread* thread : threads_) {
    marker.Mark(thread->exception);
    marker.Mark(thread->peer);
    for (Object* object : thread->local_roots) marker.Mark(object);
  }
  const size_t skipped = marker.IsFullCollection() ? 0 : parts_.old_kept_count;
  for (Object* object : std::span(parts_.kept).subspan(skipped)) marker.Mark(object);
  parts_.old_kept_count = parts_.kept.size();
  if (marker.IsFullCollection()) {
    marker.Consider(parts_.mortal_loaders);
  } else {
    for (Object* object : parts_.young_kept) marker.Mark(object);
  }
  parts_.young_kept.clear();
  for (Object* object : parts_.global_roots.slots()) marker.Mark(object);
  marker.Mark(parts_.pending_references);
}

void Collector::SweepWeakRoots(const Marker& marker) {
  for (Object*& slot : parts_.weak_roots.slots()) {
    if (slot != nullptr && !marker.IsAlive(slot)) slot = nullptr;
  }
  for (const auto& sweep : parts_.weak_tables) sweep(marker);
}

void Collector::UnloadClasses(const Marker& marker) {
  const DeadLoaders dead(marker.unreached_loaders().begin(), marker.unreached_loaders().end());
  std::erase_if(parts_.mortal_loaders, [&](ClassLoader* loader) { return dead.contains(loader); });
  if (!dead.empty() && parts_.unload) parts_.unload(dead);

  parts_.mortal_weight = 0;
  for (const ClassLoader* loader : parts_.mortal_loaders) {
    parts_.mortal_weight += HeapParts::kLoaderWeight + loader->kept_objects.size();
  }
  // A full collection of a large heap is worth its time only for much metadata.
  parts_.mortal_weight_limit = 2 * parts_.mortal_weight + HeapParts::kLeastMortalWeightLimit +
                               parts_.space.old_bytes() / kPageSize;
}

void Collector::Collect(Collection kind, std::string_view cause) {
  const HeapParts::Clock::time_point start = HeapParts::Clock::now();
  const size_t used_before = Measure(parts_).used_bytes;
  const bool full = kind != Collection::kYoung;
  Space& space = parts_.space;

  TakeBuffers();
  const std::vector<Object*> stack_roots = FindStackRoots(full);
  space.BeginCollection(full);
  Marker marker(space, kind);
  ScanCards(space, marker);
  for (Object* object : stack_roots) marker.Mark(object);
  MarkRoots(marker);
  marker.Drain();
  marker.ProcessReferences(parts_.pending_references);
  SweepWeakRoots(marker);
  space.EndCollection(full);
  if (full) UnloadClasses(marker);
  Account(kind, cause, start, used_before);
}

void Collector::Account(Collection kind, std::string_view cause, HeapParts::Clock::time_point start,
                        size_t used_before) {
  const bool full = kind != Collection::kYoung;
  const size_t old_bytes = parts_.space.old_bytes();
  if (full) {
    parts_.budget.AfterFullCollection(old_bytes);
    // The margin keeps a heap of steady size from giving pages back and faulting them in again.
    parts_.space.Trim(2 * parts_.budget.target_bytes());
  }
  const HeapParts::Clock::time_point end = HeapParts::Clock::now();
  const std::chrono::nanoseconds pause = end - start;
  if (!full) parts_.budget.AfterYoungCollection(old_bytes, pause, start - parts_.last_pause_end);
  parts_.last_pause_end = end;
  parts_.peak_used_bytes = std::max(parts_.peak_used_bytes, used_before);

  if (parts_.verbose) {
    const HeapStatistics now = Measure(parts_);
    fmt::print("[{:.3f}s][info][gc] GC({}) Pause {} ({}) {}M->{}M({}M) {:.3f}ms\n",
               std::chrono::duration<double>(end - parts_.start).count(),
               now.young.count + now.full.count, full ? "Full" : "Young", cause, used_before >> 20,
               now.used_bytes >> 20, now.committed_bytes >> 20,
               std::chrono::duration<double, std::milli>(pause).count());
    std::fflush(stdout);
  }
  CollectorStatistics& statistics = full ? parts_.full : parts_.young;
  ++statistics.count;
  statistics.total_nanos += pause.count();
  statistics.longest_nanos = std::max<uint64_t>(statistics.longest_nanos, pause.count());
}

}  // namespace morula
