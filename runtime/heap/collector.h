// The collector: stop-the-world, non-moving, generational mark-region.
//
// Threads bump-allocate in runs of free lines (space.h). A collection marks the live objects and
// the lines that they cover; every other line is free again at once, so nothing is swept and a dead
// object costs nothing.
//
// Marks are sticky. A young collection leaves the earlier ones set, so it stops at old objects and
// traces only the young survivors, which thereby become old. The write barrier's cards lead it to
// the young objects that old ones refer to. A full collection clears the marks first.
//
// Stacks and registers are scanned conservatively, and everything else exactly.
//
// A full collection also unloads classes. A loader that is not permanent lives while its peer does,
// which each of its mirrors refers to; an instance marks its mirror, and a running method its peer.
//
// Invariants:
//  - Between collections, a marked object refers only to marked ones, except from a dirty card.
//  - So an object that a stale word revives is whole: all that it refers to still exists.
//  - Frozen objects keep their marks for ever. Their cards are remembered while they refer to
//    anything that is not frozen, so no collection reads or writes the rest of their pages.
//  - At a safepoint every allocated object has its class, and its length or mirrored class.
#pragma once

#include <cstdint>
#include <functional>
#include <mutex>
#include <span>
#include <string_view>

#include "runtime/heap/heap_parts.h"
#include "runtime/heap/marker.h"

namespace morula {

class Collector {
 public:
  // Stops the world, takes the heap's mutex, and runs `work`. Only the frames of this function's
  // callers are scanned, so that what the collector's own frames happen to cover keeps nothing
  // alive.
  static void Run(Thread* self, const std::function<void(Collector&)>& work);

  // `cause` is for -verbose:gc.
  void Collect(Collection kind, std::string_view cause);
  // Makes every thread's next allocation take the slow path.
  void TakeBuffers();

 private:
  Collector(Thread* self, uintptr_t stack_pointer, std::span<Thread* const> threads)
      : self_(self), stack_pointer_(stack_pointer), threads_(threads), parts_(PartsOf(self)) {}

  static void RunAbove(Thread* self, const std::function<void(Collector&)>& work);

  std::vector<Object*> FindStackRoots(bool only_live) const;
  void MarkRoots(Marker& marker);
  void SweepWeakRoots(const Marker& marker);
  void UnloadClasses(const Marker& marker);
  void Account(Collection kind, std::string_view cause, HeapParts::Clock::time_point start,
               size_t used_before);

  Thread* const self_;
  const uintptr_t stack_pointer_;
  const std::span<Thread* const> threads_;
  HeapParts& parts_;
};

}  // namespace morula
