// A class loader's native half: its class table, packages and arenas.
#pragma once

#include <atomic>
#include <cstdint>
#include <memory>
#include <mutex>
#include <string_view>
#include <unordered_set>
#include <vector>

#include "classlinker/class.h"
#include "classlinker/class_table.h"
#include "classlinker/indexed_dex.h"
#include "classlinker/linear_alloc.h"

namespace morula {

// Both belong to the linker's host, which keeps the module graph.
struct Module;
struct PackageExports;

// A run-time package. Two classes are in the same one exactly when their pointers are equal.
struct Package {
  // "java/lang"; empty for the unnamed package.
  std::string_view name;
  ClassLoader* loader;
  // Null while the package is in its loader's unnamed module.
  Module* module;
  PackageExports* exports;
  // The next package in the same hash bucket.
  LowPtr<Package> next;
};

// Loaders that nothing can reach any more, and that are about to be destroyed.
using DeadLoaders = std::unordered_set<const ClassLoader*>;

class ClassLoader {
 public:
  // `peer` is the java.lang.ClassLoader, or null for the boot loader.
  explicit ClassLoader(Object* peer) : peer_(peer) {}

  Object* peer() const { return peer_; }
  bool IsBoot() const { return peer_ == nullptr; }

  // The class that this loader has defined or initiated, if it is linked. Takes no lock.
  Class* FindLoaded(std::string_view descriptor, uint32_t hash) const {
    Class* klass = table_.Lookup(descriptor, hash);
    return klass && klass->status.load(std::memory_order_acquire) >= ClassStatus::kLinked ? klass
                                                                                          : nullptr;
  }

  // The package of that name, made if need be. Null if the arena is full.
  Package* InternPackage(std::string_view name);
  Package* FindPackage(std::string_view name) const;
  std::vector<Package*> Packages() const;

  // Every class that it has defined, hidden and array classes included, oldest first.
  std::vector<Class*> DefinedClasses() const;
  ClassTable::Statistics MeasureTable() const;

  // Keeps a DEX file, or anything else that its classes point into, as long as the loader.
  void Own(std::shared_ptr<const void> resource);

  LinearAlloc& class_arena() { return class_arena_; }
  LinearAlloc& method_arena() { return method_arena_; }
  // For the interpreter's decoded instructions.
  LinearAlloc& code_arena() { return code_arena_; }

  // A loader is permanent unless its host says otherwise before it defines a class. One that is not
  // may be unloaded, so whatever outlives it must not keep a pointer to its metadata.
  bool IsPermanent() const { return is_permanent_.load(std::memory_order_relaxed); }
  void AllowUnloading() { is_permanent_ = false; }
  void MakePermanent() {
    if (!IsPermanent()) is_permanent_ = true;
  }

  // The objects that its metadata refers to, while it is not permanent. The heap guards them.
  std::vector<Object*> kept_objects;
  // Calls of its classes' methods that another loader's inline caches had to turn away.
  std::atomic<uint32_t> uncached_calls = 0;
  // False for loaders whose classes skip the verifier.
  bool verifies_classes = false;
  // What the linker's host keeps about this loader.
  void* host_data = nullptr;

 private:
  friend class ClassLinker;

  Package* FindPackageLocked(std::string_view name, uint32_t hash) const;
  void Freeze();

  Object* peer_;
  std::atomic<bool> is_permanent_ = true;
  mutable std::mutex mutex_;
  LinearAlloc class_arena_{kClassRange};
  LinearAlloc method_arena_{kMethodRange};
  LinearAlloc code_arena_{kCodeCellRange};
  ClassTable table_{class_arena_};
  std::vector<LowPtr<Package>> package_buckets_;
  size_t package_count_ = 0;
  // The newest class that it defined; each links to the one before through `defined_before`.
  Class* last_defined_ = nullptr;
  std::vector<std::shared_ptr<const void>> resources_;
};

}  // namespace morula
