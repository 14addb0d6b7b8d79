// The JNI functions for arrays. Those that touch only primitive elements need no change of thread
// state, since an array cannot move.
#include <fmt/core.h>

#include <algorithm>
#include <cstdlib>
#include <cstring>

#include "classlinker/class_linker.h"
#include "runtime/heap/allocation.h"
#include "runtime/jdk/exceptions.h"
#include "runtime/jni/function_table.h"
#include "runtime/runtime.h"

namespace morula {
namespace {

jsize GetArrayLength(JNIEnv*, jarray array) { return DecodeArray(array)->length; }

jobjectArray NewObjectArray(JNIEnv* env, jsize length, jclass element_class, jobject initial) {
  return FromNative<jobjectArray>(env, [&](Thread* self) -> MayThrow<Array*> {
    Class* element = DecodeClass(element_class);
    TRY(self->runtime->linker->EnsureInitialized(self, element));
    Array* array = TRY(AllocateArrayOf(self, element, length));
    if (Object* value = Decode(initial)) {
      for (jsize i = 0; i < length; ++i) array->SetElement(i, value);
    }
    return array;
  });
}

jobject GetObjectArrayElement(JNIEnv* env, jobjectArray reference, jsize index) {
  return FromNative<jobject>(env, [&](Thread* self) -> MayThrow<Object*> {
    Array* array = DecodeArray(reference);
    if (index < 0 || index >= array->length) return ThrowArrayIndex(self, index, array->length);
    return array->GetElement(index);
  });
}

Thrown ThrowElementMismatch(Thread* self, const Class* array_class, const Class* value_class,
                            jsize index) {
  std::string place = array_class->PrettyName();
  place.insert(place.find('[') + 1, std::to_string(index));
  return ThrowNew(self, kArrayStoreException,
                  fmt::format("type mismatch: can not store {} to {}", value_class->Name(), place));
}

void SetObjectArrayElement(JNIEnv* env, jobjectArray reference, jsize index, jobject element) {
  FromNative(env, [&](Thread* self) -> MayThrow<> {
    Array* array = DecodeArray(reference);
    Object* value = Decode(element);
    if (index < 0 || index >= array->length) return ThrowArrayIndex(self, index, array->length);
    if (value && !value->IsInstanceOf(array->klass->component_type)) {
      return ThrowElementMismatch(self, array->klass, value->klass, index);
    }
    array->SetElement(index, value);
    return {};
  });
}

[[gnu::noinline]] void ThrowBadRegion(JNIEnv* env, jsize start, jsize count, jsize length) {
  FromNative(env, [&](Thread* self) {
    return ThrowNew(self, kArrayIndexOutOfBoundsException,
                    count < 0 ? fmt::format("Length {} is negative", count)
                              : fmt::format("Array region {}..{} out of bounds for length {}",
                                            start, int64_t{start} + count, length));
  });
}

// Null after a throw.
template <typename T>
T* Region(JNIEnv* env, jarray reference, jsize start, jsize count) {
  Array* array = DecodeArray(reference);
  if (start >= 0 && count >= 0 && start <= array->length - count) return array->data<T>() + start;
  ThrowBadRegion(env, start, count, array->length);
  return nullptr;
}

template <typename T, typename Reference, JavaType kType>
struct PrimitiveArray {
  static Reference New(JNIEnv* env, jsize length) {
    return FromNative<Reference>(
        env, [&](Thread* self) { return AllocatePrimitiveArray(self, kType, length); });
  }

  static void GetRegion(JNIEnv* env, Reference array, jsize start, jsize count, T* buffer) {
    if (const T* region = Region<T>(env, array, start, count)) std::copy_n(region, count, buffer);
  }

  static void SetRegion(JNIEnv* env, Reference array, jsize start, jsize count, const T* buffer) {
    if (T* region = Region<T>(env, array, start, count)) std::copy_n(buffer, count, region);
  }

  // A copy, as HotSpot gives: libraries count on JNI_ABORT to undo their writes.
  static T* GetElements(JNIEnv*, Reference array, jboolean* is_copy) {
    const std::span<T> elements = DecodeArray(array)->template elements<T>();
    auto* copy = static_cast<T*>(std::malloc(std::max(elements.size_bytes(), sizeof(T))));
    if (copy) std::copy(elements.begin(), elements.end(), copy);
    if (is_copy) *is_copy = !elements.empty();
    return copy;
  }

  static void ReleaseElements(JNIEnv*, Reference array, T* copy, jint mode) {
    const std::span<T> elements = DecodeArray(array)->template elements<T>();
    if (mode != JNI_ABORT) std::copy_n(copy, elements.size(), elements.begin());
    if (mode != JNI_COMMIT) std::free(copy);
  }
};

void* GetPrimitiveArrayCritical(JNIEnv*, jarray array, jboolean* is_copy) {
  if (is_copy) *is_copy = JNI_FALSE;
  return DecodeArray(array)->data<uint8_t>();
}

void ReleasePrimitiveArrayCritical(JNIEnv*, jarray, void*, jint) {}

}  // namespace

#define MORULA_ADD_ARRAYS(Name, Type)                                   \
  using Name##s = PrimitiveArray<Type, Type##Array, JavaType::k##Name>; \
  table.New##Name##Array = Name##s::New;                                \
  table.Get##Name##ArrayRegion = Name##s::GetRegion;                    \
  table.Set##Name##ArrayRegion = Name##s::SetRegion;                    \
  table.Get##Name##ArrayElements = Name##s::GetElements;                \
  table.Release##Name##ArrayElements = Name##s::ReleaseElements;

void AddArrayFunctions(JniFunctions& table) {
  MORULA_JNI_PRIMITIVES(MORULA_ADD_ARRAYS)
  table.GetArrayLength = GetArrayLength;
  table.NewObjectArray = NewObjectArray;
  table.GetObjectArrayElement = GetObjectArrayElement;
  table.SetObjectArrayElement = SetObjectArrayElement;
  table.GetPrimitiveArrayCritical = GetPrimitiveArrayCritical;
  table.ReleasePrimitiveArrayCritical = ReleasePrimitiveArrayCritical;
}

}  // namespace morula
