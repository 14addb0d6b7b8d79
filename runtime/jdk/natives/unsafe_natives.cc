// jdk.internal.misc.Unsafe. Its Java half has checked the arguments of the natives that end in 0.
#include <algorithm>
#include <atomic>
#include <cstdlib>
#include <cstring>
#include <type_traits>

#include "classlinker/class_linker.h"
#include "runtime/jdk/exceptions.h"
#include "runtime/jdk/natives/vm_natives.h"
#include "runtime/jdk/reflection/reflection_objects.h"
#include "runtime/jdk/strings.h"
#include "runtime/runtime.h"
#include "runtime/stack_walk.h"
#include "runtime/threads/thread_list.h"

namespace morula {
namespace {

// A null base makes the offset an absolute address.
uint8_t* UnsafeAddress(const Object* base, int64_t offset) {
  return reinterpret_cast<uint8_t*>(reinterpret_cast<uintptr_t>(base) + offset);
}

// The accessors of one type, which lies in memory as `Bits`. Floating-point values and references
// travel as their bits.
template <typename Bits, bool kIsReference = false>
struct Accessors {
  static Bits* Slot(const Object* base, int64_t offset) {
    return reinterpret_cast<Bits*>(UnsafeAddress(base, offset));
  }

  static Bits Get(Thread*, Object*, Object* base, int64_t offset) {
    Bits value;
    std::memcpy(&value, UnsafeAddress(base, offset), sizeof value);
    return value;
  }

  static void Put(Thread*, Object*, Object* base, int64_t offset, Bits value) {
    std::memcpy(UnsafeAddress(base, offset), &value, sizeof value);
    if (kIsReference && base != nullptr) MarkCard(UnsafeAddress(base, offset));
  }

  static Bits GetVolatile(Thread*, Object*, Object* base, int64_t offset) {
    return __atomic_load_n(Slot(base, offset), __ATOMIC_SEQ_CST);
  }

  static void PutVolatile(Thread*, Object*, Object* base, int64_t offset, Bits value) {
    __atomic_store_n(Slot(base, offset), value, __ATOMIC_SEQ_CST);
    if (kIsReference && base != nullptr) MarkCard(Slot(base, offset));
  }

  static Bits Exchange(Thread*, Object*, Object* base, int64_t offset, Bits expected, Bits value) {
    const bool stored = __atomic_compare_exchange_n(Slot(base, offset), &expected, value, false,
                                                    __ATOMIC_SEQ_CST, __ATOMIC_SEQ_CST);
    if (kIsReference && stored && base != nullptr) MarkCard(Slot(base, offset));
    return expected;
  }

  static bool CompareAndSet(Thread* self, Object* unsafe, Object* base, int64_t offset,
                            Bits expected, Bits value) {
    return Exchange(self, unsafe, base, offset, expected, value) == expected;
  }
};

using ReferenceAccessors = Accessors<uint32_t, true>;

template <auto kGetByte>
bool GetAsBoolean(Thread* self, Object* unsafe, Object* base, int64_t offset) {
  return kGetByte(self, unsafe, base, offset) != 0;
}

Object* GetUncompressedObject(Thread*, Object*, int64_t address) {
  return *reinterpret_cast<Object**>(address);
}

template <std::memory_order kOrder>
void Fence(Thread*) {
  std::atomic_thread_fence(kOrder);
}

int64_t AllocateMemory(Thread*, Object*, int64_t size) {
  return reinterpret_cast<int64_t>(std::malloc(size));
}

int64_t ReallocateMemory(Thread*, Object*, int64_t address, int64_t size) {
  return reinterpret_cast<int64_t>(std::realloc(UnsafeAddress(nullptr, address), size));
}

void ReleaseMemory(Thread*, Object*, int64_t address) {
  std::free(UnsafeAddress(nullptr, address));
}

void SetMemory(Thread*, Object*, Object* base, int64_t offset, int64_t size, int8_t value) {
  std::memset(UnsafeAddress(base, offset), value, size);
}

void CopyMemory(Thread*, Object*, Object* source, int64_t source_offset, Object* target,
                int64_t target_offset, int64_t size) {
  std::memmove(UnsafeAddress(target, target_offset), UnsafeAddress(source, source_offset), size);
}

void CopySwapMemory(Thread*, Object*, Object* source, int64_t source_offset, Object* target,
                    int64_t target_offset, int64_t size, int64_t element_size) {
  uint8_t* bytes = UnsafeAddress(target, target_offset);
  std::memmove(bytes, UnsafeAddress(source, source_offset), size);
  for (const uint8_t* end = bytes + size; bytes < end; bytes += element_size) {
    std::reverse(bytes, bytes + element_size);
  }
}

template <bool kStatic>
MayThrow<const Field*> UnsafeField(Thread* self, Object* reflected) {
  const Field* field = FieldOfReflection(self, reflected);
  if (field->IsStatic() != kStatic) return ThrowNew(self, kIllegalArgumentException);
  return field;
}

template <bool kStatic>
MayThrow<int64_t> ReflectedFieldOffset(Thread* self, Object*, Object* reflected) {
  return TRY(UnsafeField<kStatic>(self, reflected))->offset;
}

MayThrow<Class*> StaticFieldBase(Thread* self, Object*, Object* reflected) {
  return TRY(UnsafeField<true>(self, reflected))->declaring_class.get();
}

MayThrow<int64_t> NamedFieldOffset(Thread* self, Object*, Class* klass, Object* name) {
  const Field* field = klass->FindDeclaredField(ToMutf8(self, name));
  if (field == nullptr) return ThrowNew(self, kInternalError);
  return field->offset;
}

bool AwaitsInitialization(const Class& klass) {
  return !klass.IsArray() && !klass.IsPrimitive() && !klass.IsInitialized();
}

bool ShouldBeInitialized(Thread*, Object*, Class* klass) { return AwaitsInitialization(*klass); }

MayThrow<> EnsureClassInitialized(Thread* self, Object*, Class* klass) {
  if (!AwaitsInitialization(*klass)) return {};
  return self->runtime->linker->EnsureInitialized(self, klass);
}

MayThrow<int32_t> ArrayIndexScale(Thread* self, Object*, Class* klass) {
  // HotSpot asks for this exception by a name that no class has.
  if (!klass->IsArray()) {
    return ThrowNew(self, kNoClassDefFoundError, "java/lang/InvalidClassException");
  }
  return 1 << klass->element_shift;
}

MayThrow<int32_t> ArrayBaseOffset(Thread* self, Object* unsafe, Class* klass) {
  TRY(ArrayIndexScale(self, unsafe, klass));
  return Array::kDataOffset;
}

MayThrow<Object*> AllocateInstance(Thread* self, Object*, Class* klass) {
  return InstantiateAnyClass(self, klass);
}

MayThrow<> ThrowGiven(Thread* self, Object*, Object* exception) {
  return exception != nullptr ? Throw(self, exception) : ThrowNullPointer(self);
}

int32_t LoadAverage(Thread*, Object*, Array* averages, int32_t count) {
  return getloadavg(averages->data<double>(), count);
}

// Closing a shared memory scope fails, and the JDK tries again, while another thread is in the
// middle of an access to any scope.
bool CloseScope(Thread* self, Object* scoped_access) {
  const ScopedStop stop(self);
  return std::ranges::none_of(stop.threads(), [&](const Thread* thread) {
    if (thread == self) return false;
    StackWalk walk(thread);
    while (const std::optional<CodePosition> position = walk.Next()) {
      const Method& method = *position->method;
      if (method.declaring_class == scoped_access->klass && method.name().ends_with("Internal")) {
        return true;
      }
    }
    return false;
  });
}

// The signatures keep the overloads that take a bare address, which are written in Java.
#define UNSAFE_ACCESSORS(name, type, Access, get, get_volatile)                 \
  {"get" name, "(Ljava/lang/Object;J)" type, kLeafNative<get>},                 \
      {"put" name, "(Ljava/lang/Object;J" type ")V", kLeafNative<Access::Put>}, \
      {"get" name "Volatile", "", kLeafNative<get_volatile>}, {                 \
    "put" name "Volatile", "", kLeafNative<Access::PutVolatile>                 \
  }
#define UNSAFE_PLAIN_ACCESSORS(name, type, Access) \
  UNSAFE_ACCESSORS(name, type, Access, Access::Get, Access::GetVolatile)

constexpr VmNative kUnsafeNatives[] = {
    {"registerNatives", "", kDoNothing},
    UNSAFE_ACCESSORS("Boolean", "Z", Accessors<int8_t>, GetAsBoolean<Accessors<int8_t>::Get>,
                     GetAsBoolean<Accessors<int8_t>::GetVolatile>),
    UNSAFE_PLAIN_ACCESSORS("Byte", "B", Accessors<int8_t>),
    UNSAFE_PLAIN_ACCESSORS("Short", "S", Accessors<int16_t>),
    UNSAFE_PLAIN_ACCESSORS("Char", "C", Accessors<uint16_t>),
    UNSAFE_PLAIN_ACCESSORS("Int", "I", Accessors<int32_t>),
    UNSAFE_PLAIN_ACCESSORS("Float", "F", Accessors<uint32_t>),
    UNSAFE_PLAIN_ACCESSORS("Long", "J", Accessors<int64_t>),
    UNSAFE_PLAIN_ACCESSORS("Double", "D", Accessors<int64_t>),
    UNSAFE_PLAIN_ACCESSORS("Reference", "Ljava/lang/Object;", ReferenceAccessors),
    {"compareAndSetInt", "", kLeafNative<Accessors<int32_t>::CompareAndSet>},
    {"compareAndSetLong", "", kLeafNative<Accessors<int64_t>::CompareAndSet>},
    {"compareAndSetReference", "", kLeafNative<ReferenceAccessors::CompareAndSet>},
    {"compareAndExchangeInt", "", kLeafNative<Accessors<int32_t>::Exchange>},
    {"compareAndExchangeLong", "", kLeafNative<Accessors<int64_t>::Exchange>},
    {"compareAndExchangeReference", "", kLeafNative<ReferenceAccessors::Exchange>},
    {"getUncompressedObject", "", kLeafNative<GetUncompressedObject>},
    {"loadFence", "", kLeafNative<Fence<std::memory_order_acquire>>},
    {"storeFence", "", kLeafNative<Fence<std::memory_order_release>>},
    {"fullFence", "", kLeafNative<Fence<std::memory_order_seq_cst>>},
    {"allocateMemory0", "", kLeafNative<AllocateMemory>},
    {"reallocateMemory0", "", kLeafNative<ReallocateMemory>},
    {"freeMemory0", "", kLeafNative<ReleaseMemory>},
    {"setMemory0", "", kLeafNative<SetMemory>},
    {"copyMemory0", "", kLeafNative<CopyMemory>},
    {"copySwapMemory0", "", kLeafNative<CopySwapMemory>},
    {"objectFieldOffset0", "", kNative<ReflectedFieldOffset<false>>},
    {"objectFieldOffset1", "", kNative<NamedFieldOffset>},
    {"staticFieldOffset0", "", kNative<ReflectedFieldOffset<true>>},
    {"staticFieldBase0", "", kNative<StaticFieldBase>},
    {"shouldBeInitialized0", "", kLeafNative<ShouldBeInitialized>},
    {"ensureClassInitialized0", "", kNative<EnsureClassInitialized>},
    {"arrayBaseOffset0", "", kNative<ArrayBaseOffset>},
    {"arrayIndexScale0", "", kNative<ArrayIndexScale>},
    {"allocateInstance", "", kNative<AllocateInstance>},
    {"throwException", "", kNative<ThrowGiven>},
    {"getLoadAverage0", "", kNative<LoadAverage>},
};

#undef UNSAFE_PLAIN_ACCESSORS
#undef UNSAFE_ACCESSORS

constexpr VmNative kScopedAccessNatives[] = {
    {"registerNatives", "", kDoNothing},
    {"closeScope0", "", kNative<CloseScope>},
};

constexpr VmNativeClass kUnsafeClasses[] = {
    {"Ljdk/internal/misc/Unsafe;", kUnsafeNatives},
    {"Ljdk/internal/misc/ScopedMemoryAccess;", kScopedAccessNatives},
};

}  // namespace

std::span<const VmNativeClass> UnsafeNatives() { return kUnsafeClasses; }

}  // namespace morula
