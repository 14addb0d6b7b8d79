// The JNI functions that read and write fields. A primitive field needs no change of thread state,
// since its object cannot move.
#include <atomic>

#include "runtime/jni/function_table.h"

namespace morula {
namespace {

// The class that the static functions take may be a subclass of the field's own.
Object* HolderOf(jobject target, const Field& field) {
  return field.IsStatic() ? MirrorOf(field.declaring_class) : Decode(target);
}

template <typename T, typename Target>
T GetPrimitive(JNIEnv*, Target target, jfieldID id) {
  const Field& field = *DecodeField(id);
  return std::atomic_ref(*HolderOf(target, field)->template At<T>(field.offset)).load();
}

template <typename T, typename Target>
void SetPrimitive(JNIEnv*, Target target, jfieldID id, T value) {
  const Field& field = *DecodeField(id);
  if constexpr (std::is_same_v<T, jboolean>) value &= 1;
  HolderOf(target, field)->template Set<T>(field.offset, value);
  if (field.IsVolatile()) std::atomic_thread_fence(std::memory_order_seq_cst);
}

template <typename Target>
jobject GetReference(JNIEnv* env, Target target, jfieldID id) {
  const Field& field = *DecodeField(id);
  return FromNative<jobject>(
      env, [&](Thread*) { return HolderOf(target, field)->GetRef(field.offset); });
}

template <typename Target>
void SetReference(JNIEnv* env, Target target, jfieldID id, jobject value) {
  const Field& field = *DecodeField(id);
  const JniScope scope(env);
  HolderOf(target, field)->SetRef(field.offset, Decode(value));
  if (field.IsVolatile()) std::atomic_thread_fence(std::memory_order_seq_cst);
}

}  // namespace

#define MORULA_ADD_FIELDS(Name, Type)                        \
  table.Get##Name##Field = GetPrimitive<Type, jobject>;      \
  table.Set##Name##Field = SetPrimitive<Type, jobject>;      \
  table.GetStatic##Name##Field = GetPrimitive<Type, jclass>; \
  table.SetStatic##Name##Field = SetPrimitive<Type, jclass>;

void AddFieldFunctions(JniFunctions& table) {
  MORULA_JNI_PRIMITIVES(MORULA_ADD_FIELDS)
  table.GetObjectField = GetReference<jobject>;
  table.SetObjectField = SetReference<jobject>;
  table.GetStaticObjectField = GetReference<jclass>;
  table.SetStaticObjectField = SetReference<jclass>;
}

}  // namespace morula
