// The life of a virtual machine: boot, main, exit. A process has at most one.
#pragma once

#include <functional>
#include <string>
#include <string_view>

#include "classlinker/may_throw.h"
#include "dexfmt/result.h"
#include "runtime/options/java_options.h"
#include "runtime/runtime.h"
#include "runtime/threads/thread.h"

namespace morula {

class LinkObserver;

struct BootHooks {
  // Watches the ClassLinker from its first class on.
  LinkObserver* observer = nullptr;
  // Runs once the Runtime has its parts and the main thread is attached, before any class loads.
  std::function<void(Thread* self)> before_first_class;
  // The process will just run its program, so it need not translate new jars whole.
  bool opens_jars_lazily = false;
  // For JNI_CreateJavaVM: the thread keeps its own stack, and is still attached when Boot returns.
  bool stays_attached = false;
};

// Finds the JDK, makes the Runtime (with its own copy of the options), attaches the calling thread
// as "main", runs System.initPhase1 to 3, and calls `body`, which may fork.
Result<> Boot(const JavaOptions& options, const BootHooks& hooks,
              const std::function<void(Thread* self)>& body);

// Starts -verbose:class. Boot does so if the options ask for it and there is no other observer.
void LogClassLoading(Runtime& runtime);

// Does what the `java` launcher does next: loads the main class that `options` names, calls main
// with its arguments, reports an uncaught exception, waits for the other non-daemon threads, runs
// the shutdown hooks, and leaves through ExitProcess.
[[noreturn]] void RunMain(Thread* self, const JavaOptions& options);

// Every exit passes through here, System.exit and Runtime.halt included. It runs the exit hooks,
// newest first, on the first thread that arrives, and ends the process without running destructors.
[[noreturn]] void ExitProcess(Thread* self, int status);
// The hook runs on a runnable thread, while other threads may still run Java code.
void AddExitHook(Runtime& runtime, std::function<void(Thread* self, int status)> hook);

// For a zygote: looks up the members of the JDK that RunMain needs, once for all children.
void PrepareRunMain(Thread* self);

// For a zygote. Loads and verifies a class, named as Class.forName takes it, through the
// application loader. Null if there is no such class.
MayThrow<Class*> PreloadClass(Thread* self, std::string_view name);

// For a zygote's child: makes `class_path` the application loader's, and java.class.path. Relative
// entries count from the current directory. False, with nothing changed, if the loader has already
// defined a class that the new path would not give it; the launch must then run cold.
MayThrow<bool> AdoptClassPath(Thread* self, const std::string& class_path);

}  // namespace morula
