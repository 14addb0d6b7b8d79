// System calls without the C library, whose start-up alone costs as much as a whole launch. Files
// in this folder use nothing else, and allocate nothing.
#pragma once

#include <sys/syscall.h>

#include <cstddef>
#include <type_traits>

namespace morula {

template <typename T>
long SyscallWord(T value) {
  if constexpr (std::is_pointer_v<T> || std::is_null_pointer_v<T>) {
    return reinterpret_cast<long>(value);
  } else {
    return static_cast<long>(value);
  }
}

// A failure is the negated errno value.
template <typename... Args>
long Syscall(long number, Args... args) {
  const long words[6] = {SyscallWord(args)...};
  register long r10 asm("r10") = words[3];
  register long r8 asm("r8") = words[4];
  register long r9 asm("r9") = words[5];
  asm volatile("syscall"
               : "+a"(number)
               : "D"(words[0]), "S"(words[1]), "d"(words[2]), "r"(r10), "r"(r8), "r"(r9)
               : "rcx", "r11", "memory");
  return number;
}

[[noreturn]] inline void RawExit(int status) {
  Syscall(SYS_exit_group, status);
  __builtin_unreachable();
}

}  // namespace morula
