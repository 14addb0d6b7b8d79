// Connects the ClassLinker to exceptions, loaders, mirrors and the runtime's natives.
#include "runtime/jdk/loading/host.h"

#include "dexfmt/descriptors.h"
#include "runtime/heap/roots.h"
#include "runtime/jdk/exceptions.h"
#include "runtime/jdk/jdk.h"
#include "runtime/jdk/loading/class_loading.h"
#include "runtime/jdk/loading/loader_state.h"
#include "runtime/jdk/natives/vm_natives.h"
#include "runtime/oat/oat_files.h"

namespace morula {
namespace {

struct SpecialClass {
  std::string_view descriptor;
  BootClassShape shape;
};

constexpr SpecialClass kSpecialClasses[] = {
    {"Ljava/lang/Class;",
     {{Mirror::kInjectedReferences, Mirror::kInjectedBytes}, ObjectKind::kMirror}},
    {"Ljava/lang/ClassLoader;", {.injected = {.bytes = kLoaderInjectedBytes}}},
    {"Ljava/lang/Module;", {.injected = {.bytes = ModuleGraph::kInjectedBytes}}},
    {"Ljava/lang/invoke/ResolvedMethodName;", {.injected = {.bytes = sizeof(LowPtr<Method>)}}},
    {"Ljava/lang/ref/SoftReference;", {.object_kind = ObjectKind::kSoftReference}},
    {"Ljava/lang/ref/WeakReference;", {.object_kind = ObjectKind::kWeakReference}},
    {"Ljava/lang/ref/FinalReference;", {.object_kind = ObjectKind::kFinalReference}},
    {"Ljava/lang/ref/PhantomReference;", {.object_kind = ObjectKind::kPhantomReference}},
    {"Ljdk/internal/reflect/MagicAccessorImpl;", {.traits = kTraitUnchecked}},
};

}  // namespace

Thrown JdkHost::Throw(Thread* self, std::string_view descriptor, const std::string& message) {
  return ThrowNew(self, descriptor, message);
}

MayThrow<> JdkHost::CheckStack(Thread* self) {
  if (reinterpret_cast<uintptr_t>(__builtin_frame_address(0)) >= self->stack_limit) return {};
  return ThrowStackOverflow(self);
}

MayThrow<Class*> JdkHost::LoadClass(Thread* self, ClassLoader& loader, std::string_view descriptor,
                                    uint32_t hash) {
  Class* klass = TRY(LoadThrough(self, loader, descriptor, hash));
  // The loader's class table is about to name it.
  if (klass && klass->loader != &loader && !klass->loader->IsPermanent()) {
    KeepAlive(self, loader, klass->mirror);
  }
  return klass;
}

Thrown JdkHost::ThrowNoClassDefFound(Thread* self, std::string_view descriptor) {
  // What `new Missing[n]` lacks is the element's class.
  if (descriptor.starts_with("[L")) descriptor.remove_prefix(1);
  const std::string_view name = DescriptorToInternalName(descriptor);
  if (self->exception == nullptr) return ThrowNew(self, kNoClassDefFoundError, name);
  if (!IsPending(self, kClassNotFoundException)) return {};
  return ThrowWithCause(self, kNoClassDefFoundError, name, self->TakeException());
}

MayThrow<> JdkHost::IgnoreFailure(Thread* self) {
  if (IsPending(self, kVirtualMachineError)) return Thrown{};
  self->TakeException();
  return {};
}

BootClassShape JdkHost::ShapeOfBootClass(std::string_view descriptor) {
  for (const SpecialClass& special : kSpecialClasses) {
    if (special.descriptor == descriptor) return special.shape;
  }
  return {};
}

uint32_t JdkHost::StaticsOffset() { return Mirrors::kStaticsOffset; }

MayThrow<> JdkHost::CreateMirror(Thread* self, Class& klass, const DefineOptions& options) {
  return runtime_.jdk->mirrors.Create(self, klass, options);
}

void JdkHost::BindCode(Class& klass) {
  if (klass.loader->IsBoot()) BindVmNatives(klass);
  if (runtime_.oat) runtime_.oat->BindCode(klass);
}

void JdkHost::WhileBlocked(Thread* self, const std::function<void()>& wait) {
  const ScopedSafe safe(self);
  wait();
}

}  // namespace morula
