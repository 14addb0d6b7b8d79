// Calling Java from C++, and converting C++ values to and from argument words.
#pragma once

#include <bit>
#include <cstdint>
#include <cstring>
#include <type_traits>

#include "classlinker/may_throw.h"
#include "runtime/threads/thread.h"

namespace morula {

// A value is a Java primitive (bool, int8_t, uint16_t, int16_t, int32_t, int64_t, float, double), a
// pointer to an Object or one of its subclasses, or a Class*, which stands for its mirror.
template <typename T>
inline constexpr uint32_t kWordCount = std::is_arithmetic_v<T> && sizeof(T) == 8 ? 2 : 1;

template <typename T>
uint64_t ToBits(T value) {
  if constexpr (std::is_null_pointer_v<T>) {
    return 0;
  } else if constexpr (std::is_convertible_v<T, const Class*>) {
    return value ? value->mirror.bits() : 0;
  } else if constexpr (std::is_convertible_v<T, const Object*>) {
    return Ref(value).bits();
  } else if constexpr (std::is_same_v<T, float>) {
    return std::bit_cast<uint32_t>(value);
  } else if constexpr (std::is_same_v<T, double>) {
    return std::bit_cast<uint64_t>(value);
  } else {
    static_assert(std::is_integral_v<T>);
    return static_cast<uint64_t>(static_cast<int64_t>(value));
  }
}

template <typename T>
T FromBits(uint64_t bits) {
  const auto word = static_cast<uint32_t>(bits);
  if constexpr (std::is_same_v<T, Class*>) {
    return word != 0 ? ClassOfMirror(Ref::Decode(word)) : nullptr;
  } else if constexpr (std::is_pointer_v<T>) {
    return static_cast<T>(Ref::Decode(word));
  } else if constexpr (std::is_same_v<T, float>) {
    return std::bit_cast<float>(word);
  } else if constexpr (std::is_same_v<T, double>) {
    return std::bit_cast<double>(bits);
  } else if constexpr (std::is_same_v<T, bool>) {
    return word != 0;
  } else {
    return static_cast<T>(bits);
  }
}

template <typename T>
T ReadWords(const uint32_t* words) {
  uint64_t bits = 0;
  std::memcpy(&bits, words, sizeof(uint32_t) * kWordCount<T>);
  return FromBits<T>(bits);
}

template <typename T>
void WriteWords(uint32_t* words, T value) {
  const uint64_t bits = ToBits(value);
  std::memcpy(words, &bits, sizeof(uint32_t) * kWordCount<T>);
}

// Calls exactly `method`, after initialising its class if it is static. The words must be on the
// native stack, or their objects otherwise rooted. No exception may be pending.
MayThrow<uint64_t> CallWithWords(Thread* self, Method* method, const uint32_t* args);

// What a virtual or interface call of `method` on `receiver` runs. Throws NullPointerException,
// IncompatibleClassChangeError and IllegalAccessError as the instructions do.
MayThrow<Method*> SelectTarget(Thread* self, Method* method, Object* receiver);

template <typename R = void, typename... Args>
MayThrow<R> Call(Thread* self, Method* method, Args... args) {
  uint32_t words[(kWordCount<Args> + ... + 1)];
  [[maybe_unused]] uint32_t* next = words;
  ((WriteWords(next, args), next += kWordCount<Args>), ...);
  [[maybe_unused]] const uint64_t result = TRY(CallWithWords(self, method, words));
  if constexpr (std::is_void_v<R>) {
    return {};
  } else {
    return FromBits<R>(result);
  }
}

template <typename R = void, typename... Args>
MayThrow<R> CallVirtual(Thread* self, Method* method, Object* receiver, Args... args) {
  return Call<R>(self, TRY(SelectTarget(self, method, receiver)), receiver, args...);
}

// Initialises the class, and allocates an instance if it is concrete, as new-instance does.
MayThrow<Object*> Instantiate(Thread* self, Class* klass);

// `new` with the given constructor.
template <typename... Args>
MayThrow<Object*> Construct(Thread* self, Method* constructor, Args... args) {
  Object* object = TRY(Instantiate(self, constructor->declaring_class));
  TRY(Call(self, constructor, object, args...));
  return object;
}

// EntryStubs::abstract_stub.
uint64_t AbstractMethodStub(Thread* self, Method* method, const uint32_t* args);

}  // namespace morula
