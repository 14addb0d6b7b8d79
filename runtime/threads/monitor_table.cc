#include "runtime/threads/monitor_table.h"

#include <sys/mman.h>

#include "runtime/fatal.h"
#include "runtime/heap/heap.h"

namespace morula {
namespace {

constexpr uint32_t kMaxMonitors = 1U << 24;

}  // namespace

void WaiterQueue::Push(Waiter* waiter) {
  waiter->next = nullptr;
  (first_ ? last_->next : first_) = waiter;
  last_ = waiter;
}

Waiter* WaiterQueue::Pop() {
  Waiter* waiter = first_;
  if (waiter) first_ = waiter->next;
  return waiter;
}

void WaiterQueue::Remove(Waiter* waiter) {
  Waiter* previous = nullptr;
  for (Waiter* each = first_; each; previous = each, each = each->next) {
    if (each != waiter) continue;
    (previous ? previous->next : first_) = waiter->next;
    if (last_ == waiter) last_ = previous;
    return;
  }
}

uint32_t MonitorTable::TakeIndex() {
  const std::lock_guard lock(mutex_);
  if (!monitors_) {
    void* memory = mmap(nullptr, kMaxMonitors * sizeof(Monitor), PROT_READ | PROT_WRITE,
                        MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE, -1, 0);
    if (memory == MAP_FAILED) Fatal("there are no addresses left for the table of monitors");
    monitors_ = static_cast<Monitor*>(memory);
  }
  if (free_.empty()) {
    if (count_ == kMaxMonitors) Fatal("more than 16 million monitors are in use");
    free_.push_back(count_++);
  }
  used_.push_back(free_.back());
  free_.pop_back();
  return used_.back();
}

Monitor& MonitorTable::Inflate(Object* object) {
  const uint32_t index = TakeIndex();
  const uint32_t thin = object->lock_word.load(std::memory_order_relaxed);
  auto* monitor = new (&monitors_[index]) Monitor{.state = Monitor::kLocked,
                                                  .owner = thin & lock_word::kOwnerMask,
                                                  .reentries = thin / lock_word::kReentry,
                                                  .object = object};
  object->lock_word.store(lock_word::kInflated | index, std::memory_order_release);
  return *monitor;
}

void MonitorTable::Sweep(const Survivors& survivors) {
  std::erase_if(used_, [&](uint32_t index) {
    Monitor& monitor = monitors_[index];
    if (monitor.sleepers != 0) return false;
    if (survivors.IsAlive(monitor.object)) {
      if (monitor.state != Monitor::kFree) return false;
      monitor.object->lock_word = 0;
    }
    monitor.object = nullptr;
    free_.push_back(index);
    return true;
  });
}

}  // namespace morula
