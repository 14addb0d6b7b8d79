// The JavaVM table, and each thread's JNIEnv.
#include <atomic>

#include "runtime/jdk/java_threads.h"
#include "runtime/jni/function_table.h"
#include "runtime/jni/native_methods.h"
#include "runtime/runtime.h"
#include "runtime/threads/thread_list.h"

namespace morula {
namespace {

constinit thread_local JniEnv thread_env{};
constinit std::atomic<JavaVm*> created_vm = nullptr;

jint GetVersion(JNIEnv*) { return kJniVersion; }

jint GetJavaVm(JNIEnv* env, JavaVM** vm) {
  *vm = ThreadOf(env)->runtime->jni->java_vm();
  return JNI_OK;
}

JniFunctions MakeFunctions() {
  JniFunctions table{};
  table.GetVersion = GetVersion;
  table.GetJavaVM = GetJavaVm;
  AddArrayFunctions(table);
  AddCallFunctions(table);
  AddClassFunctions(table);
  AddFieldFunctions(table);
  AddMonitorFunctions(table);
  AddObjectFunctions(table);
  AddReferenceFunctions(table);
  AddStringFunctions(table);
  return table;
}

jint GetEnv(JavaVM*, void** env, jint version) {
  *env = nullptr;
  Thread* self = Thread::Current();
  if (!self) return JNI_EDETACHED;
  if (!IsSupportedJniVersion(version)) return JNI_EVERSION;
  *env = EnvOf(self);
  return JNI_OK;
}

template <bool kDaemon>
jint Attach(JavaVM* vm, void** env, void* raw_arguments) {
  if (Thread* self = Thread::Current()) {
    *env = EnvOf(self);
    return JNI_OK;
  }
  ThreadList& threads = *static_cast<JavaVm*>(vm)->runtime->threads;
  const Result<Thread*> attached = threads.Attach(kDaemon);
  if (!attached) return JNI_ERR;
  Thread* self = *attached;

  JavaVMAttachArgs arguments{};
  if (const auto* given = static_cast<const JavaVMAttachArgs*>(raw_arguments)) {
    if (IsSupportedJniVersion(given->version)) arguments = *given;
  }
  const char* name = arguments.name ? arguments.name : "";
  if (CreatePeer(self, name, Decode(arguments.group), kDaemon).threw()) {
    threads.Detach(self);
    return JNI_ERR;
  }
  *env = EnvOf(self);
  ReturnToHost(self);
  return JNI_OK;
}

// Gives up what the host has left behind.
void ClearEnv(Thread* self) {
  JniEnv& env = *EnvOf(self);
  while (env.pushed_frames) DropPushedFrame(env);
  ExitEnteredMonitors(env);
}

jint Detach(JavaVM*) {
  Thread* self = Thread::Current();
  if (!self) return JNI_OK;
  if (self->top_boundary) return JNI_ERR;
  self->BecomeRunnable();
  ClearEnv(self);
  ExitJavaThread(self);
  self->runtime->threads->Detach(self);
  return JNI_OK;
}

jint Destroy(JavaVM* vm) {
  void* env = nullptr;
  if (!created_vm || Attach<false>(vm, &env, nullptr) != JNI_OK) return JNI_ERR;
  Thread* self = Thread::Current();
  if (self->top_boundary) return JNI_ERR;
  self->BecomeRunnable();
  ClearEnv(self);
  ExitJavaThread(self);
  AwaitThreadsAndShutDown(self);
  Runtime& runtime = *self->runtime;
  runtime.threads->Detach(self);
  StopCompiling(runtime);
  created_vm = nullptr;
  return JNI_OK;
}

constexpr JNIInvokeInterface_ kInvocationFunctions = {
    .DestroyJavaVM = Destroy,
    .AttachCurrentThread = Attach<false>,
    .DetachCurrentThread = Detach,
    .GetEnv = GetEnv,
    .AttachCurrentThreadAsDaemon = Attach<true>,
};

}  // namespace

bool IsSupportedJniVersion(jint version) {
  switch (version) {
    case JNI_VERSION_1_1:
    case JNI_VERSION_1_2:
    case JNI_VERSION_1_4:
    case JNI_VERSION_1_6:
    case JNI_VERSION_1_8:
    case JNI_VERSION_9:
    case JNI_VERSION_10:
      return true;
    default:
      return false;
  }
}

JniEnv* MakeJniEnv(Thread* self) {
  static const JniFunctions functions = MakeFunctions();
  thread_env = {{&functions}, self, 0, nullptr, nullptr};
  return self->jni_env = &thread_env;
}

void ReturnToHost(Thread* self) {
  // The host's frames hold references only through JNI, so none of its stack need be scanned.
  self->context = {.stack_pointer = reinterpret_cast<uintptr_t>(__builtin_frame_address(0))};
  self->BecomeSafe();
}

void PublishJavaVm(JavaVm& vm, Runtime& runtime) {
  vm.functions = &kInvocationFunctions;
  vm.runtime = &runtime;
  created_vm = &vm;
}

extern "C" JNIEXPORT jint JNI_GetCreatedJavaVMs(JavaVM** vms, jsize capacity, jsize* count) {
  JavaVM* vm = created_vm;
  if (count) *count = vm ? 1 : 0;
  if (vm && capacity > 0) *vms = vm;
  return JNI_OK;
}

}  // namespace morula
