// A thread's two stacks: their sizes, their limits, and running on them.
#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>

#include "runtime/threads/thread_control.h"

namespace morula {

// Where a scan ends. It is 0 for a thread that has not run yet.
inline uintptr_t NativeStackTop(const Thread& thread) { return thread.control->native_stack.end; }

// What a thread needs so as to recurse at least as deep as HotSpot does with this -Xss.
size_t NativeStackBytes(size_t java_stack_bytes);
size_t FrameStackBytes(size_t java_stack_bytes);

// Sets the thread's limits from its stacks and its `java_stack_bytes`.
void SetStackLimits(Thread& thread);

// Calls `function` with the stack pointer at the end of `stack`.
void CallOnStack(AddressRange stack, const std::function<void()>& function);

}  // namespace morula
