// morula-launch: runs a Java program in a child of a zygote, or else becomes `morula run`.
#pragma once

#include <span>

namespace morula {

// Both are the kernel's own, and the arguments end in a null pointer beyond the span.
[[noreturn]] void RunClient(std::span<char*> arguments, char** environment);

}  // namespace morula
