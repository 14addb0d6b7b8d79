// The natives through which java.lang.Module and BootLoader tell the runtime about modules.
#include <fmt/core.h>

#include "classlinker/class_linker.h"
#include "dexfmt/descriptors.h"
#include "runtime/heap/roots.h"
#include "runtime/jdk/class_names.h"
#include "runtime/jdk/exceptions.h"
#include "runtime/jdk/java_arrays.h"
#include "runtime/jdk/jdk.h"
#include "runtime/jdk/loading/class_definition.h"
#include "runtime/jdk/loading/loader_state.h"
#include "runtime/jdk/natives/vm_natives.h"

namespace morula {
namespace {

constinit JdkField module_name{"Ljava/lang/Module;", "name"};
constinit JdkField module_loader{"Ljava/lang/Module;", "loader"};

std::string TextOrEmpty(Thread* self, Object* string) {
  return string ? ToMutf8(self, string) : std::string();
}

ClassLoader& LoaderOfModule(Thread* self, Object* module) {
  return NativeLoaderOf(self, module_loader.GetRef(self, module));
}

// The package, once it is known that `module` may have it.
MayThrow<Package*> ClaimPackage(Thread* self, const Module& module, Object* dotted_name) {
  const std::string name = WithSlashes(ToMutf8(self, dotted_name));
  ClassLoader& loader = *module.loader;
  if (!IsPrivilegedLoader(loader) && (name == "java" || name.starts_with("java/"))) {
    return ThrowNew(
        self, kIllegalArgumentException,
        fmt::format("Class loader (instance of): {} tried to define prohibited package "
                    "name: {}",
                    DescriptorToInternalName(loader.peer()->klass->descriptor()), WithDots(name)));
  }
  const Package* existing = loader.FindPackage(name);
  if (existing != nullptr && module.name != "java.base") {
    const std::string holder =
        existing->module ? "another module, " + existing->module->name + "," : "the unnamed module";
    return ThrowNew(self, kIllegalStateException,
                    fmt::format("Package {} for module {} is already in {} defined to the class "
                                "loader",
                                WithDots(name), module.name, holder));
  }
  Package* package = loader.InternPackage(name);
  if (package == nullptr) return self->runtime->linker->ThrowOutOfMetadata(self);
  return package;
}

MayThrow<> DefineModule(Thread* self, Object* peer, bool is_open, Object* version, Object* location,
                        Array* package_names) {
  Module module{.peer = peer,
                .loader = &LoaderOfModule(self, peer),
                .name = ToMutf8(self, module_name.GetRef(self, peer)),
                .version = TextOrEmpty(self, version),
                .location = TextOrEmpty(self, location),
                .is_open = is_open};
  std::vector<Package*> packages;
  for (Object* name : package_names ? package_names->elements<Ref>() : std::span<Ref>()) {
    packages.push_back(TRY(ClaimPackage(self, module, name)));
  }
  KeepAlive(self, *module.loader, peer);
  Jdk& jdk = JdkOf(self);
  module.search_path = jdk.loaders.SearchPathFor(module);
  const Module& defined = jdk.modules.Define(std::move(module), packages);
  if (&defined == jdk.modules.java_base()) jdk.mirrors.SetJavaBase(peer);
  return {};
}

void AddReads(Thread* self, Object* from, Object* to) {
  if (Module* reader = ModuleGraph::Of(from)) {
    JdkOf(self).modules.AddReads(*reader, to ? ModuleGraph::Of(to) : nullptr);
  }
}

// Null if the module is unnamed, and so exports everything.
MayThrow<Package*> PackageToExport(Thread* self, Object* peer, Object* dotted_name) {
  const Module* module = ModuleGraph::Of(peer);
  if (module == nullptr) return nullptr;
  const std::string name = WithSlashes(ToMutf8(self, dotted_name));
  Package* package = module->loader->FindPackage(name);
  if (package != nullptr && package->module == module) return package;
  return ThrowNew(self, kIllegalArgumentException,
                  fmt::format("Package {} not found in from_module {}", name, module->name));
}

MayThrow<> AddExports(Thread* self, Object* from, Object* name, Object* to) {
  if (Package* package = TRY(PackageToExport(self, from, name))) {
    JdkOf(self).modules.ExportTo(*package, ModuleGraph::Of(to), LoaderOfModule(self, to));
  }
  return {};
}

template <void (ModuleGraph::*kExport)(Package&)>
MayThrow<> AddWideExports(Thread* self, Object* from, Object* name) {
  if (Package* package = TRY(PackageToExport(self, from, name))) {
    (JdkOf(self).modules.*kExport)(*package);
  }
  return {};
}

void SetBootUnnamedModule(Thread* self, Object* module) {
  KeepAlive(self, self->runtime->linker->boot_loader(), module);
  JdkOf(self).mirrors.set_boot_unnamed_module(module);
}

// The boot loader's packages that have a loaded class, each with one such class.
std::vector<const Class*> BootPackageSamples(Thread* self) {
  std::vector<const Class*> samples;
  for (const Class* klass : self->runtime->linker->boot_loader().DefinedClasses()) {
    if (klass->indexed_dex != nullptr && !klass->IsHidden()) samples.push_back(klass);
  }
  const auto package_of = [](const Class* klass) { return klass->package.bits(); };
  std::ranges::sort(samples, {}, package_of);
  samples.erase(std::ranges::unique(samples, {}, package_of).begin(), samples.end());
  return samples;
}

MayThrow<Array*> SystemPackageNames(Thread* self) {
  return NewArrayFrom(self, jdk_class::string(self), BootPackageSamples(self),
                      [self](const Class* klass) { return NewString(self, klass->package->name); });
}

MayThrow<Object*> SystemPackageLocation(Thread* self, Object* name) {
  ClassLoader& boot = self->runtime->linker->boot_loader();
  const Package* package = boot.FindPackage(ToMutf8(self, name));
  if (package == nullptr) return nullptr;
  for (const Class* klass : boot.DefinedClasses()) {
    if (klass->package != package || klass->indexed_dex == nullptr) continue;
    if (package->module) return NewString(self, package->module->location);
    if (const ClassSource* source = SourceOf(*klass)) return NewString(self, source->path);
  }
  return nullptr;
}

constexpr VmNative kModule[] = {
    {"defineModule0", "", kNative<DefineModule>},
    {"addReads0", "", kLeafNative<AddReads>},
    {"addExports0", "", kNative<AddExports>},
    {"addExportsToAll0", "", kNative<AddWideExports<&ModuleGraph::ExportToAll>>},
    {"addExportsToAllUnnamed0", "", kNative<AddWideExports<&ModuleGraph::ExportToAllUnnamed>>},
};

constexpr VmNative kBootLoader[] = {
    {"setBootLoaderUnnamedModule0", "", kNative<SetBootUnnamedModule>},
    {"getSystemPackageNames", "", kNative<SystemPackageNames>},
    {"getSystemPackageLocation", "", kNative<SystemPackageLocation>},
};

constexpr VmNativeClass kClasses[] = {
    {"Ljava/lang/Module;", kModule},
    {"Ljdk/internal/loader/BootLoader;", kBootLoader},
};

}  // namespace

std::span<const VmNativeClass> ModuleNatives() { return kClasses; }

}  // namespace morula
