// What an OAT file depends on, and where in the cache it lies.
#pragma once

#include <cstdint>
#include <optional>
#include <string_view>

#include "dexfmt/oat/oat_format.h"
#include "runtime/runtime.h"
#include "runtime/threads/thread.h"

namespace morula {

class ClassLoader;

inline constexpr std::string_view kOatCacheKind = "oat";

// Changes with this build of the runtime, the processor's features and the JDK.
uint64_t OatPlatformKey(const Runtime& runtime);

// False if the options replace or add to the JDK's own classes, whose shapes all OAT code assumes.
bool AllowsOat(const JavaOptions& options);

// False too if the options leave the code to the interpreter, or to a JIT threshold of their own.
bool UsesOat(const JavaOptions& options);

uint64_t ModuleOatCacheKey(uint64_t platform_key, std::string_view module);
// Made of names and sizes, so finding no file opens no jar, and a moved jar keeps its file.
uint64_t ClassPathOatCacheKey(const Runtime& runtime, uint64_t platform_key);

struct ClassPathIdentity {
  // Changes with the contents and the order of the archives.
  uint64_t key;
  // Folders or a module path may supply classes too, which `key` knows nothing of.
  bool has_loose_classes;
};
// It opens every archive, so none can change under the code afterwards.
ClassPathIdentity IdentifyClassPath(Thread* self);

// "java.base" for a class from the JDK's image; otherwise empty.
std::string_view JdkModuleOf(const Class& klass);

// Nothing for a loader that the program made.
std::optional<oat::Loader> OatLoaderOf(const Runtime& runtime, const ClassLoader& loader);
// Null until the JDK has made it.
ClassLoader* LoaderFor(const Runtime& runtime, oat::Loader loader);

}  // namespace morula
