// The JVM_* functions through which the JDK loads native libraries. They run in the safe state,
// since a library's constructors may block.
#include <dlfcn.h>

#include <string>

#include "runtime/jdk/exceptions.h"
#include "runtime/jni/function_table.h"

namespace morula {

extern "C" {

JNIEXPORT void* JVM_LoadLibrary(const char* path, jboolean throws) {
  void* library = dlopen(path, RTLD_LAZY);
  if (!library && throws) {
    const std::string message = std::string(path) + ": " + dlerror();
    FromNative(EnvOf(Thread::Current()),
               [&](Thread* self) { return ThrowNew(self, kUnsatisfiedLinkError, message); });
  }
  return library;
}

JNIEXPORT void JVM_UnloadLibrary(void* library) { dlclose(library); }

JNIEXPORT void* JVM_FindLibraryEntry(void* library, const char* symbol) {
  return dlsym(library ? library : RTLD_DEFAULT, symbol);
}

JNIEXPORT jboolean JVM_IsSupportedJNIVersion(jint version) {
  return IsSupportedJniVersion(version);
}

}  // extern "C"

}  // namespace morula
