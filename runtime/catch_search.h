// Finds the handler for a pending exception, for the interpreter and compiled code alike.
#pragma once

#include <cstdint>

#include "runtime/threads/thread.h"

namespace morula {

inline constexpr uint32_t kNoCatchHandler = UINT32_MAX;

// The dex_pc of the handler in `method` that catches the pending exception when the instruction at
// `dex_pc` throws it. The exception stays pending. A caught type that cannot be loaded catches
// nothing.
uint32_t FindCatchHandler(Thread* self, const Method& method, uint32_t dex_pc);

}  // namespace morula
