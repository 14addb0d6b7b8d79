// Finds classes for the JDK's own loaders.
#include "runtime/jdk/loading/builtin_loaders.h"

#include <algorithm>

#include "classlinker/class_file_cache.h"
#include "classlinker/class_linker.h"
#include "dexfmt/descriptors.h"
#include "runtime/jdk/dalvik/dalvik_classes.h"
#include "runtime/jdk/loading/class_origins.h"
#include "runtime/jdk/loading/loader_state.h"
#include "runtime/jdk/loading/modules.h"
#include "runtime/options/java_options.h"
#include "runtime/runtime.h"

namespace morula {
namespace {

using Manifests = SearchPath::Manifests;

constexpr std::string_view kImageScheme = "jrt:/";

// With a main module, an empty class path is none, and not the current directory.
std::vector<PathEntry> AppClassPath(const JavaOptions& options, std::string_view class_path) {
  if (class_path.empty() && options.FindProperty("jdk.module.main")) return {};
  return ParseClassPath(class_path);
}

bool NeedsSigners(const ClassLoader& loader, const ClassSource& source,
                  std::string_view descriptor) {
  if (!source.container || !source.container->is_signed() || !source.container->has_class_files()) {
    return false;
  }
  // Neither the boot loader nor a named module gives its classes signers.
  const Package* package = loader.FindPackage(PackageOfDescriptor(descriptor));
  return !loader.IsBoot() && !(package && package->module);
}

bool GivesSameClass(Thread* self, SearchPath& path, const Class& klass, const ClassSource& source) {
  const FoundClass found = path.Find(self, klass.descriptor(), klass.descriptor_hash);
  if (!found || found.source->path != source.path) return false;
  if (found.definition) return found.definition.dex->key == klass.indexed_dex->key;
  return found.class_file &&
         ClassFileCache::KeyOf(found.class_file->span()) == klass.indexed_dex->key;
}

}  // namespace

MayThrow<NativeLookup> DefineFromPath(Thread* self, ClassLoader& loader, SearchPath& path,
                                      std::string_view descriptor, uint32_t hash) {
  if (Class* loaded = loader.FindLoaded(descriptor, hash)) return loaded;
  const FoundClass found = path.Find(self, descriptor, hash);
  if (!found) return nullptr;
  if (found.source->kind == PathEntry::Kind::kForeign ||
      NeedsSigners(loader, *found.source, descriptor)) {
    return std::nullopt;
  }
  return TRY(DefineFoundClass(self, loader, descriptor, found));
}

BuiltinLoaders::BuiltinLoaders(const ClassStore& store, const JavaOptions& options)
    : store_(store) {
  for (const auto& [name, value] : options.properties) {
    const size_t equals = value.find('=');
    if (name.starts_with("jdk.module.patch.") && equals != std::string::npos) {
      patches_.push_back({value.substr(0, equals), value.substr(equals + 1)});
    }
  }
  java_base_ = NewModulePath("java.base", {PathEntry::Kind::kJdkModule, "java.base"});
  const std::string* appended = options.FindProperty("jdk.boot.class.path.append");
  if (appended != nullptr && !appended->empty()) {
    boot_append_ = NewSearchPath(Manifests::kIgnore, ParseClassPath(*appended));
  }
}

SearchPath* BuiltinLoaders::NewSearchPath(Manifests manifests, std::vector<PathEntry> entries) {
  const std::scoped_lock lock(paths_mutex_);
  return paths_.emplace_back(std::make_unique<SearchPath>(store_, manifests, std::move(entries)))
      .get();
}

SearchPath* BuiltinLoaders::NewModulePath(std::string_view module, PathEntry home) {
  const auto patch = std::ranges::find(patches_, module, &Patch::module);
  std::vector<PathEntry> entries;
  if (patch != patches_.end()) entries = ParseClassPath(patch->path);
  entries.push_back(std::move(home));
  return NewSearchPath(Manifests::kIgnore, std::move(entries));
}

void BuiltinLoaders::Register(ClassLoader& loader, const JavaOptions& options) {
  LoaderState& state = StateOf(loader);
  if (state.kind == LoaderState::Kind::kPlatform) {
    platform_ = &loader;
    return;
  }
  app_ = &loader;
  state.class_path = NewSearchPath(Manifests::kFollow, AppClassPath(options, options.class_path));
}

SearchPath* BuiltinLoaders::SearchPathFor(const Module& module) {
  const ClassLoader* loader = module.loader;
  if (!loader->IsBoot() && loader != platform_ && loader != app_) return nullptr;
  if (module.name == "java.base") return java_base_;
  if (module.location.starts_with(kImageScheme)) {
    return NewModulePath(
        module.name, {PathEntry::Kind::kJdkModule, module.location.substr(kImageScheme.size())});
  }
  // A later layer may map its modules to these loaders, but they do not load from those.
  return has_boot_layer_ ? nullptr : NewModulePath(module.name, PathEntry::ForUrl(module.location));
}

const Module* BuiltinLoaders::ModuleFor(Thread* self, std::string_view descriptor) const {
  const std::string_view name = PackageOfDescriptor(descriptor);
  for (const ClassLoader* loader : {&self->runtime->linker->boot_loader(), platform_, app_}) {
    const Package* package = loader ? loader->FindPackage(name) : nullptr;
    if (package && package->module && package->module->search_path) return package->module;
  }
  return nullptr;
}

MayThrow<Class*> BuiltinLoaders::LoadBootClass(Thread* self, std::string_view descriptor,
                                               uint32_t hash) {
  ClassLoader& boot = self->runtime->linker->boot_loader();
  if (IsInDalvikSystem(descriptor)) {
    if (Class* klass = TRY(LoadDalvikClass(self, descriptor, hash))) return klass;
  }
  const Package* package = boot.FindPackage(PackageOfDescriptor(descriptor));
  SearchPath* path = package && package->module ? package->module->search_path
                     : has_boot_layer_          ? boot_append_
                                                : java_base_;
  if (path == nullptr) return boot.FindLoaded(descriptor, hash);
  return TRY(DefineFromPath(self, boot, *path, descriptor, hash)).value_or(nullptr);
}

MayThrow<NativeLookup> BuiltinLoaders::Load(Thread* self, ClassLoader& loader,
                                            std::string_view descriptor, uint32_t hash) {
  if (Class* loaded = loader.FindLoaded(descriptor, hash)) return loaded;
  if (const Module* module = ModuleFor(self, descriptor)) {
    return DefineFromPath(self, *module->loader, *module->search_path, descriptor, hash);
  }
  if (Class* inherited = platform_ ? platform_->FindLoaded(descriptor, hash) : nullptr) {
    return inherited;
  }
  if (Class* inherited = TRY(LoadBootClass(self, descriptor, hash))) return inherited;
  SearchPath* class_path = StateOf(loader).class_path;
  if (class_path == nullptr) return nullptr;
  return DefineFromPath(self, loader, *class_path, descriptor, hash);
}

BuiltinLoaders::Adoption BuiltinLoaders::AdoptClassPath(Thread* self, std::string_view class_path) {
  std::vector<PathEntry> entries = AppClassPath(*self->runtime->options, class_path);
  std::atomic<SearchPath*>& current = StateOf(*app_).class_path;
  if (current.load()->IsCurrent(entries)) return Adoption::kKept;
  SearchPath* path = NewSearchPath(Manifests::kFollow, std::move(entries));
  if (!GivesLoadedClasses(self, *path)) return Adoption::kRefused;
  current = path;
  return Adoption::kReplaced;
}

bool BuiltinLoaders::IsClassPathCurrent(Thread* self) {
  SearchPath& path = *StateOf(*app_).class_path;
  return path.HasSameArchives() && GivesLoadedClasses(self, path);
}

bool BuiltinLoaders::GivesLoadedClasses(Thread* self, SearchPath& path) const {
  return std::ranges::all_of(app_->DefinedClasses(), [&](const Class* klass) {
    if (klass->indexed_dex == nullptr || klass->IsHidden() || klass->package->module) return true;
    const ClassSource* source = SourceOf(*klass);
    return source != nullptr && GivesSameClass(self, path, *klass, *source);
  });
}

}  // namespace morula
