// The JNI functions for monitors. A thread's JNIEnv lists those that it has entered, since
// detaching the thread exits them.
#include "runtime/heap/roots.h"
#include "runtime/jdk/exceptions.h"
#include "runtime/jni/function_table.h"
#include "runtime/threads/monitor.h"
#include "runtime/threads/waiting.h"

namespace morula {
namespace {

void Unlist(Thread* self, EnteredMonitor*& link) {
  const EnteredMonitor* entered = link;
  link = entered->older;
  DeleteWeakRoot(self, entered->object);
  delete entered;
}

MayThrow<> Enter(Thread* self, Object* object) {
  MonitorEnter(self, object);
  EnteredMonitor*& newest = EnvOf(self)->entered_monitors;
  newest = new EnteredMonitor{NewWeakRoot(self, object), newest};
  return {};
}

MayThrow<> Exit(Thread* self, Object* object) {
  EnteredMonitor** link = &EnvOf(self)->entered_monitors;
  while (*link && *(*link)->object != object) link = &(*link)->older;
  if (*link) Unlist(self, *link);
  return MonitorExit(self, object);
}

template <auto kAction>
jint WithMonitor(JNIEnv* env, jobject reference) {
  const JniScope scope(env);
  Object* object = Decode(reference);
  const MayThrow<> result = object ? kAction(scope.self(), object) : ThrowNullPointer(scope.self());
  return result.ok() ? JNI_OK : JNI_ERR;
}

}  // namespace

void ExitEnteredMonitors(JniEnv& env) {
  Thread* self = env.thread;
  while (env.entered_monitors) {
    Object* object = *env.entered_monitors->object;
    // Bytecode may have exited it already.
    if (object && MonitorOwner(self, object) == self->thin_lock_word)
      (void)MonitorExit(self, object);
    Unlist(self, env.entered_monitors);
  }
}

void AddMonitorFunctions(JniFunctions& table) {
  table.MonitorEnter = WithMonitor<Enter>;
  table.MonitorExit = WithMonitor<Exit>;
}

}  // namespace morula
