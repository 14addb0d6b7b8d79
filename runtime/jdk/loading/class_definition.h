// Defines classes that arrive while a program runs, and pairs Java's loaders with their native
// half.
#pragma once

#include <cstdint>
#include <span>
#include <string_view>

#include "classlinker/linker_host.h"
#include "runtime/threads/thread.h"

namespace morula {

// The native half of a java.lang.ClassLoader, made if need be. Null gives the boot loader.
ClassLoader& NativeLoaderOf(Thread* self, Object* java_loader);

// Throws SecurityException for a class of java.* in a loader that is not the JDK's.
MayThrow<> CheckPackageIsAllowed(Thread* self, const ClassLoader& loader,
                                 std::string_view descriptor);

// Translates a class file and defines its class. `name` ("a/B") is what the class must be called;
// empty accepts any.
MayThrow<Class*> DefineClassFromBytes(Thread* self, ClassLoader& loader,
                                      std::span<const uint8_t> class_file, std::string_view name,
                                      const DefineOptions& options = {});

// The first half of that: the class as DEX, which the loader then owns.
MayThrow<const IndexedDex*> TranslateFor(Thread* self, ClassLoader& loader,
                                         std::span<const uint8_t> class_file, std::string_view name,
                                         bool is_trusted = false);

}  // namespace morula
