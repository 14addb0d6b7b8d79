// The small services that the JDK's C libraries import from libjvm.so.
#include <jni.h>

#include <cstdarg>
#include <cstdio>
#include <mutex>
#include "runtime/jdk/natives/clocks.h"

// NOLINTBEGIN(readability-identifier-naming): the JDK fixes these names.
extern "C" {

// Unlike vsnprintf, it gives -1 if the text was cut.
JNIEXPORT int jio_vsnprintf(char* buffer, size_t size, const char* format, va_list arguments) {
  if (static_cast<intptr_t>(size) <= 0) return -1;
  const int length = std::vsnprintf(buffer, size, format, arguments);
  return static_cast<size_t>(length) >= size ? -1 : length;
}

JNIEXPORT int jio_snprintf(char* buffer, size_t size, const char* format, ...) {
  va_list arguments;
  va_start(arguments, format);
  const int length = jio_vsnprintf(buffer, size, format, arguments);
  va_end(arguments);
  return length;
}

JNIEXPORT int jio_vfprintf(FILE* file, const char* format, va_list arguments) {
  return std::vfprintf(file, format, arguments);
}

JNIEXPORT int jio_fprintf(FILE* file, const char* format, ...) {
  va_list arguments;
  va_start(arguments, format);
  const int length = std::vfprintf(file, format, arguments);
  va_end(arguments);
  return length;
}

JNIEXPORT void* JVM_RawMonitorCreate() { return new std::recursive_mutex; }

JNIEXPORT void JVM_RawMonitorDestroy(void* monitor) {
  delete static_cast<std::recursive_mutex*>(monitor);
}

JNIEXPORT jint JVM_RawMonitorEnter(void* monitor) {
  static_cast<std::recursive_mutex*>(monitor)->lock();
  return 0;
}

JNIEXPORT void JVM_RawMonitorExit(void* monitor) {
  static_cast<std::recursive_mutex*>(monitor)->unlock();
}

JNIEXPORT char* JVM_NativePath(char* path) { return path; }

JNIEXPORT jlong JVM_NanoTime(JNIEnv*, jclass) { return morula::MonotonicNanos(); }

JNIEXPORT jlong JVM_CurrentTimeMillis(JNIEnv*, jclass) { return morula::EpochMillis(); }

JNIEXPORT jboolean JVM_IsUseContainerSupport() { return JNI_TRUE; }

JNIEXPORT jboolean JVM_SupportsCX8() { return JNI_TRUE; }

}  // extern "C"
// NOLINTEND(readability-identifier-naming)
