#include "runtime/jdk/java_threads.h"

#include <fmt/core.h>
#include <sys/prctl.h>

#include <algorithm>
#include <cstdio>
#include <optional>

#include "runtime/call.h"
#include "runtime/heap/allocation.h"
#include "runtime/heap/roots.h"
#include "runtime/jdk/exceptions.h"
#include "runtime/jdk/heap_support.h"
#include "runtime/jdk/java_arrays.h"
#include "runtime/jdk/members.h"
#include "runtime/jdk/natives/signals.h"
#include "runtime/jdk/strings.h"
#include "runtime/runtime.h"
#include "runtime/threads/monitor.h"
#include "runtime/threads/thread_control.h"
#include "runtime/threads/thread_list.h"
#include "runtime/threads/waiting.h"

namespace morula {
namespace {

constexpr int32_t kNormalPriority = 5;
constexpr int32_t kServicePriority = 9;

constexpr const char* kThread = "Ljava/lang/Thread;";
constinit JdkClass thread_class{kThread};
constinit JdkField thread_control{kThread, "eetop"};
constinit JdkField thread_status{kThread, "threadStatus"};
constinit JdkField thread_interrupted{kThread, "interrupted"};
constinit JdkField thread_stillborn{kThread, "stillborn"};
constinit JdkField thread_daemon{kThread, "daemon"};
constinit JdkField thread_priority{kThread, "priority"};
constinit JdkField thread_stack_size{kThread, "stackSize"};
constinit JdkField thread_name{kThread, "name"};
constinit JdkField thread_group{kThread, "group"};
constinit JdkField thread_target{kThread, "target"};
constinit JdkMethod new_named_thread{kThread, "<init>",
                                     "(Ljava/lang/ThreadGroup;Ljava/lang/String;)V"};
constinit JdkMethod new_unnamed_thread{kThread, "<init>",
                                       "(Ljava/lang/ThreadGroup;Ljava/lang/Runnable;)V"};
constinit JdkMethod thread_run{kThread, "run", "()V"};
constinit JdkMethod thread_exit{kThread, "exit", "()V"};
constinit JdkMethod dispatch_uncaught{kThread, "dispatchUncaughtException",
                                      "(Ljava/lang/Throwable;)V"};

constexpr const char* kGroup = "Ljava/lang/ThreadGroup;";
constinit JdkField group_parent{kGroup, "parent"};
constinit JdkMethod new_system_group{kGroup, "<init>", "()V"};
constinit JdkMethod new_group{kGroup, "<init>",
                              "(Ljava/lang/Void;Ljava/lang/ThreadGroup;Ljava/lang/String;)V"};
constinit JdkMethod group_add{kGroup, "add", "(Ljava/lang/Thread;)V"};

constinit JdkClass shutdown_class{"Ljava/lang/Shutdown;"};
constinit JdkField shutdown_hooks{"Ljava/lang/Shutdown;", "hooks"};
constinit JdkMethod shutdown{"Ljava/lang/Shutdown;", "shutdown", "()V"};

// A global root.
Object** main_group = nullptr;

void Bind(Thread* self, Thread& thread, Object* peer) {
  thread.peer = peer;
  thread.control->status = peer->At<JavaStatus>(thread_status.Offset(self));
  thread.control->interrupted = peer->At<bool>(thread_interrupted.Offset(self));
  thread_control.Set<ThreadControl*>(self, peer, thread.control);
}

// Thread's constructor reads the current thread, which must be there already.
MayThrow<> ConstructOwnPeer(Thread* self, std::string_view name, Object* group) {
  Object* peer = TRY(Instantiate(self, thread_class(self)));
  thread_priority.Set<int32_t>(self, peer, kNormalPriority);
  Bind(self, *self, peer);
  TRY(name.empty() ? Call(self, new_unnamed_thread(self), peer, group, nullptr)
                   : Call(self, new_named_thread(self), peer, group, TRY(NewString(self, name))));
  *self->control->status = JavaStatus::kRunnable;
  return {};
}

void NameNativeThread(Thread* self) { prctl(PR_SET_NAME, ThreadName(self, self->peer).c_str()); }

void RunJavaThread(Thread* self) {
  *self->control->status = JavaStatus::kRunnable;
  NameNativeThread(self);
  if (!thread_stillborn.Get<bool>(self, self->peer)) {
    (void)CallVirtual(self, thread_run(self), self->peer);
  }
  ExitJavaThread(self);
}

// The JDK's own threads that wait for references from the collector, and do nothing else. Gives
// the status in which such a thread would be found.
std::optional<JavaStatus> IdleStatusOfReferenceThread(Thread* self, Object* peer) {
  const std::string_view type = peer->klass->descriptor();
  if (type == "Ljava/lang/ref/Reference$ReferenceHandler;") return JavaStatus::kRunnable;
  if (type == "Ljava/lang/ref/Finalizer$FinalizerThread;") return JavaStatus::kWaiting;
  const Object* target = thread_target.GetRef(self, peer);
  if (type == "Ljdk/internal/misc/InnocuousThread;" && target &&
      target->klass->descriptor() == "Ljdk/internal/ref/CleanerImpl;") {
    return JavaStatus::kTimedWaiting;
  }
  return std::nullopt;
}

Thrown ThrowNoNativeThread(Thread* self) {
  return ThrowNew(self, kOutOfMemoryError,
                  "unable to create native thread: possibly out of memory or process/resource "
                  "limits reached");
}

void DispatchUncaught(Thread* self, Object* exception) {
  if (Call(self, dispatch_uncaught(self), self->peer, exception).ok()) return;
  const std::string type = self->TakeException()->klass->Name();
  fmt::print(stderr, "\nException: {} thrown from the UncaughtExceptionHandler in thread \"{}\"\n",
             type, ThreadName(self, self->peer));
}

bool HasShutdownHooks(Thread* self) {
  auto* hooks = static_cast<Array*>(shutdown_hooks.GetRef(self, shutdown_class(self)->mirror));
  return hooks && std::ranges::any_of(hooks->elements<Ref>(), [](Ref hook) { return hook.get(); });
}

}  // namespace

MayThrow<> CreateMainThread(Thread* self) {
  Object* system = TRY(Construct(self, new_system_group(self)));
  Object* main =
      TRY(Construct(self, new_group(self), nullptr, system, TRY(NewString(self, "main"))));
  main_group = NewGlobalRoot(self, main);
  // System.initPhase1 adds it to the group.
  return ConstructOwnPeer(self, "main", main);
}

MayThrow<> StartRuntimeServices(Thread* self) {
  TRY(StartHeapServices(self));
  return CreateSignalDispatcher(self);
}

MayThrow<Thread*> CreateServiceThread(Thread* self, std::string_view name,
                                      std::function<void(Thread*)> body) {
  Object* system = group_parent.GetRef(self, *main_group);
  Object* peer = TRY(Construct(self, new_named_thread(self), system, TRY(NewString(self, name))));
  thread_daemon.Set<bool>(self, peer, true);
  thread_priority.Set<int32_t>(self, peer, kServicePriority);
  const Result<Thread*> thread = self->runtime->threads->Create(peer, true, 0, std::move(body));
  if (!thread) return ThrowNoNativeThread(self);
  Bind(self, **thread, peer);
  *(*thread)->control->status = JavaStatus::kRunnable;
  TRY(Call(self, group_add(self), system, peer));
  return *thread;
}

bool IsServiceThread(Thread* self, const Thread& thread) {
  return thread.peer &&
         thread_group.GetRef(self, thread.peer) == group_parent.GetRef(self, *main_group);
}

MayThrow<> StartJavaThread(Thread* self, Object* peer) {
  ThreadList& threads = *self->runtime->threads;
  const int64_t stack_bytes = std::max<int64_t>(thread_stack_size.Get<int64_t>(self, peer), 0);
  const Result<Thread*> created =
      threads.Create(peer, thread_daemon.Get<bool>(self, peer), stack_bytes, RunJavaThread);
  if (!created) return ThrowNoNativeThread(self);
  Thread* thread = *created;
  Bind(self, *thread, peer);
  const std::optional<JavaStatus> idle = IdleStatusOfReferenceThread(self, peer);
  *thread->control->status = idle.value_or(JavaStatus::kRunnable);
  if (idle) {
    threads.Defer(thread);
  } else if (!threads.Launch(thread)) {
    *thread->control->status = JavaStatus::kNew;
    thread_control.Set<ThreadControl*>(self, peer, nullptr);
    threads.Discard(self, thread);
    return ThrowNoNativeThread(self);
  }
  return {};
}

void ForbidRunning(Thread* self, Object* peer) { thread_stillborn.Set<bool>(self, peer, true); }

ThreadControl* ControlOf(Thread* self, Object* peer) {
  return thread_control.Get<ThreadControl*>(self, peer);
}

std::string ThreadName(Thread* self, Object* peer) {
  Object* name = thread_name.GetRef(self, peer);
  return name ? ToUtf8(self, name) : "";
}

MayThrow<Array*> LiveThreads(Thread* self) {
  std::vector<Object*> peers;
  LocalRoots roots(self);
  self->runtime->threads->ForEach([&](Thread& thread) {
    if (thread.peer) peers.push_back(roots.Add(thread.peer));
  });
  std::erase_if(peers, [self](Object* peer) { return !ControlOf(self, peer); });
  return NewArrayFrom(self, thread_class(self), peers,
                      [](Object* peer) -> MayThrow<Object*> { return peer; });
}

MayThrow<> CreatePeer(Thread* self, std::string_view name, Object* group, bool daemon) {
  if (!group) group = *main_group;
  TRY(ConstructOwnPeer(self, name, group));
  thread_daemon.Set<bool>(self, self->peer, daemon);
  return Call(self, group_add(self), group, self->peer);
}

void ExitJavaThread(Thread* self) {
  Object* peer = self->peer;
  if (Object* exception = self->TakeException()) DispatchUncaught(self, exception);
  if (thread_group.GetRef(self, peer)) (void)Call(self, thread_exit(self), peer);
  self->TakeException();

  MonitorEnter(self, peer);
  ThreadControl& control = *self->control;
  *control.status = JavaStatus::kTerminated;
  control.status = &control.own_status;
  control.interrupted = &control.own_interrupted;
  thread_control.Set<ThreadControl*>(self, peer, nullptr);
  (void)MonitorNotifyAll(self, peer);
  (void)MonitorExit(self, peer);
}

void PrepareThreadExit(Thread* self) {
  thread_exit(self);
  IsServiceThread(self, *self);
  HasShutdownHooks(self);
}

void AwaitThreadsAndShutDown(Thread* self) {
  const ThreadList::Counts counts = self->runtime->threads->counts();
  if (counts.live - counts.daemons <= 1 && !HasShutdownHooks(self)) return;
  // With the heap full, it goes on under its old name.
  if (CreatePeer(self, "DestroyJavaVM", nullptr, false).threw()) self->TakeException();
  self->runtime->threads->AwaitNonDaemonThreads(self);
  if (Call(self, shutdown(self)).threw()) self->TakeException();
}

}  // namespace morula
