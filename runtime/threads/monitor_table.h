// Lock words, and the records of the monitors that have outgrown theirs.
//
// A thin word holds its owner's id and how often that has entered again. A lock is inflated when a
// thread has to wait for it or in it; the word then holds the index of a Monitor. Each collection
// deflates the monitors that nobody uses.
#pragma once

#include <atomic>
#include <cstdint>
#include <mutex>
#include <vector>

#include "runtime/threads/thread_control.h"

namespace morula {

class Survivors;

namespace lock_word {
inline constexpr uint32_t kReentry = 1U << 22;
inline constexpr uint32_t kOwnerMask = kReentry - 1;
inline constexpr uint32_t kInflated = 1U << 31;
}  // namespace lock_word

// A thread in Object.wait. It lies on that thread's stack.
struct Waiter {
  ThreadControl* thread;
  Waiter* next = nullptr;
  bool notified = false;
};

class WaiterQueue {
 public:
  void Push(Waiter* waiter);
  // Null if it is empty.
  Waiter* Pop();
  // Does nothing if the waiter is not there.
  void Remove(Waiter* waiter);

 private:
  Waiter* first_ = nullptr;
  Waiter* last_ = nullptr;
};

struct alignas(64) Monitor {
  enum : uint32_t { kFree, kLocked, kContended };

  std::atomic<uint32_t> state = kFree;
  // Threads that have become safe to wait for it or in it.
  std::atomic<uint32_t> sleepers = 0;
  // A thread's id, or 0. The owner alone touches what follows.
  std::atomic<uint32_t> owner = 0;
  uint32_t reentries = 0;
  WaiterQueue waiting;
  // Notified threads, woken one at each exit: they could do nothing earlier.
  WaiterQueue notified;
  // Null while the record is unused.
  Object* object = nullptr;
};

class MonitorTable {
 public:
  Monitor& At(uint32_t inflated_word) const {
    return monitors_[inflated_word & ~lock_word::kInflated];
  }

  // `object` is locked thinly, by the caller or by a thread that is stopped.
  Monitor& Inflate(Object* object);

  // With the world stopped.
  void Sweep(const Survivors& survivors);

 private:
  uint32_t TakeIndex();

  std::mutex mutex_;
  Monitor* monitors_ = nullptr;
  uint32_t count_ = 0;
  std::vector<uint32_t> used_;
  std::vector<uint32_t> free_;
};

}  // namespace morula
