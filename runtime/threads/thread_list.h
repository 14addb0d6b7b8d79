// The threads of one virtual machine: attaching and starting them, and stopping them at safepoints.
#pragma once

#include <atomic>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <mutex>
#include <span>
#include <vector>

#include "dexfmt/result.h"
#include "runtime/threads/thread.h"

namespace morula {

class MonitorTable;

class ThreadList {
 public:
  using Body = std::function<void(Thread* self)>;

  // `runtime` must have its options, and have its heap before a thread allocates.
  explicit ThreadList(Runtime& runtime);
  ~ThreadList();

  // Runs `body` on the calling native thread, attached and runnable, on a stack of our own that
  // suits -Xss. This is how the main thread runs: it creates no thread, and `body` may fork.
  Result<> RunAttached(const Body& body);
  // Attaches the calling native thread on the stack that it has. It is runnable and has no peer.
  Result<Thread*> Attach(bool daemon);
  // Undoes Attach. The thread must be runnable, and is deleted.
  void Detach(Thread* self);

  // A listed thread that has no native thread yet. A `stack_bytes` of 0 takes -Xss.
  Result<Thread*> Create(Object* peer, bool daemon, size_t stack_bytes, Body body);
  // Gives a created thread its native thread, which runs the body and detaches. Later calls do
  // nothing. It takes no lock of the runtime's, and may be called in either state.
  Result<> Launch(Thread* thread);
  // In place of Launch, for a thread that has no work until a collection finds references.
  void Defer(Thread* thread);
  // Launches those threads, unless launches are being queued.
  void LaunchDeferred();
  // Deletes a created thread whose launch failed.
  void Discard(Thread* self, Thread* thread);

  // Waits until `self` is the only thread that is not a daemon.
  void AwaitNonDaemonThreads(Thread* self);

  // For a zygote: from now on Launch only queues, so that the process keeps its single thread.
  void QueueLaunches();
  // In the forked child, once runtime.options are the child's: adopts -Xss, and launches whatever
  // was queued.
  void AfterFork(Thread* self);

  // Calls `visit` for each thread; none comes or goes meanwhile. It must not block or allocate.
  void ForEach(const std::function<void(Thread&)>& visit) const;

  struct Counts {
    uint32_t live = 0;
    uint32_t daemons = 0;
    uint32_t peak = 0;
    uint64_t started = 0;
  };
  Counts counts() const;
  void ResetPeak();

  MonitorTable& monitors() const { return *monitors_; }

 private:
  friend class ScopedStop;

  static void* RunLaunched(void* thread);

  void LockStops(Thread* self);
  Result<Thread*> Add(Object* peer, bool daemon, size_t stack_bytes);
  void Remove(Thread* self, Thread* thread);
  void RunOn(Thread* self, AddressRange stacks, size_t frame_bytes, const Body& body);
  size_t JavaStackBytes(size_t requested) const;

  Runtime& runtime_;
  MonitorTable* const monitors_;
  std::atomic<bool> queues_launches_ = false;
  std::atomic<bool> has_deferred_ = false;
  // Rises whenever a thread leaves.
  std::atomic<uint32_t> departures_ = 0;

  // Held, from the safe state on, by whoever stops other threads, or adds or removes one.
  std::mutex stop_mutex_;
  // Guards what follows. It is never held at a safepoint, and changing `threads_` takes both.
  mutable std::mutex mutex_;
  // Indexed by thread id, with null for an id that is free. Id 0 is never used.
  std::vector<Thread*> threads_{nullptr};
  // Of threads that have left, each with its id.
  std::vector<ThreadControl*> unused_;
  Counts counts_;
};

// Holds other threads in the safe state until the end of the scope. The caller is runnable, and
// meanwhile must not allocate objects, run Java code, or use the ThreadList. Entering the scope is
// a safepoint.
class ScopedStop {
 public:
  // Stops the world.
  explicit ScopedStop(Thread* self);
  // Stops the threads that `wanted` picks.
  ScopedStop(Thread* self, const std::function<bool(const Thread&)>& wanted);
  ~ScopedStop();
  ScopedStop(const ScopedStop&) = delete;
  ScopedStop& operator=(const ScopedStop&) = delete;

  // The stopped threads, and `self` if it was picked.
  std::span<Thread* const> threads() const { return picked_; }

 private:
  Thread* self_;
  std::vector<Thread*> picked_;
};

}  // namespace morula
