#include "runtime/jdk/diagnostics/thread_snapshot.h"

#include <algorithm>
#include <ctime>

#include "runtime/interpreter/method_body.h"
#include "runtime/jdk/diagnostics/held_locks.h"
#include "runtime/jdk/java_threads.h"
#include "runtime/jdk/members.h"
#include "runtime/jdk/method_annotations.h"
#include "runtime/stack_walk.h"
#include "runtime/threads/thread_list.h"
#include "runtime/threads/waiting.h"

namespace morula {
namespace {

constexpr const char* kSynchronizer = "Ljava/util/concurrent/locks/AbstractOwnableSynchronizer;";
constinit JdkClass synchronizer_class{kSynchronizer};
constinit JdkField synchronizer_owner{kSynchronizer, "exclusiveOwnerThread"};
constinit JdkField thread_id{"Ljava/lang/Thread;", "tid"};
constinit JdkField park_blocker{"Ljava/lang/Thread;", "parkBlocker"};

// The first interpreted frame from `frame` on, or null.
Frame* SkipBoundaries(Frame* frame, const Boundary*& boundary) {
  for (; boundary && frame == boundary; boundary = boundary->previous) frame = frame->caller;
  return boundary ? frame : nullptr;
}

}  // namespace

ThreadSnapshot::ThreadSnapshot(Thread* self, Frames frames) : roots_(self) {
  // Nothing may be loaded once the world has stopped.
  synchronizer_class(self);
  for (JdkField* field : {&synchronizer_owner, &thread_id, &park_blocker}) field->Offset(self);

  const ScopedStop stop(self);
  for (const Thread* thread : stop.threads()) {
    if (!thread->peer || !ControlOf(self, thread->peer)) continue;
    threads_.push_back(Record(self, *thread));
    if (frames == Frames::kWith) RecordFrames(self, *thread, threads_.back());
  }
  std::ranges::sort(threads_, {}, &ThreadRecord::java_id);
  for (ThreadRecord& record : threads_) FindOwner(self, stop.threads(), record);
}

ThreadRecord ThreadSnapshot::Record(Thread* self, const Thread& thread) {
  const ThreadControl& control = *thread.control;
  ThreadRecord record{.peer = roots_.Add(thread.peer),
                      .java_id = JavaIdOf(self, thread.peer),
                      .tid = control.tid,
                      .status = *control.status,
                      .times_blocked = control.times_blocked,
                      .times_waited = control.times_waited};
  record.awaited =
      roots_.Add(record.IsParked() ? park_blocker.GetRef(self, thread.peer) : control.awaited);
  return record;
}

void ThreadSnapshot::RecordFrames(Thread* self, const Thread& thread, ThreadRecord& record) {
  const Boundary* boundary = thread.top_boundary;
  Frame* frame = SkipBoundaries(thread.top_frame, boundary);
  StackWalk walk(&thread);
  while (const std::optional<CodePosition> position = walk.Next()) {
    const Method& method = *position->method;
    const bool is_hidden = IsHiddenFrame(method);
    if (frame && frame->body->method == &method && DexPcOf(*frame) == position->dex_pc) {
      for (const uint32_t reg : LockedRegisters(*method.code(), position->dex_pc)) {
        Object* object = Ref::Decode(frame->registers()[reg]);
        if (!object || is_hidden) continue;
        if (object != record.awaited && MonitorOwner(self, object) != thread.thin_lock_word)
          continue;
        record.monitors.push_back({roots_.Add(object), static_cast<int32_t>(record.frames.size())});
      }
      frame = SkipBoundaries(frame->caller, boundary);
    }
    if (is_hidden) continue;
    roots_.Add(method.declaring_class->mirror.get());
    record.frames.push_back(*position);
  }
}

void ThreadSnapshot::FindOwner(Thread* self, std::span<Thread* const> stopped,
                               ThreadRecord& waiter) {
  Object* lock = waiter.awaited;
  if (lock == nullptr) return;
  const Object* peer = nullptr;
  if (!waiter.IsParked()) {
    const auto holder =
        std::ranges::find(stopped, MonitorOwner(self, lock), &Thread::thin_lock_word);
    if (holder != stopped.end()) peer = (*holder)->peer;
  } else if (lock->IsInstanceOf(synchronizer_class(self))) {
    peer = synchronizer_owner.GetRef(self, lock);
  }
  const auto owner = std::ranges::find(threads_, peer, &ThreadRecord::peer);
  if (owner == threads_.end() || owner->peer == waiter.peer) return;
  waiter.awaited_owner = &*owner;
  if (waiter.IsParked()) {
    if (std::ranges::count(owner->synchronizers, lock) == 0) owner->synchronizers.push_back(lock);
  } else if (std::ranges::count(owner->monitors, lock, &HeldMonitor::object) == 0) {
    owner->monitors.push_back({lock, HeldMonitor::kUnknownDepth});
  }
}

const ThreadRecord* ThreadSnapshot::Find(int64_t java_id) const {
  const auto found = std::ranges::lower_bound(threads_, java_id, {}, &ThreadRecord::java_id);
  return found != threads_.end() && found->java_id == java_id ? &*found : nullptr;
}

std::vector<std::vector<const ThreadRecord*>> ThreadSnapshot::Deadlocks(
    bool with_synchronizers) const {
  std::vector<std::vector<const ThreadRecord*>> rings;
  std::vector<bool> seen(threads_.size());
  for (const ThreadRecord& first : threads_) {
    std::vector<const ThreadRecord*> chain;
    const ThreadRecord* next = &first;
    while (next && !seen[next - threads_.data()]) {
      seen[next - threads_.data()] = true;
      chain.push_back(next);
      const bool is_stuck =
          next->status == JavaStatus::kBlocked || (with_synchronizers && next->IsParked());
      next = is_stuck ? next->awaited_owner : nullptr;
    }
    const auto start = std::ranges::find(chain, next);
    if (start != chain.end()) rings.emplace_back(start, chain.end());
  }
  return rings;
}

int64_t JavaIdOf(Thread* self, Object* peer) { return thread_id.Get<int64_t>(self, peer); }

int64_t CpuNanosOf(int32_t tid, CpuClock clock) {
  if (tid == 0) return 0;
  // The kernel's encoding of a thread's clocks, which glibc offers only for a pthread_t.
  const int kind = clock == CpuClock::kUser ? 5 : 6;
  timespec time{};
  if (clock_gettime(static_cast<clockid_t>(~tid * 8 + kind), &time) != 0) return -1;
  return time.tv_sec * 1'000'000'000 + time.tv_nsec;
}

}  // namespace morula
