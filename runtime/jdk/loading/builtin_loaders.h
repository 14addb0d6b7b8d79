// The boot, platform and application loaders: where each finds its classes, and how they delegate.
// This is BuiltinClassLoader's algorithm without its Java code.
#pragma once

#include <memory>
#include <mutex>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "classlinker/may_throw.h"
#include "runtime/jdk/loading/search_path.h"
#include "runtime/threads/thread.h"

namespace morula {

struct JavaOptions;
struct Module;

// A class; null if there is none; or nothing if only the loader's Java code can tell, because the
// class needs its signers checked or the search has come to a URL that is no file.
using NativeLookup = std::optional<Class*>;

class BuiltinLoaders {
 public:
  BuiltinLoaders(const ClassStore& store, const JavaOptions& options);

  // Takes the platform or the application loader when the JDK has made it.
  void Register(ClassLoader& loader, const JavaOptions& options);
  ClassLoader* platform() const { return platform_; }
  ClassLoader* app() const { return app_; }

  // For a module that is being defined. Null unless one of these loaders will load from it.
  SearchPath* SearchPathFor(const Module& module);
  void FinishBootLayer() { has_boot_layer_ = true; }

  // Null if the boot loader has no such class.
  MayThrow<Class*> LoadBootClass(Thread* self, std::string_view descriptor, uint32_t hash);
  // What loadClassOrNull does for the platform or application loader.
  MayThrow<NativeLookup> Load(Thread* self, ClassLoader& loader, std::string_view descriptor,
                              uint32_t hash);
  // The module of these loaders that has the class's package, or null.
  const Module* ModuleFor(Thread* self, std::string_view descriptor) const;

  // While a zygote preloads, a miss is final: the loader's Java code would open the jars.
  bool misses_are_final = false;

  // See AdoptClassPath in boot.h.
  enum class Adoption : uint8_t { kKept, kReplaced, kRefused };
  Adoption AdoptClassPath(Thread* self, std::string_view class_path);
  // False if the application loader has a class or an archive that its path no longer gives.
  bool IsClassPathCurrent(Thread* self);

 private:
  struct Patch {
    std::string module;
    std::string path;
  };

  SearchPath* NewSearchPath(SearchPath::Manifests manifests, std::vector<PathEntry> entries);
  bool GivesLoadedClasses(Thread* self, SearchPath& path) const;
  SearchPath* NewModulePath(std::string_view module, PathEntry home);

  const ClassStore store_;
  std::vector<Patch> patches_;
  std::mutex paths_mutex_;
  std::vector<std::unique_ptr<SearchPath>> paths_;
  SearchPath* java_base_ = nullptr;
  // Null without -Xbootclasspath/a.
  SearchPath* boot_append_ = nullptr;
  ClassLoader* platform_ = nullptr;
  ClassLoader* app_ = nullptr;
  bool has_boot_layer_ = false;
};

// Searches one path, and defines what it finds unless the loader has that class already.
MayThrow<NativeLookup> DefineFromPath(Thread* self, ClassLoader& loader, SearchPath& path,
                                      std::string_view descriptor, uint32_t hash);

}  // namespace morula
