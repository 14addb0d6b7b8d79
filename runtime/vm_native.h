// Turns a typed C++ function into an entry point, for the methods that the runtime supplies
// itself. They run in the runnable state and take plain pointers, with none of JNI's cost.
//
//   MayThrow<Object*> Clone(Thread* self, Object* receiver);
//   constexpr VmNative kNatives[] = {{"clone", "()Ljava/lang/Object;", kNative<Clone>}};
#pragma once

#include <array>
#include <span>
#include <string_view>
#include <utility>

#include "runtime/call.h"

namespace morula {

// One method of a boot class. If it is not native, the entry point replaces its code.
struct VmNative {
  std::string_view name;
  // Empty matches every overload.
  std::string_view signature;
  EntryPoint entry;
};

struct VmNativeClass {
  std::string_view descriptor;
  std::span<const VmNative> methods;
};

namespace vm_native {

template <typename T>
uint64_t ResultBits(const MayThrow<T>& result) {
  if constexpr (std::is_void_v<T>) {
    return 0;
  } else {
    return ToBits(result.value());
  }
}

template <typename T>
uint64_t ResultBits(T result) {
  return ToBits(result);
}

template <typename R, typename... Args>
[[gnu::always_inline]] inline uint64_t Apply(R (*function)(Thread*, Args...), Thread* self,
                                             const uint32_t* args) {
  constexpr auto kOffsets = [] {
    std::array<uint32_t, sizeof...(Args) + 1> offsets{};
    [[maybe_unused]] size_t i = 0;
    ((offsets[i + 1] = offsets[i] + kWordCount<Args>, ++i), ...);
    return offsets;
  }();
  return [&]<size_t... kIndex>(std::index_sequence<kIndex...>) -> uint64_t {
    if constexpr (std::is_void_v<R>) {
      function(self, ReadWords<Args>(args + kOffsets[kIndex])...);
      return 0;
    } else {
      return ResultBits(function(self, ReadWords<Args>(args + kOffsets[kIndex])...));
    }
  }(std::index_sequence_for<Args...>());
}

template <auto kFunction>
uint64_t FramedEntry(Thread* self, Method* method, const uint32_t* args) {
  const ScopedBoundary boundary(self, BoundaryKind::kNativeMethod, method);
  return Apply(kFunction, self, args);
}

template <auto kFunction>
uint64_t LeafEntry(Thread* self, Method*, const uint32_t* args) {
  return Apply(kFunction, self, args);
}

}  // namespace vm_native

// The function takes the thread, the receiver unless the method is static, then the arguments. It
// may leave out trailing ones. It returns a value (see call.h), void, or a MayThrow of either.
template <auto kFunction>
inline constexpr EntryPoint kNative = vm_native::FramedEntry<kFunction>;

// The same, but it does not show in stack traces.
template <auto kFunction>
inline constexpr EntryPoint kLeafNative = vm_native::LeafEntry<kFunction>;

}  // namespace morula
