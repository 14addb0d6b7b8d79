// Puts the Runtime together and takes the JDK through its start-up, in the order that it expects.
#include "runtime/jdk/boot.h"

#include <fmt/core.h>
#include <unistd.h>

#include <chrono>

#include "classlinker/class_linker.h"
#include "classlinker/jdk_image.h"
#include "classlinker/jdk_locator.h"
#include "classlinker/link_observer.h"
#include "classlinker/verifier/verifier.h"
#include "runtime/call.h"
#include "runtime/fault_report.h"
#include "runtime/heap/heap.h"
#include "runtime/interpreter/interpreter.h"
#include "runtime/jdk/exceptions.h"
#include "runtime/jdk/intern_table.h"
#include "runtime/jdk/invoke/linkage.h"
#include "runtime/jdk/java_threads.h"
#include "runtime/jdk/jdk.h"
#include "runtime/jdk/loading/class_unloading.h"
#include "runtime/jdk/loading/host.h"
#include "runtime/jdk/loading/loader_state.h"
#include "runtime/jdk/members.h"
#include "runtime/jit/jit.h"
#include "runtime/jni/native_methods.h"
#include "runtime/oat/oat_files.h"
#include "runtime/oat/oat_keys.h"
#include "runtime/profile/profiler.h"
#include "runtime/threads/thread_list.h"

namespace morula {
namespace {

constexpr const char* kUnsafeConstants = "Ljdk/internal/misc/UnsafeConstants;";
constinit JdkClass unsafe_constants{kUnsafeConstants};
constinit JdkField address_size{kUnsafeConstants, "ADDRESS_SIZE0"};
constinit JdkField page_size{kUnsafeConstants, "PAGE_SIZE"};
constinit JdkField unaligned_access{kUnsafeConstants, "UNALIGNED_ACCESS"};
constinit JdkMethod init_phase1{"Ljava/lang/System;", "initPhase1", "()V"};
constinit JdkMethod init_phase2{"Ljava/lang/System;", "initPhase2", "(ZZ)I"};
constinit JdkMethod init_phase3{"Ljava/lang/System;", "initPhase3", "()V"};

class ClassLog final : public LinkObserver {
 public:
  void Defined(Thread*, const Class& klass, const DefineOptions& options) override {
    if (klass.indexed_dex == nullptr) return;
    const std::chrono::duration<double> uptime = std::chrono::steady_clock::now() - start_;
    fmt::print("[{:.3f}s][info][class,load] {} source: {}\n", uptime.count(), klass.Name(),
               options.source.empty() ? klass.dex().location() : options.source);
    std::fflush(stdout);
  }

 private:
  const std::chrono::steady_clock::time_point start_ = std::chrono::steady_clock::now();
};

Result<Jdk*> OpenJdk(const JavaOptions& options, const BootHooks& hooks) {
  const auto installed = LocateJdk();
  if (!installed) return Fail(installed.error());
  const auto* cache = new CacheStore(CacheStore::FromEnvironment());
  Result<std::unique_ptr<JdkImage>> image = JdkImage::Open(installed->home, *cache);
  if (!image) return Fail(image.error());
  if (const auto base = (*image)->OpenModule("java.base"); !base) return Fail(base.error());
  return new Jdk(installed->home, installed->version,
                 {cache, image->release(), hooks.opens_jars_lazily}, options);
}

// Nothing that it makes is ever deleted: other threads may run until the process ends.
Result<Runtime*> MakeRuntime(const JavaOptions& options, const BootHooks& hooks) {
  if (Result<> reserved = ReserveLowMemory(); !reserved) return Fail(reserved.error());
  auto* runtime = new Runtime;
  runtime->options = new JavaOptions(options);
  const Result<Jdk*> jdk = OpenJdk(options, hooks);
  if (!jdk) return Fail(jdk.error());
  runtime->jdk = *jdk;
  runtime->threads = new ThreadList(*runtime);
  Result<std::unique_ptr<Heap>> heap = Heap::Create(*runtime);
  if (!heap) return Fail(heap.error());
  runtime->heap = heap->release();
  runtime->strings = new InternTable;
  runtime->heap->AddWeakTable([strings = runtime->strings](const Survivors& survivors) {
    strings->Sweep([&](const Object* string) { return !survivors.IsAlive(string); });
  });
  runtime->linker = new ClassLinker(*new JdkHost(*runtime),
                                    {InterpreterBridge, NativeMethodStub, AbstractMethodStub});
  runtime->linker->set_verifier(new Verifier(*runtime->linker));
  runtime->linker->boot_loader().host_data = new LoaderState{.kind = LoaderState::Kind::kBoot};
  runtime->heap->OnDeadLoaders(
      [runtime](const DeadLoaders& dead) { UnloadClasses(*runtime, dead); });
  runtime->linkage = new Linkage;
  if (!options.interpret_only) runtime->tiering = new Jit(*runtime);
  if (UsesOat(options)) runtime->oat = new OatFiles(*runtime);
  runtime->jni = new Jni(*runtime);
  const Result<> loaded = runtime->jni->LoadLibjava(runtime->jdk->home + "/lib");
  if (!loaded) return Fail(loaded.error());
  return runtime;
}

MayThrow<> Initialize(Thread* self, std::initializer_list<std::string_view> descriptors) {
  ClassLinker& linker = *self->runtime->linker;
  for (const std::string_view descriptor : descriptors) {
    TRY(linker.EnsureInitialized(self,
                                 TRY(linker.FindClass(self, descriptor, linker.boot_loader()))));
  }
  return {};
}

// Their initialiser stores placeholders, which the virtual machine is to overwrite.
MayThrow<> SetUnsafeConstants(Thread* self) {
  TRY(Initialize(self, {kUnsafeConstants}));
  Object* statics = unsafe_constants(self)->mirror;
  address_size.Set<int32_t>(self, statics, sizeof(void*));
  page_size.Set<int32_t>(self, statics, kPageSize);
  unaligned_access.Set<bool>(self, statics, true);
  return {};
}

MayThrow<> StartJdk(Thread* self) {
  // No class has a mirror, and so none can be initialised, until java.lang.Class is linked.
  jdk_class::klass(self);
  TRY(SetUnsafeConstants(self));
  TRY(Initialize(self, {"Ljava/lang/String;", "Ljava/lang/System;", "Ljava/lang/Class;"}));
  TRY(CreateMainThread(self));
  TRY(Initialize(
      self, {"Ljava/lang/Module;", "Ljava/lang/reflect/Method;", "Ljava/lang/ref/Finalizer;"}));
  TRY(Call(self, init_phase1(self)));
  TRY(StartRuntimeServices(self));
  // It has printed its own message, on standard output as HotSpot has it.
  if (TRY(Call<int32_t>(self, init_phase2(self), false, false)) != 0) ExitProcess(self, 1);
  JdkOf(self).loaders.FinishBootLayer();
  TRY(Call(self, init_phase3(self)));
  if (self->runtime->oat) self->runtime->oat->OpenForClassPath(self);
  return {};
}

}  // namespace

Result<> Boot(const JavaOptions& options, const BootHooks& hooks,
              const std::function<void(Thread* self)>& body) {
  ReportFaults();
  const Result<Runtime*> made = MakeRuntime(options, hooks);
  if (!made) return Fail(made.error());
  Runtime& runtime = **made;
  runtime.linker->set_observer(hooks.observer);
  if (options.verbose_class && hooks.observer == nullptr) LogClassLoading(runtime);
  Result<> outcome;
  const auto start = [&](Thread* self) {
    StartProfiler(self);
    if (hooks.before_first_class) hooks.before_first_class(self);
    if (StartJdk(self).ok()) return body(self);
    outcome = Fail("Error occurred during initialization of VM\n" +
                   DescribeThrowable(self, self->TakeException()));
  };
  if (hooks.stays_attached) {
    const auto attached = runtime.threads->Attach(false).map(start);
    return attached ? outcome : Fail(attached.error());
  }
  const Result<> attached = runtime.threads->RunAttached(start);
  return attached ? outcome : attached;
}

void LogClassLoading(Runtime& runtime) { runtime.linker->set_observer(new ClassLog); }

void AddExitHook(Runtime& runtime, std::function<void(Thread* self, int status)> hook) {
  std::vector<std::function<void(Thread*, int)>>& hooks = runtime.jdk->exit_hooks;
  hooks.insert(hooks.begin(), std::move(hook));
}

void ExitProcess(Thread* self, int status) {
  static std::atomic<const Thread*> exiting = nullptr;
  const Thread* first = nullptr;
  if (exiting.compare_exchange_strong(first, self)) {
    std::fflush(nullptr);
    for (const auto& hook : JdkOf(self).exit_hooks) hook(self, status);
    // By now a zygote's client has its status, and does not wait for this.
    JdkOf(self).class_files.Save();
  } else if (first != self) {
    const ScopedSafe safe(self);
    while (true) pause();
  }
  std::fflush(nullptr);
  _exit(status);
}

}  // namespace morula
