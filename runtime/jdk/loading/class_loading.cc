// Loading by name: the runtime's requests to loaders, and the methods of the JDK's loaders that it
// takes over so that they find DEX. Such a method goes on to its Java code when the runtime cannot
// answer.
#include "runtime/jdk/loading/class_loading.h"

#include "classlinker/class_linker.h"
#include "dexfmt/descriptors.h"
#include "dexfmt/hash.h"
#include "runtime/interpreter/interpreter.h"
#include "runtime/jdk/class_names.h"
#include "runtime/jdk/exceptions.h"
#include "runtime/jdk/jdk.h"
#include "runtime/jdk/loading/class_definition.h"
#include "runtime/jdk/loading/loader_state.h"
#include "runtime/jdk/members.h"
#include "runtime/jdk/natives/vm_natives.h"
#include "runtime/jdk/strings.h"
#include "runtime/threads/monitor.h"

namespace morula {
namespace {

using Kind = LoaderState::Kind;

constinit JdkMethod load_class{"Ljava/lang/ClassLoader;", "loadClass",
                               "(Ljava/lang/String;)Ljava/lang/Class;"};
constinit JdkField loader_parent{"Ljava/lang/ClassLoader;", "parent"};
constinit JdkField loader_lock_map{"Ljava/lang/ClassLoader;", "parallelLockMap"};
constinit JdkField url_loader_path{"Ljava/net/URLClassLoader;", "ucp"};
constinit JdkField url_path_list{"Ljdk/internal/loader/URLClassPath;", "path"};
constinit JdkField url_path_closed{"Ljdk/internal/loader/URLClassPath;", "closed"};
constinit JdkMethod url_path_urls{"Ljdk/internal/loader/URLClassPath;", "getURLs",
                                  "()[Ljava/net/URL;"};
constinit JdkField list_size{"Ljava/util/ArrayList;", "size"};
constinit JdkField url_protocol{"Ljava/net/URL;", "protocol"};
constinit JdkField url_host{"Ljava/net/URL;", "host"};
constinit JdkField url_file{"Ljava/net/URL;", "file"};
constinit JdkClass system_class{"Ljava/lang/System;"};
constinit JdkField system_security{"Ljava/lang/System;", "security"};

bool HasSecurityManager(Thread* self) {
  return system_security.GetRef(self, system_class(self)->mirror) != nullptr;
}

// Nothing if no class can have this name, which has dots between its parts.
std::optional<std::string> DescriptorOfName(std::string_view name) {
  if (name.empty() || name.find('/') != std::string_view::npos) return std::nullopt;
  std::string descriptor = NameToDescriptor(name);
  if (!IsValidDescriptor(descriptor)) return std::nullopt;
  return descriptor;
}

// The same for a string, and nothing for an array.
std::optional<std::string> DescriptorOfClassName(Thread* self, Object* name) {
  const auto descriptor = name ? DescriptorOfName(ToMutf8(self, name)) : std::nullopt;
  return descriptor && descriptor->starts_with('L') ? descriptor : std::nullopt;
}

PathEntry EntryForUrl(Thread* self, Object* url) {
  const auto text = [&](JdkField& field) {
    Object* string = url ? field.GetRef(self, url) : nullptr;
    return string ? ToUtf8(self, string) : std::string();
  };
  PathEntry entry = PathEntry::ForUrl(text(url_protocol) + "://" + text(url_host) + text(url_file));
  if (!text(url_file).starts_with('/')) entry.kind = PathEntry::Kind::kForeign;
  entry.url = url;
  return entry;
}

// What URLClassLoader.findClass does.
MayThrow<NativeLookup> FindOnUrls(Thread* self, ClassLoader& loader, std::string_view descriptor,
                                  uint32_t hash) {
  Object* urls = url_loader_path.GetRef(self, loader.peer());
  if (urls == nullptr || url_path_closed.Get<bool>(self, urls) || HasSecurityManager(self)) {
    return std::nullopt;
  }
  SearchPath& path = *StateOf(loader).class_path;
  if (path.size() < list_size.Get<uint32_t>(self, url_path_list.GetRef(self, urls))) {
    std::vector<PathEntry> entries;
    for (Object* url : TRY(Call<Array*>(self, url_path_urls(self), urls))->elements<Ref>()) {
      entries.push_back(EntryForUrl(self, url));
    }
    path.Extend(self, entries);
  }
  return DefineFromPath(self, loader, path, descriptor, hash);
}

// What loadClass does, if the loader and all its ancestors are plain.
MayThrow<NativeLookup> LoadNatively(Thread* self, ClassLoader& loader, std::string_view descriptor,
                                    uint32_t hash) {
  BuiltinLoaders& builtin = JdkOf(self).loaders;
  if (loader.IsBoot()) return TRY(builtin.LoadBootClass(self, descriptor, hash));
  const LoaderState& state = StateOf(loader);
  if (!state.is_plain || HasSecurityManager(self)) return std::nullopt;
  if (state.kind != Kind::kUrl) return builtin.Load(self, loader, descriptor, hash);
  if (Class* loaded = loader.FindLoaded(descriptor, hash)) return loaded;
  ClassLoader& parent = NativeLoaderOf(self, loader_parent.GetRef(self, loader.peer()));
  const NativeLookup inherited = TRY(LoadNatively(self, parent, descriptor, hash));
  return inherited != nullptr ? inherited : FindOnUrls(self, loader, descriptor, hash);
}

MayThrow<Class*> CallLoadClass(Thread* self, Object* loader, std::string_view descriptor) {
  Object* name = TRY(NewString(self, DescriptorToDotted(descriptor)));
  const bool is_parallel_capable = loader_lock_map.GetRef(self, loader) != nullptr;
  if (!is_parallel_capable) MonitorEnter(self, loader);
  const MayThrow<Class*> loaded = CallVirtual<Class*>(self, load_class(self), loader, name);
  if (!is_parallel_capable) TRY(MonitorExit(self, loader));
  Class* klass = TRY(loaded);
  return klass && klass->descriptor() == descriptor ? klass : nullptr;
}

MayThrow<Class*> ForName(Thread* self, Object* name, bool initialize, Object* loader) {
  if (name == nullptr) return ThrowNullPointer(self);
  Class* klass = TRY(ClassForName(self, ToMutf8(self, name), NativeLoaderOf(self, loader)));
  if (initialize) TRY(self->runtime->linker->EnsureInitialized(self, klass));
  return klass;
}

MayThrow<Class*> FindBootstrapClass(Thread* self, Object* name) {
  const auto descriptor = DescriptorOfClassName(self, name);
  ClassLinker& linker = *self->runtime->linker;
  return descriptor ? linker.TryFindClass(self, *descriptor, linker.boot_loader()) : nullptr;
}

Class* FindLoadedClass(Thread* self, Object* loader, Object* name) {
  const auto descriptor = DescriptorOfClassName(self, name);
  if (!descriptor) return nullptr;
  return NativeLoaderOf(self, loader).FindLoaded(*descriptor, HashDescriptor(*descriptor));
}

using Finder = MayThrow<NativeLookup> (*)(Thread*, ClassLoader&, std::string_view, uint32_t);

MayThrow<NativeLookup> LoadOrNull(Thread* self, ClassLoader& loader, std::string_view descriptor,
                                  uint32_t hash) {
  if (StateOf(loader).kind == Kind::kOther) return std::nullopt;
  return JdkOf(self).loaders.Load(self, loader, descriptor, hash);
}

MayThrow<NativeLookup> FindOnClassPath(Thread* self, ClassLoader& loader,
                                       std::string_view descriptor, uint32_t hash) {
  SearchPath* path = StateOf(loader).class_path;
  return path ? DefineFromPath(self, loader, *path, descriptor, hash) : std::nullopt;
}

MayThrow<NativeLookup> FindInModule(Thread* self, ClassLoader& loader, std::string_view descriptor,
                                    uint32_t hash) {
  const Module* module = JdkOf(self).loaders.ModuleFor(self, descriptor);
  if (module == nullptr || module->loader != &loader) return std::nullopt;
  return DefineFromPath(self, loader, *module->search_path, descriptor, hash);
}

MayThrow<NativeLookup> FindOrThrow(Thread* self, ClassLoader& loader, std::string_view descriptor,
                                   uint32_t hash) {
  const NativeLookup found = TRY(FindOnUrls(self, loader, descriptor, hash));
  if (found != nullptr) return found;
  return ThrowNew(self, kClassNotFoundException, DescriptorToDotted(descriptor));
}

// The entry point of a loader's method whose argument word `kNameWord` is a class's name.
template <Finder kFind, size_t kNameWord = 1>
uint64_t FindingEntry(Thread* self, Method* method, const uint32_t* args) {
  if (const auto descriptor = DescriptorOfClassName(self, ReadWords<Object*>(args + kNameWord))) {
    const ScopedBoundary boundary(self, BoundaryKind::kNativeMethod, method);
    ClassLoader& loader = NativeLoaderOf(self, ReadWords<Object*>(args));
    const MayThrow<NativeLookup> found =
        kFind(self, loader, *descriptor, HashDescriptor(*descriptor));
    if (found.threw() || found.value()) return ToBits(found.value().value_or(nullptr));
  }
  return InterpreterBridge(self, method, args);
}

// The entry points of the methods that read a loader's packages: one by name, or all.
uint64_t PackageEntry(Thread* self, Method* method, const uint32_t* args) {
  if (Object* name = ReadWords<Object*>(args + 1)) {
    ClassLoader& loader = NativeLoaderOf(self, ReadWords<Object*>(args));
    if (AnnouncePackage(self, loader, WithSlashes(ToMutf8(self, name))).threw()) return 0;
  }
  return InterpreterBridge(self, method, args);
}

uint64_t PackagesEntry(Thread* self, Method* method, const uint32_t* args) {
  if (AnnouncePackages(self, NativeLoaderOf(self, ReadWords<Object*>(args))).threw()) return 0;
  return InterpreterBridge(self, method, args);
}

bool HasUnsignedClasses(ClassLoader& loader, std::string_view package_name) {
  const Package* package = loader.FindPackage(package_name);
  LoaderState& state = StateOf(loader);
  const std::scoped_lock lock(state.mutex);
  return state.packages.contains(package);
}

// The entry point of checkCerts(name, source). It first hears of the package's classes that the
// runtime has defined, which are all unsigned.
uint64_t CertificatesEntry(Thread* self, Method* method, const uint32_t* args) {
  const auto descriptor = DescriptorOfClassName(self, ReadWords<Object*>(args + 1));
  if (descriptor && ReadWords<Object*>(args + 2) != nullptr &&
      HasUnsignedClasses(NativeLoaderOf(self, ReadWords<Object*>(args)),
                         PackageOfDescriptor(*descriptor))) {
    const uint32_t without_source[] = {args[0], args[1], 0};
    InterpreterBridge(self, method, without_source);
    if (self->exception) return 0;
  }
  return InterpreterBridge(self, method, args);
}

constexpr VmNative kClass[] = {{"forName0", "", kNative<ForName>}};

constexpr VmNative kClassLoader[] = {
    {"registerNatives", "", kDoNothing},
    {"findBootstrapClass", "", kNative<FindBootstrapClass>},
    {"findLoadedClass0", "", kLeafNative<FindLoadedClass>},
    {"getDefinedPackage", "", PackageEntry},
    {"definePackage", "(Ljava/lang/String;Ljava/lang/Module;)Ljava/lang/Package;", PackageEntry},
    {"definePackage",
     "(Ljava/lang/String;Ljava/lang/String;Ljava/lang/String;Ljava/lang/String;Ljava/lang/String;"
     "Ljava/lang/String;Ljava/lang/String;Ljava/net/URL;)Ljava/lang/Package;",
     PackageEntry},
    {"packages", "", PackagesEntry},
    {"checkCerts", "(Ljava/lang/String;Ljava/security/CodeSource;)V", CertificatesEntry},
};

constexpr VmNative kBuiltinLoader[] = {
    {"loadClassOrNull", "(Ljava/lang/String;Z)Ljava/lang/Class;", FindingEntry<LoadOrNull>},
    {"findClassOnClassPathOrNull", "", FindingEntry<FindOnClassPath>},
    {"findClassInModuleOrNull", "", FindingEntry<FindInModule, 2>},
};

constexpr VmNative kUrlLoader[] = {{"findClass", "", FindingEntry<FindOrThrow>}};

constexpr VmNativeClass kClasses[] = {
    {"Ljava/lang/Class;", kClass},
    {"Ljava/lang/ClassLoader;", kClassLoader},
    {"Ljdk/internal/loader/BuiltinClassLoader;", kBuiltinLoader},
    {"Ljava/net/URLClassLoader;", kUrlLoader},
};

}  // namespace

std::span<const VmNativeClass> ClassLoadingNatives() { return kClasses; }

MayThrow<Class*> LoadThrough(Thread* self, ClassLoader& loader, std::string_view descriptor,
                             uint32_t hash) {
  Class* klass = TRY(LoadNatively(self, loader, descriptor, hash)).value_or(nullptr);
  if (klass != nullptr || loader.IsBoot() || JdkOf(self).loaders.misses_are_final) return klass;
  // After a miss too, so that the ClassNotFoundException has the frames that programs print.
  return CallLoadClass(self, loader.peer(), descriptor);
}

MayThrow<Class*> ClassForName(Thread* self, std::string_view name, ClassLoader& loader) {
  const auto descriptor = DescriptorOfName(name);
  Class* klass =
      descriptor ? TRY(self->runtime->linker->TryFindClass(self, *descriptor, loader)) : nullptr;
  if (klass == nullptr) return ThrowNew(self, kClassNotFoundException, WithSlashes(name));
  return klass;
}

}  // namespace morula
