// The natives of Thread, of Object's monitor, and of parking.
#include <sched.h>
#include <sys/prctl.h>
#include <unistd.h>

#include "runtime/heap/allocation.h"
#include "runtime/jdk/exceptions.h"
#include "runtime/jdk/java_threads.h"
#include "runtime/jdk/members.h"
#include "runtime/jdk/method_annotations.h"
#include "runtime/jdk/natives/stack_trace.h"
#include "runtime/jdk/natives/vm_natives.h"
#include "runtime/jdk/strings.h"
#include "runtime/runtime.h"
#include "runtime/stack_walk.h"
#include "runtime/threads/parking.h"
#include "runtime/threads/thread_list.h"
#include "runtime/threads/waiting.h"

namespace morula {
namespace {

constinit JdkClass stack_trace_class{"[Ljava/lang/StackTraceElement;"};

Object* CurrentThread(Thread* self) { return self->peer; }

bool IsAlive(Thread* self, Object* peer) { return ControlOf(self, peer) != nullptr; }

void Yield(Thread* self) {
  const ScopedSafe safe(self);
  sched_yield();
}

MayThrow<> CheckTimeout(Thread* self, int64_t millis) {
  if (millis < 0) return ThrowNew(self, kIllegalArgumentException, "timeout value is negative");
  return {};
}

MayThrow<> SleepMillis(Thread* self, int64_t millis) {
  TRY(CheckTimeout(self, millis));
  return Sleep(self, millis);
}

MayThrow<> Wait(Thread* self, Object* object, int64_t millis) {
  TRY(CheckTimeout(self, millis));
  return MonitorWait(self, object, millis);
}

void Interrupt(Thread* self, Object* peer) {
  if (ThreadControl* target = ControlOf(self, peer)) WakeInterrupted(*target);
}

MayThrow<bool> HoldsLock(Thread* self, Object* object) {
  if (!object) return ThrowNullPointer(self);
  return MonitorOwner(self, object) == self->thin_lock_word;
}

// The first thread's name is the process's.
void SetNativeName(Thread* self, Object* peer, Object* name) {
  if (peer == self->peer && gettid() != getpid()) prctl(PR_SET_NAME, ToUtf8(self, name).c_str());
}

MayThrow<> Stop(Thread* self, Object* peer, Object* exception) {
  if (peer == self->peer) return Throw(self, exception);
  if (IsAlive(self, peer)) {
    return ThrowNew(self, kUnsupportedOperationException,
                    "Morula does not support Thread.stop on another thread");
  }
  ForbidRunning(self, peer);
  return {};
}

MayThrow<> Suspend(Thread* self) {
  return ThrowNew(self, kUnsupportedOperationException, "Morula does not support Thread.suspend");
}

// Nothing if the thread is not alive.
std::optional<std::vector<CodePosition>> FramesOf(Thread* self, Object* peer) {
  const ScopedStop stop(self, [peer](const Thread& thread) { return thread.peer == peer; });
  if (stop.threads().empty() || !IsAlive(self, peer)) return std::nullopt;
  std::vector<CodePosition> frames;
  StackWalk walk(stop.threads().front());
  while (const std::optional<CodePosition> frame = walk.Next()) frames.push_back(*frame);
  return frames;
}

MayThrow<Array*> DumpThreads(Thread* self, Array* peers) {
  Array* traces = TRY(AllocateArrayOf(self, stack_trace_class(self), peers->length));
  for (int32_t i = 0; i < peers->length; ++i) {
    std::optional<std::vector<CodePosition>> frames = FramesOf(self, peers->GetElement(i));
    if (!frames) continue;
    std::erase_if(*frames, [](CodePosition frame) { return IsHiddenFrame(*frame.method); });
    traces->SetElement(i, TRY(NewStackTrace(self, *frames)));
  }
  return traces;
}

void ParkThread(Thread* self, Object*, bool is_absolute, int64_t time) {
  if (is_absolute) return Park(self, Deadline::AtEpochMillis(std::max<int64_t>(time, 0)));
  Park(self, time == 0 ? Deadline() : Deadline::AfterNanos(std::max<int64_t>(time, 0)));
}

void UnparkThread(Thread* self, Object*, Object* peer) {
  if (ThreadControl* target = peer ? ControlOf(self, peer) : nullptr) Unpark(*target);
}

// Priorities have no effect on Linux under HotSpot either, and nothing is ever suspended.
constexpr VmNative kThread[] = {
    {"registerNatives", "", kDoNothing},
    {"setPriority0", "", kDoNothing},
    {"clearInterruptEvent", "", kDoNothing},
    {"resume0", "", kDoNothing},
    {"currentThread", "", kLeafNative<CurrentThread>},
    {"isAlive", "", kLeafNative<IsAlive>},
    {"yield", "", kNative<Yield>},
    {"sleep", "(J)V", kNative<SleepMillis>},
    {"start0", "", kNative<StartJavaThread>},
    {"interrupt0", "", kLeafNative<Interrupt>},
    {"holdsLock", "", kNative<HoldsLock>},
    {"setNativeName", "", kLeafNative<SetNativeName>},
    {"stop0", "", kNative<Stop>},
    {"suspend0", "", kNative<Suspend>},
    {"getThreads", "", kNative<LiveThreads>},
    {"dumpThreads", "", kNative<DumpThreads>},
};

constexpr VmNative kObject[] = {
    {"wait", "(J)V", kNative<Wait>},
    {"notify", "", kNative<MonitorNotify>},
    {"notifyAll", "", kNative<MonitorNotifyAll>},
};

constexpr VmNative kUnsafe[] = {
    {"park", "", kNative<ParkThread>},
    {"unpark", "", kLeafNative<UnparkThread>},
};

constexpr VmNativeClass kClasses[] = {
    {"Ljava/lang/Thread;", kThread},
    {"Ljava/lang/Object;", kObject},
    {"Ljdk/internal/misc/Unsafe;", kUnsafe},
};

}  // namespace

std::span<const VmNativeClass> ThreadNatives() { return kClasses; }

}  // namespace morula
