// What the runtime keeps about the JDK that it runs.
#pragma once

#include <atomic>
#include <chrono>
#include <functional>
#include <memory>
#include <string>
#include <vector>

#include "classlinker/class_file_cache.h"
#include "runtime/jdk/loading/builtin_loaders.h"
#include "runtime/jdk/loading/class_origins.h"
#include "runtime/jdk/loading/mirrors.h"
#include "runtime/jdk/loading/modules.h"
#include "runtime/jdk/reflection/constant_pool.h"
#include "runtime/runtime.h"

namespace morula {

class Jdk {
 public:
  Jdk(std::string home, std::string version, const ClassStore& store, const JavaOptions& options)
      : home(std::move(home)),
        version(std::move(version)),
        store(store),
        class_files(*store.cache),
        loaders(store, options) {}

  const std::string home;
  const std::string version;
  const ClassStore store;
  ClassFileCache class_files;
  Mirrors mirrors;
  ModuleGraph modules;
  BuiltinLoaders loaders;
  ConstantPools constant_pools;
  std::vector<std::function<void(Thread* self, int status)>> exit_hooks;
  // For a zygote's child, when it was given its program.
  std::chrono::system_clock::time_point launch_time = std::chrono::system_clock::now();
  std::atomic<uint64_t> unloaded_classes = 0;
};

inline Jdk& JdkOf(const Thread* self) { return *self->runtime->jdk; }

}  // namespace morula
