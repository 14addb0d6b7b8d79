#include "runtime/oat/oat_keys.h"

#include <sys/stat.h>

#include <algorithm>

#include "classlinker/class_linker.h"
#include "classlinker/jdk_image.h"
#include "dexfmt/hash.h"
#include "runtime/jdk/jdk.h"
#include "runtime/jdk/loading/loader_state.h"
#include "runtime/options/java_options.h"

// The header is written for C alone.
extern "C" {
#define _Bool bool  // NOLINT(bugprone-reserved-identifier,readability-identifier-naming)
#include <sys/platform/x86.h>
#undef _Bool
}

namespace morula {

// A hash of the runtime's code, the compiler's and the libraries' below them, taken when Morula is
// built. The executable and libjvm.so have the same, and so share their OAT files.
extern const uint64_t kRuntimeHash;

namespace {

template <typename T>
uint64_t HashValue(const T& value, uint64_t seed) {
  return HashBytes({reinterpret_cast<const uint8_t*>(&value), sizeof value}, seed);
}

// From the C library's copy, since the cpuid instruction traps in a virtual machine.
uint64_t HashProcessorFeatures(uint64_t hash) {
  for (unsigned leaf = 0; leaf <= CPUID_INDEX_14_ECX_0; ++leaf) {
    hash = HashValue(__x86_get_cpuid_feature_leaf(leaf)->active_array, hash);
  }
  return hash;
}

SearchPath& AppPathOf(const Runtime& runtime) {
  return *StateOf(*runtime.jdk->loaders.app()).class_path;
}

}  // namespace

uint64_t OatPlatformKey(const Runtime& runtime) {
  return HashValue(runtime.jdk->store.image->key(), HashProcessorFeatures(kRuntimeHash));
}

bool AllowsOat(const JavaOptions& options) {
  return std::ranges::none_of(options.properties, [](const auto& property) {
    const std::string& name = property.first;
    return name.starts_with("jdk.module.patch.") || name == "jdk.module.upgrade.path" ||
           name == "jdk.boot.class.path.append";
  });
}

bool UsesOat(const JavaOptions& options) {
  return !options.interpret_only && options.oat != JavaOptions::Oat::kOff &&
         (!options.jit_threshold || options.jit_threshold_for_app_only) && AllowsOat(options);
}

uint64_t ModuleOatCacheKey(uint64_t platform_key, std::string_view module) {
  return HashText(module, platform_key);
}

uint64_t ClassPathOatCacheKey(const Runtime& runtime, uint64_t platform_key) {
  uint64_t key = ~platform_key;
  // These decide which classes there are, and which of them may use each other.
  for (const auto& [name, value] : runtime.options->properties) {
    if (name.starts_with("jdk.module.")) key = HashText(value, HashText(name, key));
  }
  for (const PathEntry& entry : AppPathOf(runtime).entries()) {
    struct stat status{};
    const std::string_view path = entry.path;
    if (entry.kind == PathEntry::Kind::kFolder) {
      key = HashText(path, key);
    } else if (stat(entry.path.c_str(), &status) == 0) {
      key = HashValue(status.st_size, HashText(path.substr(path.rfind('/') + 1), key));
    }
  }
  return key;
}

ClassPathIdentity IdentifyClassPath(Thread* self) {
  const Runtime& runtime = *self->runtime;
  ClassPathIdentity identity{1, runtime.options->FindProperty("jdk.module.path") != nullptr};
  SearchPath& path = AppPathOf(runtime);
  for (ClassSource* source = nullptr; (source = path.Next(self, source)) != nullptr;) {
    if (source->container) {
      identity.key = HashValue(source->container->key(), identity.key);
    } else {
      identity.has_loose_classes = true;
    }
  }
  return identity;
}

std::string_view JdkModuleOf(const Class& klass) {
  constexpr std::string_view kScheme = "jrt:/";
  if (!klass.indexed_dex) return {};
  const std::string_view location = klass.dex().location();
  if (!location.starts_with(kScheme)) return {};
  return location.substr(kScheme.size(), location.find('!') - kScheme.size());
}

std::optional<oat::Loader> OatLoaderOf(const Runtime& runtime, const ClassLoader& loader) {
  for (const oat::Loader kind : {oat::Loader::kBoot, oat::Loader::kPlatform, oat::Loader::kApp}) {
    if (LoaderFor(runtime, kind) == &loader) return kind;
  }
  return std::nullopt;
}

ClassLoader* LoaderFor(const Runtime& runtime, oat::Loader loader) {
  if (loader == oat::Loader::kBoot) return &runtime.linker->boot_loader();
  return loader == oat::Loader::kApp ? runtime.jdk->loaders.app() : runtime.jdk->loaders.platform();
}

}  // namespace morula
