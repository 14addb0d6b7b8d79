// The runtime's copy of the module graph, which java.lang.Module keeps up to date, and the rule by
// which it decides whether one class may use another.
#pragma once

#include <list>
#include <mutex>
#include <optional>
#include <string>
#include <vector>

#include "classlinker/class_loader.h"
#include "runtime/threads/thread.h"

namespace morula {

class SearchPath;

// A named module. Null stands for a loader's unnamed module.
struct Module {
  Object* peer = nullptr;
  ClassLoader* loader = nullptr;
  std::string name;
  std::string version;
  // A URI such as "jrt:/java.base"; empty for a module made while the program runs.
  std::string location;
  bool is_open = false;
  // Where one of the JDK's own loaders finds its classes. Null for any other loader's module.
  SearchPath* search_path = nullptr;

  bool reads_all_unnamed = false;
  std::vector<const Module*> reads;
};

struct PackageExports {
  const ClassLoader* owner = nullptr;
  bool to_all = false;
  bool to_all_unnamed = false;
  std::vector<const Module*> to_modules;
  // For exports to one unnamed module.
  std::vector<const ClassLoader*> to_loaders;
};

// Null for the unnamed module. An array is in its element's module.
const Module* ModuleOf(Thread* self, const Class& klass);

class ModuleGraph {
 public:
  // The injected field of java.lang.Module, which points to its Module.
  static constexpr uint32_t kInjectedBytes = sizeof(Module*);
  static Module*& Of(Object* peer) { return *peer->At<Module*>(kObjectHeaderSize); }

  // Adds the module and puts the packages in it. They must be in no other.
  Module& Define(Module module, std::span<Package* const> packages);
  // Null until System.initPhase2 defines it.
  const Module* java_base() const { return java_base_; }
  // Null for the unnamed module.
  const Module* ModuleOf(const Class& klass) const;

  // A null `to` is every unnamed module.
  void AddReads(Module& from, const Module* to);
  void ExportToAll(Package& package);
  void ExportToAllUnnamed(Package& package);
  // A null `to` is the unnamed module of `loader`.
  void ExportTo(Package& package, const Module* to, const ClassLoader& loader);

  enum class Denial : uint8_t { kNone, kNotRead, kNotExported };
  Denial CheckAccess(const Class& from, const Class& target) const;

  void Forget(const DeadLoaders& dead);

 private:
  PackageExports& QualifiedExportsOf(Package& package);

  mutable std::mutex mutex_;
  std::list<Module> modules_;
  std::list<PackageExports> exports_;
  PackageExports to_all_{.to_all = true};
  const Module* java_base_ = nullptr;
};

}  // namespace morula
