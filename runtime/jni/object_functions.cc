// The JNI functions for objects as such, exceptions and direct buffers.
#include <fmt/core.h>

#include <cstdio>

#include "runtime/call.h"
#include "runtime/fatal.h"
#include "runtime/jdk/exceptions.h"
#include "runtime/jdk/java_threads.h"
#include "runtime/jdk/members.h"
#include "runtime/jdk/reflection/reflection_objects.h"
#include "runtime/jdk/strings.h"
#include "runtime/jni/function_table.h"

namespace morula {
namespace {

jobject AllocObject(JNIEnv* env, jclass klass) {
  return FromNative<jobject>(
      env, [&](Thread* self) { return InstantiateAnyClass(self, DecodeClass(klass)); });
}

// A mirror lives as long as its class, so it needs no entry among the local roots.
jclass GetObjectClass(JNIEnv*, jobject object) {
  return reinterpret_cast<jclass>(MirrorOf(Decode(object)->klass));
}

jboolean IsInstanceOf(JNIEnv* env, jobject reference, jclass klass) {
  return FromNative<jboolean>(env, [&](Thread*) {
    const Object* object = Decode(reference);
    return !object || object->IsInstanceOf(DecodeClass(klass));
  });
}

jint ThrowObject(JNIEnv* env, jthrowable exception) {
  FromNative(env, [&](Thread* self) { return Throw(self, Decode(exception)); });
  return JNI_OK;
}

jint ThrowWithMessage(JNIEnv* env, jclass reference, const char* message) {
  FromNative(env, [&](Thread* self) -> MayThrow<> {
    const Class* klass = DecodeClass(reference);
    Method* constructor =
        klass->FindDeclaredMethod("<init>", message ? "(Ljava/lang/String;)V" : "()V");
    if (!constructor) {
      return ThrowNew(self, kNoSuchMethodError,
                      fmt::format("{}: method 'void <init>({})' not found", klass->Name(),
                                  message ? "java.lang.String" : ""));
    }
    Object* text = message ? TRY(NewString(self, message)) : nullptr;
    return Throw(self, TRY(Construct(self, constructor, text)));
  });
  return JNI_OK;
}

jthrowable ExceptionOccurred(JNIEnv* env) {
  Thread* self = ThreadOf(env);
  if (!self->exception) return nullptr;
  const ScopedRunnable runnable(self);
  return NewLocal<jthrowable>(self, self->exception);
}

jboolean ExceptionCheck(JNIEnv* env) { return ThreadOf(env)->exception != nullptr; }

void ExceptionClear(JNIEnv* env) {
  Thread* self = ThreadOf(env);
  const ScopedRunnable runnable(self);
  self->exception = nullptr;
}

void ExceptionDescribe(JNIEnv* env) {
  static constinit JdkMethod print_stack_trace{"Ljava/lang/Throwable;", "printStackTrace", "()V"};
  Thread* self = ThreadOf(env);
  const ScopedRunnable runnable(self);
  Object* exception = self->TakeException();
  if (!exception) return;
  const std::string name = self->peer ? ThreadName(self, self->peer) : "";
  fmt::print(stderr, "Exception in thread \"{}\" ", name);
  if (CallVirtual(self, print_stack_trace(self), exception).threw()) self->exception = nullptr;
}

void FatalError(JNIEnv* env, const char* message) {
  const JniScope scope(env);
  Fatal(fmt::format("FATAL ERROR in native method: {}", message));
}

jobject NewDirectByteBuffer(JNIEnv* env, void* address, jlong capacity) {
  static constinit JdkMethod constructor{"Ljava/nio/DirectByteBuffer;", "<init>", "(JI)V"};
  return FromNative<jobject>(env, [&](Thread* self) {
    return Construct(self, constructor(self), reinterpret_cast<int64_t>(address),
                     static_cast<int32_t>(capacity));
  });
}

// `otherwise` for anything but a direct buffer.
template <typename T>
T DirectBufferField(JNIEnv* env, jobject reference, JdkField& field, T otherwise) {
  static constinit JdkClass direct_buffer{"Lsun/nio/ch/DirectBuffer;"};
  return FromNative<T>(env, [&](Thread* self) {
    Object* buffer = Decode(reference);
    return buffer && buffer->IsInstanceOf(direct_buffer(self)) ? field.Get<T>(self, buffer)
                                                               : otherwise;
  });
}

void* GetDirectBufferAddress(JNIEnv* env, jobject buffer) {
  static constinit JdkField address{"Ljava/nio/Buffer;", "address"};
  return reinterpret_cast<void*>(DirectBufferField<int64_t>(env, buffer, address, 0));
}

jlong GetDirectBufferCapacity(JNIEnv* env, jobject buffer) {
  static constinit JdkField capacity{"Ljava/nio/Buffer;", "capacity"};
  return DirectBufferField<int32_t>(env, buffer, capacity, -1);
}

}  // namespace

void AddObjectFunctions(JniFunctions& table) {
  table.AllocObject = AllocObject;
  table.GetObjectClass = GetObjectClass;
  table.IsInstanceOf = IsInstanceOf;
  table.Throw = ThrowObject;
  table.ThrowNew = ThrowWithMessage;
  table.ExceptionOccurred = ExceptionOccurred;
  table.ExceptionCheck = ExceptionCheck;
  table.ExceptionClear = ExceptionClear;
  table.ExceptionDescribe = ExceptionDescribe;
  table.FatalError = FatalError;
  table.NewDirectByteBuffer = NewDirectByteBuffer;
  table.GetDirectBufferAddress = GetDirectBufferAddress;
  table.GetDirectBufferCapacity = GetDirectBufferCapacity;
}

}  // namespace morula
