// What every thread is doing at one moment, for thread dumps and ThreadMXBean.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "runtime/heap/roots.h"
#include "runtime/threads/thread_control.h"
#include "runtime/tiering.h"

namespace morula {

struct HeldMonitor {
  static constexpr int32_t kUnknownDepth = -1;

  Object* object;
  // The frame that locked it.
  int32_t depth;
};

struct ThreadRecord {
  bool IsParked() const {
    return status == JavaStatus::kParked || status == JavaStatus::kTimedParked;
  }

  Object* peer = nullptr;
  int64_t java_id = 0;
  int32_t tid = 0;
  JavaStatus status = JavaStatus::kNew;
  uint64_t times_blocked = 0;
  uint64_t times_waited = 0;
  // The monitor or park blocker that it is waiting for, and the thread that holds that.
  Object* awaited = nullptr;
  const ThreadRecord* awaited_owner = nullptr;
  // Newest first, without hidden ones.
  std::vector<CodePosition> frames;
  // Those of interpreted frames, and any other for which a thread is waiting.
  std::vector<HeldMonitor> monitors;
  // The locks of java.util.concurrent that it holds and for which a thread is waiting.
  std::vector<Object*> synchronizers;
};

// Lives on the stack, and keeps its objects and methods alive.
class ThreadSnapshot {
 public:
  enum class Frames : uint8_t { kWithout, kWith };

  ThreadSnapshot(Thread* self, Frames frames);

  // The live threads, oldest first.
  std::span<const ThreadRecord> threads() const { return threads_; }
  // Null if no live thread has that Thread.getId.
  const ThreadRecord* Find(int64_t java_id) const;
  // Rings of threads, each of which waits for a lock that the next holds.
  std::vector<std::vector<const ThreadRecord*>> Deadlocks(bool with_synchronizers) const;

 private:
  ThreadRecord Record(Thread* self, const Thread& thread);
  void RecordFrames(Thread* self, const Thread& thread, ThreadRecord& record);
  void FindOwner(Thread* self, std::span<Thread* const> stopped, ThreadRecord& waiter);

  LocalRoots roots_;
  std::vector<ThreadRecord> threads_;
};

// The result of Thread.getId, unless a subclass overrides that.
int64_t JavaIdOf(Thread* self, Object* peer);

// The processor time of a thread of this process, or -1 if it has ended. A `tid` of 0 has used
// none.
enum class CpuClock : uint8_t { kUser, kUserAndSystem };
int64_t CpuNanosOf(int32_t tid, CpuClock clock);

}  // namespace morula
