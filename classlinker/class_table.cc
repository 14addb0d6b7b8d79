#include "classlinker/class_table.h"

#include <span>

#include "classlinker/class.h"

namespace morula {
namespace {

constexpr uint64_t kEmpty = 0;
// Its class is null, so it matches nothing.
constexpr uint64_t kTombstone = uint64_t{1} << 32;
constexpr uint32_t kFirstCapacity = 16;

uint32_t HashIn(uint64_t slot) { return static_cast<uint32_t>(slot >> 32); }
Class* ClassIn(uint64_t slot) { return LowPtr<Class>::FromBits(static_cast<uint32_t>(slot)); }
uint64_t SlotOf(const Class* klass) {
  return uint64_t{klass->descriptor_hash} << 32 | LowPtr(klass).bits();
}

}  // namespace

struct ClassTable::Slots {
  Slots* older;
  uint32_t mask;
  // With tombstones. At most half the capacity, so every probe ends.
  uint32_t used;

  std::span<std::atomic<uint64_t>> all() {
    return {reinterpret_cast<std::atomic<uint64_t>*>(this + 1), mask + size_t{1}};
  }

  // The first slot on the probe sequence of `hash` that holds `value`, or else is empty.
  std::atomic<uint64_t>& Seek(uint32_t hash, uint64_t value) {
    for (uint32_t i = hash;; ++i) {
      const uint64_t slot = all()[i & mask].load(std::memory_order_relaxed);
      if (slot == value || slot == kEmpty) return all()[i & mask];
    }
  }

  void Add(uint64_t slot) {
    Seek(HashIn(slot), kEmpty).store(slot, std::memory_order_release);
    ++used;
  }
};

Class* ClassTable::Lookup(std::string_view descriptor, uint32_t hash) const {
  for (Slots* slots = newest_.load(std::memory_order_acquire); slots; slots = slots->older) {
    for (uint32_t i = hash;; ++i) {
      const uint64_t slot = slots->all()[i & slots->mask].load(std::memory_order_acquire);
      if (slot == kEmpty) break;
      if (HashIn(slot) != hash) continue;
      Class* klass = ClassIn(slot);
      if (klass && klass->descriptor() == descriptor) return klass;
    }
  }
  return nullptr;
}

ClassTable::Slots* ClassTable::NewSlots(uint32_t capacity, Slots* older) {
  void* memory = arena_.Allocate(sizeof(Slots) + sizeof(uint64_t) * capacity, alignof(Slots));
  return memory ? new (memory) Slots{older, capacity - 1, 0} : nullptr;
}

bool ClassTable::Insert(Class* klass) {
  Slots* slots = newest_.load(std::memory_order_relaxed);
  if (!slots || newest_is_frozen_) {
    slots = NewSlots(kFirstCapacity, slots);
    if (!slots) return false;
  } else if (slots->used > slots->mask / 2) {
    Slots* larger = NewSlots(4 * (slots->mask + 1), slots->older);
    if (!larger) return false;
    for (const uint64_t slot : slots->all()) {
      if (ClassIn(slot)) larger->Add(slot);
    }
    slots = larger;
  }
  slots->Add(SlotOf(klass));
  newest_is_frozen_ = false;
  newest_.store(slots, std::memory_order_release);
  return true;
}

void ClassTable::Remove(const Class* klass) {
  for (Slots* slots = newest_.load(std::memory_order_relaxed); slots; slots = slots->older) {
    std::atomic<uint64_t>& slot = slots->Seek(klass->descriptor_hash, SlotOf(klass));
    if (slot != kEmpty) slot.store(kTombstone, std::memory_order_release);
  }
}

void ClassTable::Freeze() { newest_is_frozen_ = true; }

std::vector<Class*> ClassTable::Classes() const {
  std::vector<Class*> classes;
  for (Slots* slots = newest_; slots; slots = slots->older) {
    for (const uint64_t slot : slots->all()) {
      if (ClassIn(slot)) classes.push_back(ClassIn(slot));
    }
  }
  return classes;
}

ClassTable::Statistics ClassTable::Measure() const {
  Statistics statistics;
  for (Slots* slots = newest_; slots; slots = slots->older) {
    statistics.capacity += slots->all().size();
    for (uint32_t i = 0; i <= slots->mask; ++i) {
      const uint64_t slot = slots->all()[i];
      if (!ClassIn(slot)) continue;
      const uint32_t distance = (i - HashIn(slot)) & slots->mask;
      if (distance >= statistics.probe_lengths.size())
        statistics.probe_lengths.resize(distance + 1);
      ++statistics.probe_lengths[distance];
      ++statistics.size;
    }
  }
  return statistics;
}

}  // namespace morula
