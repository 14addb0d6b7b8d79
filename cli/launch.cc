// What morula-launch has in place of the C and C++ libraries.
#include <cstddef>

#include "zygote/client/client.h"

// The kernel starts a process with argc, the arguments and the environment on its stack.
asm(R"(
  .globl _start
_start:
  xor %ebp, %ebp
  mov %rsp, %rdi
  call StartFromStack
)");

extern "C" {

[[noreturn, gnu::used]] void StartFromStack(char** stack) {
  const auto count = reinterpret_cast<size_t>(stack[0]);
  morula::RunClient({stack + 1, count}, stack + count + 2);
}

void* memcpy(void* to, const void* from, size_t size) {
  void* next = to;
  asm volatile("rep movsb" : "+D"(next), "+S"(from), "+c"(size) : : "memory");
  return to;
}

void* memset(void* to, int byte, size_t size) {
  void* next = to;
  asm volatile("rep stosb" : "+D"(next), "+c"(size) : "a"(byte) : "memory");
  return to;
}

int memcmp(const void* left, const void* right, size_t size) {
  for (size_t i = 0; i < size; ++i) {
    const int difference =
        static_cast<const unsigned char*>(left)[i] - static_cast<const unsigned char*>(right)[i];
    if (difference != 0) return difference;
  }
  return 0;
}

int bcmp(const void* left, const void* right, size_t size) { return memcmp(left, right, size); }

const void* memchr(const void* bytes, int byte, size_t size) {
  for (const auto* next = static_cast<const char*>(bytes); size != 0; --size, ++next) {
    if (*next == static_cast<char>(byte)) return next;
  }
  return nullptr;
}

size_t strlen(const char* text) {
  size_t size = 0;
  while (text[size] != 0) ++size;
  return size;
}

}  // extern "C"

// The range check of std::string_view::substr.
void std::__throw_out_of_range_fmt(const char*, ...) { __builtin_trap(); }
