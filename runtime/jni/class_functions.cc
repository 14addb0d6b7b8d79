// The JNI functions that find and define classes, find their members, and register natives.
#include <fmt/core.h>

#include <algorithm>
#include <span>

#include "classlinker/class_linker.h"
#include "dexfmt/descriptors.h"
#include "runtime/call.h"
#include "runtime/jdk/exceptions.h"
#include "runtime/jdk/loading/class_definition.h"
#include "runtime/jdk/members.h"
#include "runtime/jdk/reflection/reflection_objects.h"
#include "runtime/jni/function_table.h"
#include "runtime/jni/native_methods.h"
#include "runtime/runtime.h"

namespace morula {
namespace {

// The loader of the innermost native method's class. While a library's JNI_OnLoad runs, that of the
// class which loads it; on a thread with no Java frames, the system loader.
MayThrow<ClassLoader*> ContextLoader(Thread* self) {
  static constinit JdkField system_loader{"Ljava/lang/ClassLoader;", "scl"};
  static constinit JdkClass class_loader{"Ljava/lang/ClassLoader;"};
  static constinit JdkMethod loading_class{"Ljdk/internal/loader/NativeLibraries;", "getFromClass",
                                           "()Ljava/lang/Class;"};
  const Boundary* boundary = self->top_boundary;
  if (!boundary || boundary->kind != BoundaryKind::kNativeMethod) {
    return &NativeLoaderOf(self, system_loader.GetRef(self, MirrorOf(class_loader(self))));
  }
  const Class* klass = boundary->method->declaring_class;
  if (klass->loader->IsBoot() && klass->descriptor() == "Ljdk/internal/loader/NativeLibraries;") {
    if (const Class* loading = TRY(Call<Class*>(self, loading_class(self)))) klass = loading;
  }
  return klass->loader;
}

jclass FindClass(JNIEnv* env, const char* name) {
  return FromNative<jclass>(env, [&](Thread* self) -> MayThrow<Class*> {
    if (!name) return ThrowNew(self, kNoClassDefFoundError, "No class name given");
    const std::string_view text = name;
    if (text.empty() || text.find('.') != text.npos) {
      return ThrowNew(self, kNoClassDefFoundError, text);
    }
    const bool is_descriptor = text.front() == '[' || (text.front() == 'L' && text.back() == ';');
    const std::string descriptor = is_descriptor ? name : fmt::format("L{};", text);
    ClassLinker& linker = *self->runtime->linker;
    Class* klass = TRY(linker.FindClass(self, descriptor, *TRY(ContextLoader(self))));
    TRY(linker.EnsureInitialized(self, klass));
    return klass;
  });
}

jclass DefineClass(JNIEnv* env, const char* name, jobject loader, const jbyte* bytes, jsize size) {
  return FromNative<jclass>(env, [&](Thread* self) {
    const std::span class_file(reinterpret_cast<const uint8_t*>(bytes), std::max(size, 0));
    return DefineClassFromBytes(self, NativeLoaderOf(self, Decode(loader)), class_file,
                                name ? name : "");
  });
}

jclass GetSuperclass(JNIEnv* env, jclass reference) {
  return FromNative<jclass>(env, [&](Thread*) {
    const Class* klass = DecodeClass(reference);
    return klass->IsInterface() ? nullptr : klass->super_class.get();
  });
}

jboolean IsAssignableFrom(JNIEnv*, jclass from_reference, jclass to_reference) {
  const Class* from = DecodeClass(from_reference);
  const Class* to = DecodeClass(to_reference);
  return from->IsPrimitive() || to->IsPrimitive() ? from == to : from->IsSubtypeOf(to);
}

jobject GetModule(JNIEnv* env, jclass reference) {
  static constinit JdkField module{"Ljava/lang/Class;", "module"};
  return FromNative<jobject>(env, [&](Thread* self) -> MayThrow<Object*> {
    Object* mirror = Decode(reference);
    if (!mirror) return ThrowNew(self, kNullPointerException, "class is null");
    if (mirror->klass != jdk_class::klass(self)) {
      return ThrowNew(self, kIllegalArgumentException, "Invalid class");
    }
    return module.GetRef(self, mirror);
  });
}

bool HasMethodNamed(const Class* klass, std::string_view name) {
  for (; klass; klass = klass->super_class) {
    for (const Method& method : klass->methods()) {
      if (method.name() == name) return true;
    }
  }
  return false;
}

template <bool kStatic>
jmethodID GetMethodId(JNIEnv* env, jclass reference, const char* given_name,
                      const char* signature) {
  const std::string_view name = given_name ? given_name : "<init>";
  return reinterpret_cast<jmethodID>(
      FromNative<Method*>(env, [&](Thread* self) -> MayThrow<Method*> {
        Class* klass = DecodeClass(reference);
        TRY(self->runtime->linker->EnsureInitialized(self, klass));
        Method* method = name.starts_with('<') ? klass->FindDeclaredMethod(name, signature)
                                               : klass->FindMethod(name, signature);
        if (method && method->IsStatic() == kStatic) return method->Original();
        if (!HasMethodNamed(klass, name)) return ThrowNew(self, kNoSuchMethodError, name);
        return ThrowNew(self, kNoSuchMethodError,
                        fmt::format("{}{}.{}{}", kStatic ? "static " : "", klass->descriptor(),
                                    name, signature));
      }));
}

template <bool kStatic>
jfieldID GetFieldId(JNIEnv* env, jclass reference, const char* name, const char* type) {
  return reinterpret_cast<jfieldID>(FromNative<Field*>(env, [&](Thread* self) -> MayThrow<Field*> {
    Class* klass = DecodeClass(reference);
    TRY(self->runtime->linker->EnsureInitialized(self, klass));
    for (const Class* start = klass; start && *type != '\0'; start = start->super_class) {
      Field* field = start->FindField(name, type);
      if (!field) break;
      if (field->IsStatic() == kStatic) return field;
    }
    return ThrowNew(self, kNoSuchFieldError,
                    kStatic ? name : fmt::format("{}.{} {}", klass->Name(), name, type));
  }));
}

template <typename Id, auto kMemberOf>
Id FromReflected(JNIEnv* env, jobject reflected) {
  const JniScope scope(env);
  auto* member = kMemberOf(scope.self(), Decode(reflected));
  ClassLinker& linker = *scope.self()->runtime->linker;
  if (linker.EnsureInitialized(scope.self(), member->declaring_class).threw()) return nullptr;
  return reinterpret_cast<Id>(member);
}

jobject ToReflectedMethod(JNIEnv* env, jclass, jmethodID id, jboolean) {
  return FromNative<jobject>(env,
                             [&](Thread* self) { return ReflectMethod(self, *DecodeMethod(id)); });
}

jobject ToReflectedField(JNIEnv* env, jclass, jfieldID id, jboolean) {
  return FromNative<jobject>(env,
                             [&](Thread* self) { return ReflectField(self, *DecodeField(id)); });
}

MayThrow<> Register(Thread* self, const Class& klass, const JNINativeMethod& native) {
  Method* method = klass.FindMethod(native.name, native.signature);
  if (!method) {
    return ThrowNew(self, kNoSuchMethodError,
                    fmt::format("Method '{}' name or signature does not match",
                                PrettyMethod(klass.descriptor(), native.name, native.signature)));
  }
  if (!method->IsNative()) {
    return ThrowNew(self, kNoSuchMethodError,
                    fmt::format("Method '{}' is not declared as native", method->PrettyName()));
  }
  return Jni::Bind(self, *method, native.fnPtr);
}

jint RegisterNatives(JNIEnv* env, jclass klass, const JNINativeMethod* natives, jint count) {
  const JniScope scope(env);
  for (jint i = 0; i < count; ++i) {
    if (Register(scope.self(), *DecodeClass(klass), natives[i]).threw()) return JNI_ERR;
  }
  return JNI_OK;
}

jint UnregisterNatives(JNIEnv* env, jclass klass) {
  const JniScope scope(env);
  for (Method& method : DecodeClass(klass)->declared_methods()) {
    if (method.IsNative() && Jni::Bind(scope.self(), method, nullptr).threw()) return JNI_ERR;
  }
  return JNI_OK;
}

}  // namespace

void AddClassFunctions(JniFunctions& table) {
  table.FindClass = FindClass;
  table.DefineClass = DefineClass;
  table.GetSuperclass = GetSuperclass;
  table.IsAssignableFrom = IsAssignableFrom;
  table.GetModule = GetModule;
  table.GetMethodID = GetMethodId<false>;
  table.GetStaticMethodID = GetMethodId<true>;
  table.GetFieldID = GetFieldId<false>;
  table.GetStaticFieldID = GetFieldId<true>;
  table.FromReflectedMethod = FromReflected<jmethodID, MethodOfReflection>;
  table.FromReflectedField = FromReflected<jfieldID, FieldOfReflection>;
  table.ToReflectedMethod = ToReflectedMethod;
  table.ToReflectedField = ToReflectedField;
  table.RegisterNatives = RegisterNatives;
  table.UnregisterNatives = UnregisterNatives;
}

}  // namespace morula
