// What the runtime keeps about a class loader beyond what the ClassLinker does.
#pragma once

#include <atomic>
#include <cstdint>
#include <mutex>
#include <unordered_map>

#include "classlinker/class_loader.h"

namespace morula {

class SearchPath;
struct ClassSource;

struct LoaderState {
  enum class Kind : uint8_t { kBoot, kPlatform, kApp, kUrl, kOther };

  // A package whose first class the runtime itself found. See class_origins.h.
  struct PackageOrigin {
    ClassSource* source;
    bool is_announced = false;
  };

  Kind kind = Kind::kOther;
  // Its class leaves the JDK's way of delegating and finding classes as it is.
  bool is_plain = false;
  // Its class overrides a method that sees packages or protection domains being made.
  bool watches_definitions = false;
  // Null unless it is the application loader or a URLClassLoader.
  std::atomic<SearchPath*> class_path = nullptr;

  // Guards what follows. It is never held while Java code runs.
  std::mutex mutex;
  std::unordered_map<const IndexedDex*, ClassSource*> sources;
  std::unordered_map<const Package*, PackageOrigin> packages;
};

inline LoaderState& StateOf(const ClassLoader& loader) {
  return *static_cast<LoaderState*>(loader.host_data);
}

// True for the boot and platform loaders, which may define java.* and use internal annotations.
inline bool IsPrivilegedLoader(const ClassLoader& loader) {
  return loader.IsBoot() || StateOf(loader).kind == LoaderState::Kind::kPlatform;
}

// The injected field of java.lang.ClassLoader, which points to its native half.
inline constexpr uint32_t kLoaderInjectedBytes = sizeof(ClassLoader*);

}  // namespace morula
