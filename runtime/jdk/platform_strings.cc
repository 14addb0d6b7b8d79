// Has libjava decode text that is not ASCII.
#include "runtime/jdk/platform_strings.h"

#include "dexfmt/mutf8.h"
#include "runtime/heap/roots.h"
#include "runtime/jdk/java_arrays.h"
#include "runtime/jdk/strings.h"
#include "runtime/jni/jni_env.h"
#include "runtime/jni/native_methods.h"
#include "runtime/runtime.h"

namespace morula {

MayThrow<Object*> NewPlatformString(Thread* self, const std::string& bytes) {
  if (IsAscii(bytes)) return NewString(self, bytes);
  const auto decode = reinterpret_cast<jstring (*)(JNIEnv*, const char*)>(
      self->runtime->jni->FindInLibjava("JNU_NewStringPlatform"));
  JNIEnv* env = EnvOf(self);
  const LocalRoots roots(self);
  jstring decoded = nullptr;
  {
    const ScopedBoundary boundary(self, BoundaryKind::kCall);
    const ScopedSafe safe(self);
    decoded = decode(env, bytes.c_str());
  }
  if (self->exception != nullptr) return Thrown{};
  return Decode(decoded);
}

MayThrow<Array*> NewPlatformStrings(Thread* self, std::span<const std::string> texts) {
  return NewArrayFrom(self, jdk_class::string(self), texts,
                      [self](const std::string& text) { return NewPlatformString(self, text); });
}

}  // namespace morula
