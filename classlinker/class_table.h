// A loader's classes by descriptor.
//
// Open addressing with linear probing. A slot is one 64-bit word, the descriptor's hash above the
// class's address, so a probe touches a class only when the whole hash matches.
//
// Readers take no lock. That is safe because a slot is written with a single release store, a
// removal leaves a tombstone, and growth publishes a new array while the old one stays in the
// arena. A reader that races with a writer may miss, so the writer's lock decides who defines a
// class.
//
// Freezing closes the current array for good. Later classes go to a fresh one, so a forked child
// never writes to the zygote's.
#pragma once

#include <atomic>
#include <cstdint>
#include <string_view>
#include <vector>

#include "classlinker/linear_alloc.h"

namespace morula {

struct Class;

class ClassTable {
 public:
  struct Statistics {
    size_t size = 0;
    size_t capacity = 0;
    // probe_lengths[n] classes are found by looking at n + 1 slots of their array.
    std::vector<size_t> probe_lengths;
  };

  explicit ClassTable(LinearAlloc& arena) : arena_(arena) {}

  Class* Lookup(std::string_view descriptor, uint32_t hash) const;

  // The rest need the loader's lock.
  // False if the arena is full. The descriptor must not be in the table.
  [[nodiscard]] bool Insert(Class* klass);
  void Remove(const Class* klass);
  void Freeze();
  std::vector<Class*> Classes() const;
  Statistics Measure() const;

 private:
  struct Slots;

  Slots* NewSlots(uint32_t capacity, Slots* older);

  LinearAlloc& arena_;
  // The newest array, which links to the frozen ones.
  std::atomic<Slots*> newest_ = nullptr;
  bool newest_is_frozen_ = false;
};

}  // namespace morula
