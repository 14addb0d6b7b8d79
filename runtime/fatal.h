#pragma once

#include <string_view>

namespace morula {

// For a state that the runtime cannot go on from: prints the message and the calling thread's Java
// stack, and aborts.
[[noreturn]] void Fatal(std::string_view message);

}  // namespace morula
