// Gives Java's loaders their native half, and defines classes from bytes.
#include "runtime/jdk/loading/class_definition.h"

#include <fmt/core.h>

#include <atomic>

#include "classlinker/class_linker.h"
#include "classlinker/indexed_dex.h"
#include "classlinker/link_observer.h"
#include "dexfmt/descriptors.h"
#include "runtime/heap/roots.h"
#include "runtime/jdk/class_names.h"
#include "runtime/jdk/exceptions.h"
#include "runtime/jdk/jdk.h"
#include "runtime/jdk/loading/loader_state.h"
#include "runtime/options/java_options.h"

namespace morula {
namespace {

using Kind = LoaderState::Kind;

constexpr std::string_view kDelegatingMethods[] = {"loadClass", "findClass", "getClassLoadingLock"};
constexpr std::string_view kDefiningMethods[] = {"definePackage", "getPermissions"};

Kind KindOfLoader(const Class& klass) {
  for (const Class* type = &klass; type != nullptr; type = type->super_class) {
    if (!type->loader->IsBoot()) continue;
    const std::string_view descriptor = type->descriptor();
    if (descriptor == "Ljdk/internal/loader/ClassLoaders$AppClassLoader;") return Kind::kApp;
    if (descriptor == "Ljdk/internal/loader/ClassLoaders$PlatformClassLoader;")
      return Kind::kPlatform;
    if (descriptor == "Ljava/net/URLClassLoader;") return Kind::kUrl;
  }
  return Kind::kOther;
}

// True if a subclass of URLClassLoader declares a method with one of these names.
bool Overrides(const Class& klass, std::span<const std::string_view> names) {
  for (const Class* type = &klass; !type->descriptor().starts_with("Ljava/net/");
       type = type->super_class) {
    for (const Method& method : type->virtual_methods()) {
      if (std::ranges::find(names, method.name()) != names.end()) return true;
    }
  }
  return false;
}

ClassLoader& NewNativeLoader(Thread* self, Object* peer) {
  Runtime& runtime = *self->runtime;
  ClassLoader& loader = runtime.linker->NewLoader(peer);
  const auto state = std::make_shared<LoaderState>();
  loader.Own(state);
  loader.host_data = state.get();
  loader.verifies_classes = runtime.options->verify;
  state->kind = KindOfLoader(*peer->klass);
  // An observer remembers every class that it is shown.
  if ((state->kind == Kind::kUrl || state->kind == Kind::kOther) && !runtime.linker->observer()) {
    loader.AllowUnloading();
  }
  if (state->kind == Kind::kUrl) {
    state->is_plain = !Overrides(*peer->klass, kDelegatingMethods);
    state->watches_definitions = Overrides(*peer->klass, kDefiningMethods);
    const auto path =
        std::make_shared<SearchPath>(runtime.jdk->store, SearchPath::Manifests::kFollow);
    loader.Own(path);
    state->class_path = path.get();
  } else if (state->kind != Kind::kOther) {
    state->is_plain = true;
    runtime.jdk->loaders.Register(loader, *runtime.options);
  }
  KeepAlive(self, loader, peer);
  return loader;
}

// The runtime's own classes and the JDK's are small, and need no verdicts.
ClassResult<IndexedDex> Translate(Thread* self, std::span<const uint8_t> class_file,
                                  std::string_view name, bool is_trusted) {
  if (is_trusted) return TranslateToDex(class_file, name).map(IndexedDex::InMemory);
  const std::string_view program = self->runtime->options->target;
  return JdkOf(self).class_files.Translate(class_file, name,
                                           program.substr(program.rfind('/') + 1));
}

}  // namespace

ClassLoader& NativeLoaderOf(Thread* self, Object* java_loader) {
  if (java_loader == nullptr) return self->runtime->linker->boot_loader();
  const std::atomic_ref slot(*java_loader->At<ClassLoader*>(kObjectHeaderSize));
  if (slot.load(std::memory_order_acquire) == nullptr) {
    // Nothing under this lock is a safepoint.
    static std::mutex mutex;
    const std::scoped_lock lock(mutex);
    if (slot == nullptr) slot = &NewNativeLoader(self, java_loader);
  }
  return *slot.load(std::memory_order_acquire);
}

MayThrow<> CheckPackageIsAllowed(Thread* self, const ClassLoader& loader,
                                 std::string_view descriptor) {
  if (IsPrivilegedLoader(loader) || !descriptor.starts_with("Ljava/")) return {};
  return ThrowNew(self, kSecurityException,
                  "Prohibited package name: " + WithDots(PackageOfDescriptor(descriptor)));
}

MayThrow<const IndexedDex*> TranslateFor(Thread* self, ClassLoader& loader,
                                         std::span<const uint8_t> class_file, std::string_view name,
                                         bool is_trusted) {
  const std::string wanted = fmt::format("L{};", name);
  ClassResult<IndexedDex> dex = [&] {
    const ScopedPhase phase(self->runtime->linker->observer(), self, LinkPhase::kTranslate, wanted,
                            loader);
    return Translate(self, class_file, name.empty() ? "<Unknown>" : name,
                     is_trusted || loader.IsBoot());
  }();
  if (!dex) return ThrowNew(self, dex.error().ExceptionDescriptor(), dex.error().message);
  const std::string_view actual = dex->file.Descriptor(dex->file.class_defs()[0].type);
  if (!name.empty() && actual != wanted) {
    return ThrowNew(self, kNoClassDefFoundError,
                    fmt::format("{} (wrong name: {})", name, DescriptorToInternalName(actual)));
  }
  TRY(CheckPackageIsAllowed(self, loader, actual));
  const auto owned = std::make_shared<const IndexedDex>(std::move(*dex));
  loader.Own(owned);
  return owned.get();
}

MayThrow<Class*> DefineClassFromBytes(Thread* self, ClassLoader& loader,
                                      std::span<const uint8_t> class_file, std::string_view name,
                                      const DefineOptions& options) {
  const IndexedDex* dex = TRY(TranslateFor(self, loader, class_file, name, options.trusted));
  return self->runtime->linker->DefineClass(self, loader, {dex, ClassDefIndex(0)},
                                            ClassLinker::OnDuplicate::kThrow, options);
}

}  // namespace morula
