// The natives behind ThreadMXBean.
#include <unistd.h>

#include <algorithm>

#include "runtime/jdk/diagnostics/thread_snapshot.h"
#include "runtime/jdk/java_arrays.h"
#include "runtime/jdk/java_threads.h"
#include "runtime/jdk/natives/stack_trace.h"
#include "runtime/jdk/natives/vm_natives.h"
#include "runtime/runtime.h"
#include "runtime/threads/thread_list.h"

namespace morula {
namespace {

using Frames = ThreadSnapshot::Frames;

constexpr int64_t kNotMeasured = -1;

constinit JdkClass java_thread_class{"Ljava/lang/Thread;"};
constinit JdkMethod new_thread_info{
    "Ljava/lang/management/ThreadInfo;", "<init>",
    "(Ljava/lang/Thread;ILjava/lang/Object;Ljava/lang/Thread;JJJJ[Ljava/lang/StackTraceElement;"
    "[Ljava/lang/Object;[I[Ljava/lang/Object;)V"};

constinit std::atomic<bool> measures_cpu_time = true;

struct Detail {
  // Negative for all.
  int32_t max_depth;
  bool monitors = false;
  bool synchronizers = false;

  Frames frames() const { return max_depth == 0 ? Frames::kWithout : Frames::kWith; }
};

template <typename Range, typename Projection = std::identity>
MayThrow<Array*> NewObjects(Thread* self, Class* element, const Range& items, Projection get = {}) {
  return NewArrayFrom(self, element, items, [&](const auto& item) -> MayThrow<Object*> {
    return std::invoke(get, item);
  });
}

MayThrow<Object*> NewThreadInfo(Thread* self, const ThreadRecord* thread, Detail detail) {
  if (thread == nullptr) return nullptr;
  const auto frames =
      std::span(thread->frames).first(std::min<size_t>(detail.max_depth, thread->frames.size()));
  std::vector<HeldMonitor> monitors;
  for (const HeldMonitor& monitor : thread->monitors) {
    const bool is_held = monitor.object != thread->awaited;
    if (detail.monitors && is_held && monitor.depth < std::ssize(frames))
      monitors.push_back(monitor);
  }
  Array* depths =
      TRY(AllocatePrimitiveArray(self, JavaType::kInt, static_cast<int32_t>(monitors.size())));
  std::ranges::transform(monitors, depths->data<int32_t>(), &HeldMonitor::depth);
  Class* object = jdk_class::object(self);
  Array* locked = TRY(NewObjects(self, object, monitors, &HeldMonitor::object));
  Array* owned =
      detail.synchronizers ? TRY(NewObjects(self, object, thread->synchronizers)) : nullptr;
  Array* trace = TRY(NewStackTrace(self, frames));
  Object* owner = thread->awaited_owner ? thread->awaited_owner->peer : nullptr;
  return Construct(self, new_thread_info(self), thread->peer, static_cast<int32_t>(thread->status),
                   thread->awaited, owner, thread->times_blocked, kNotMeasured,
                   thread->times_waited, kNotMeasured, trace, locked, depths, owned);
}

MayThrow<> GetThreadInfo(Thread* self, Array* ids, int32_t max_depth, Array* infos) {
  const Detail detail{max_depth};
  const ThreadSnapshot snapshot(self, detail.frames());
  for (int32_t i = 0; i < ids->length; ++i) {
    infos->SetElement(i, TRY(NewThreadInfo(self, snapshot.Find(ids->data<int64_t>()[i]), detail)));
  }
  return {};
}

// Null `ids` stands for all.
MayThrow<Array*> DumpThreadInfo(Thread* self, Array* ids, bool monitors, bool synchronizers,
                                int32_t max_depth) {
  const Detail detail{max_depth, monitors, synchronizers};
  Class* info_class = new_thread_info(self)->declaring_class;
  const ThreadSnapshot snapshot(self, detail.frames());
  if (ids == nullptr) {
    return NewArrayFrom(self, info_class, snapshot.threads(), [&](const ThreadRecord& thread) {
      return NewThreadInfo(self, &thread, detail);
    });
  }
  return NewArrayFrom(self, info_class, ids->elements<int64_t>(),
                      [&](int64_t id) { return NewThreadInfo(self, snapshot.Find(id), detail); });
}

template <bool kWithSynchronizers>
MayThrow<Array*> FindDeadlocked(Thread* self) {
  const ThreadSnapshot snapshot(self, Frames::kWithout);
  std::vector<const ThreadRecord*> stuck;
  for (const auto& ring : snapshot.Deadlocks(kWithSynchronizers)) {
    stuck.insert(stuck.end(), ring.begin(), ring.end());
  }
  if (stuck.empty()) return nullptr;
  return NewObjects(self, java_thread_class(self), stuck, &ThreadRecord::peer);
}

// An id of 0 is the calling thread's.
template <CpuClock kClock>
int64_t CpuTime(Thread* self, int64_t id) {
  // This also finds the field, which must not happen within ForEach.
  if (id == JavaIdOf(self, self->peer) || id == 0) return CpuNanosOf(gettid(), kClock);
  int64_t nanos = kNotMeasured;
  self->runtime->threads->ForEach([&](const Thread& thread) {
    if (thread.peer && JavaIdOf(self, thread.peer) == id && ControlOf(self, thread.peer)) {
      nanos = CpuNanosOf(thread.control->tid, kClock);
    }
  });
  return nanos;
}

template <CpuClock kClock>
void CpuTimes(Thread* self, Array* ids, Array* times) {
  std::ranges::transform(ids->elements<int64_t>(), times->data<int64_t>(),
                         [self](int64_t id) { return CpuTime<kClock>(self, id); });
}

bool MeasuresCpuTime(Thread*) { return measures_cpu_time; }
void MeasureCpuTime(Thread*, bool enable) { measures_cpu_time = enable; }
void ResetPeakCount(Thread* self) { self->runtime->threads->ResetPeak(); }

template <auto kMember>
int64_t ThreadCount(Thread* self) {
  return static_cast<int64_t>(self->runtime->threads->counts().*kMember);
}

constexpr VmNative kThreadBean[] = {
    {"getThreads", "", kNative<LiveThreads>},
    {"getThreadInfo1", "", kNative<GetThreadInfo>},
    {"dumpThreads0", "", kNative<DumpThreadInfo>},
    {"findMonitorDeadlockedThreads0", "", kNative<FindDeadlocked<false>>},
    {"findDeadlockedThreads0", "", kNative<FindDeadlocked<true>>},
    {"getThreadTotalCpuTime0", "", kNative<CpuTime<CpuClock::kUserAndSystem>>},
    {"getThreadTotalCpuTime1", "", kNative<CpuTimes<CpuClock::kUserAndSystem>>},
    {"getThreadUserCpuTime0", "", kNative<CpuTime<CpuClock::kUser>>},
    {"getThreadUserCpuTime1", "", kNative<CpuTimes<CpuClock::kUser>>},
    {"setThreadCpuTimeEnabled0", "", kNative<MeasureCpuTime>},
    {"resetPeakThreadCount0", "", kNative<ResetPeakCount>},
};

constexpr VmNative kThreadCounters[] = {
    {"isThreadCpuTimeEnabled", "", kNative<MeasuresCpuTime>},
    {"isThreadContentionMonitoringEnabled", "", kDoNothing},
    {"isThreadAllocatedMemoryEnabled", "", kDoNothing},
    {"getTotalThreadCount", "", kNative<ThreadCount<&ThreadList::Counts::started>>},
    {"getLiveThreadCount", "", kNative<ThreadCount<&ThreadList::Counts::live>>},
    {"getPeakThreadCount", "", kNative<ThreadCount<&ThreadList::Counts::peak>>},
    {"getDaemonThreadCount", "", kNative<ThreadCount<&ThreadList::Counts::daemons>>},
};

constexpr VmNativeClass kThreadBeanClasses[] = {
    {"Lsun/management/ThreadImpl;", kThreadBean},
    {"Lsun/management/VMManagementImpl;", kThreadCounters},
};

}  // namespace

std::span<const VmNativeClass> ThreadBeanNatives() { return kThreadBeanClasses; }

}  // namespace morula
