// The Invocation API, through which a program that has loaded libjvm.so starts the runtime.
#include <dlfcn.h>
#include <unistd.h>

#include <algorithm>
#include <atomic>
#include <cstdio>
#include <span>

#include "runtime/jdk/boot.h"
#include "runtime/jdk/file_descriptors.h"
#include "runtime/jit/jit.h"
#include "runtime/jni/function_table.h"
#include "runtime/jni/native_methods.h"
#include "runtime/options/command_line.h"

namespace morula {
namespace {

using ExitHook = void (*)(jint status);

// Version 1.1 had other arguments, which no virtual machine reads any more.
bool HasUsableVersion(const JavaVMInitArgs* arguments) {
  return arguments && arguments->version != JNI_VERSION_1_1 &&
         IsSupportedJniVersion(arguments->version);
}

bool IsNonStandard(std::string_view option) {
  return option.starts_with("-X") || option.starts_with('_');
}

CommandLine ReadOptions(const JavaVMInitArgs& arguments, ExitHook& exit_hook) {
  std::vector<std::string> options;
  for (const JavaVMOption& option : std::span(arguments.options, std::max(arguments.nOptions, 0))) {
    const std::string text = option.optionString ? option.optionString : "";
    if (text == "exit") {
      exit_hook = reinterpret_cast<ExitHook>(option.extraInfo);
    } else if (text != "abort" && text != "vfprintf" &&
               !(arguments.ignoreUnrecognized && IsNonStandard(text) &&
                 ParseVmOptions({text}, {}).failed)) {
      options.push_back(text);
    }
  }
  return ParseVmOptions(options, OptionVariables::FromEnvironment());
}

// The compiler plug-in looks the runtime's functions up in the global scope, where a host's plain
// dlopen has not put them.
void ShareSymbols() {
  Dl_info self{};
  if (dladdr(reinterpret_cast<void*>(&ShareSymbols), &self) != 0) {
    dlopen(self.dli_fname, RTLD_LAZY | RTLD_NOLOAD | RTLD_GLOBAL | RTLD_NODELETE);
  }
}

// A host that calls exit destroys LLVM's globals, so no compilation may be under way by then. The
// destructors of the exiting thread's own variables are the only ones that are sure to run earlier.
void StopCompilingAtExit(Runtime& runtime) {
  struct Guard {
    ~Guard() { StopCompiling(runtime); }
    Runtime& runtime;
  };
  if (gettid() == getpid()) thread_local const Guard guard{runtime};
}

}  // namespace

void StopCompiling(Runtime& runtime) {
  if (runtime.tiering) static_cast<Jit*>(runtime.tiering)->Pause();
}

extern "C" JNIEXPORT jint JNI_GetDefaultJavaVMInitArgs(void* arguments) {
  return HasUsableVersion(static_cast<JavaVMInitArgs*>(arguments)) ? JNI_OK : JNI_ERR;
}

extern "C" JNIEXPORT jint JNI_CreateJavaVM(JavaVM** vm, void** env, void* raw_arguments) {
  static std::atomic_flag has_booted;
  jsize running = 0;
  JNI_GetCreatedJavaVMs(nullptr, 0, &running);
  if (running != 0) return JNI_EEXIST;
  const auto* arguments = static_cast<const JavaVMInitArgs*>(raw_arguments);
  if (!HasUsableVersion(arguments)) return JNI_EVERSION;
  ExitHook exit_hook = nullptr;
  const CommandLine command = ReadOptions(*arguments, exit_hook);
  command.PrintMessages();
  if (command.failed) return JNI_ERR;
  if (has_booted.test_and_set()) return JNI_ERR;

  ShareSymbols();
  RaiseDescriptorLimit(command.options);
  const Result<> booted = Boot(command.options, {.stays_attached = true}, [&](Thread* self) {
    Runtime& runtime = *self->runtime;
    if (exit_hook) AddExitHook(runtime, [exit_hook](Thread*, int status) { exit_hook(status); });
    StopCompilingAtExit(runtime);
    *vm = runtime.jni->java_vm();
    *env = EnvOf(self);
  });
  if (Thread* self = Thread::Current()) ReturnToHost(self);
  if (!booted) std::fprintf(stderr, "morula: %s\n", booted.error().message.c_str());
  return booted ? JNI_OK : JNI_ERR;
}

}  // namespace morula
