// What C code sees of the runtime: a thread's JNIEnv, and references to objects.
//
// Objects never move, so a local reference is the object's own address, kept alive by an entry in
// Thread::local_roots. A global or weak reference is the address of a root slot, with a tag in its
// low bits. A jmethodID is a Method*, and a jfieldID a Field*.
//
// A function that C code calls does its work inside FromNative:
//
//   extern "C" JNIEXPORT jstring JVM_InternString(JNIEnv* env, jstring text) {
//     return FromNative<jstring>(env, [&](Thread* self) { return Intern(self, Decode(text)); });
//   }
#pragma once

#include <jni.h>

#include <cstddef>
#include <cstdint>
#include <type_traits>

#include "classlinker/may_throw.h"
#include "runtime/threads/thread.h"

namespace morula {

// One PushLocalFrame that has not been popped.
struct PushedLocalFrame {
  size_t outer_first_local;
  PushedLocalFrame* outer;
};

// One MonitorEnter that has had no MonitorExit.
struct EnteredMonitor {
  // A weak root.
  Object** object;
  EnteredMonitor* older;
};

// It lies in thread-local storage, so a thread that ends has nothing to free.
struct JniEnv : JNIEnv {
  Thread* thread;
  // Where the innermost frame of local references starts in Thread::local_roots.
  size_t first_local;
  // Those that the innermost native method pushed, newest first.
  PushedLocalFrame* pushed_frames;
  EnteredMonitor* entered_monitors;
};

JniEnv* MakeJniEnv(Thread* self);

// `self` must be the calling thread.
inline JniEnv* EnvOf(Thread* self) { return self->jni_env ? self->jni_env : MakeJniEnv(self); }
inline Thread* ThreadOf(JNIEnv* env) { return static_cast<JniEnv*>(env)->thread; }

inline constexpr uintptr_t kGlobalReferenceTag = 1;
inline constexpr uintptr_t kWeakReferenceTag = 2;
inline constexpr uintptr_t kReferenceTagMask = 3;

inline uintptr_t TagOf(jobject reference) {
  return reinterpret_cast<uintptr_t>(reference) & kReferenceTagMask;
}
inline Object** RootOf(jobject reference) {
  return reinterpret_cast<Object**>(reinterpret_cast<uintptr_t>(reference) & ~kReferenceTagMask);
}

// Takes any kind of reference. Null for null, and for a weak reference that has been cleared.
inline Object* Decode(jobject reference) {
  return TagOf(reference) == 0 ? reinterpret_cast<Object*>(reference) : *RootOf(reference);
}
inline Array* DecodeArray(jobject reference) { return static_cast<Array*>(Decode(reference)); }
inline Class* DecodeClass(jobject reference) {
  Object* mirror = Decode(reference);
  return mirror ? ClassOfMirror(mirror) : nullptr;
}

// A reference that lasts until the innermost native method returns.
template <typename T = jobject>
T NewLocal(Thread* self, Object* object) {
  if (object) self->local_roots.push_back(object);
  return reinterpret_cast<T>(object);
}

// Lets a function that C code has called touch objects and call Java. An exception that was pending
// is set aside, and comes back unless another is thrown.
class JniScope {
 public:
  explicit JniScope(JNIEnv* env)
      : self_(ThreadOf(env)), runnable_(self_), set_aside_(self_->TakeException()) {}
  ~JniScope() {
    if (!self_->exception) self_->exception = set_aside_;
  }
  JniScope(const JniScope&) = delete;
  JniScope& operator=(const JniScope&) = delete;

  Thread* self() const { return self_; }

 private:
  Thread* self_;
  ScopedRunnable runnable_;
  Object* set_aside_;
};

// An Object* or a Class* becomes a local reference. After a throw the result is zero or null.
template <typename R, typename T>
R ToNative(Thread* self, const T& value) {
  constexpr bool kIsReference = std::is_convertible_v<R, jobject>;
  if constexpr (std::is_void_v<R>) {
    return;
  } else if constexpr (requires { value.threw(); }) {
    return ToNative<R>(self, value.value());
  } else if constexpr (kIsReference && std::is_convertible_v<T, const Class*>) {
    return NewLocal<R>(self, value ? MirrorOf(value) : nullptr);
  } else if constexpr (kIsReference && std::is_convertible_v<T, Object*>) {
    return NewLocal<R>(self, value);
  } else {
    return static_cast<R>(value);
  }
}

// Runs `body(self)` in a JniScope. It returns a value, void, or a MayThrow of either.
template <typename R = void, typename Body>
R FromNative(JNIEnv* env, Body body) {
  const JniScope scope(env);
  if constexpr (std::is_void_v<R>) {
    static_cast<void>(body(scope.self()));
  } else {
    return ToNative<R>(scope.self(), body(scope.self()));
  }
}

}  // namespace morula
