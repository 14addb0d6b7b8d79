#include "runtime/threads/stacks.h"

#include <algorithm>

#if __has_feature(address_sanitizer)
#include <sanitizer/common_interface_defs.h>
#endif

namespace morula {
namespace {

// Beyond the limits: room to build a StackOverflowError, and for C code, which checks nothing.
constexpr size_t kNativeSpare = 2 * ScopedStackReserve::kBytes + (256 << 10);
constexpr size_t kFrameSpare = 2 * ScopedStackReserve::kBytes;

// A call between tiers takes a few hundred bytes of native stack, where HotSpot's takes under 100.
constexpr size_t kNativeFactor = 4;
constexpr size_t kFrameFactor = 2;

uintptr_t LimitOf(AddressRange stack, size_t wanted, size_t spare) {
  // A foreign thread's stack may be small.
  spare = std::min(spare, stack.size() / 2);
  return stack.end - std::min(wanted, stack.size() - spare);
}

struct Switch {
  const std::function<void()>& function;
  const void* outer_bottom = nullptr;
  size_t outer_size = 0;
};

void RunSwitched(Switch* call) {
#if __has_feature(address_sanitizer)
  __sanitizer_finish_switch_fiber(nullptr, &call->outer_bottom, &call->outer_size);
  call->function();
  __sanitizer_start_switch_fiber(nullptr, call->outer_bottom, call->outer_size);
#else
  call->function();
#endif
}

[[gnu::naked]] void SwitchStack(Switch*, void (*)(Switch*), uintptr_t) {
  asm("push %rbp\n .cfi_def_cfa_offset 16\n .cfi_offset %rbp, -16\n"
      "mov %rsp, %rbp\n .cfi_def_cfa_register %rbp\n"
      "mov %rdx, %rsp\n call *%rsi\n"
      "leave\n .cfi_def_cfa %rsp, 8\n ret");
}

}  // namespace

size_t NativeStackBytes(size_t java_stack_bytes) {
  return AlignUp(kNativeFactor * java_stack_bytes + kNativeSpare, kPageSize);
}

size_t FrameStackBytes(size_t java_stack_bytes) {
  return AlignUp(kFrameFactor * java_stack_bytes + kFrameSpare, kPageSize);
}

void SetStackLimits(Thread& thread) {
  const ThreadControl& control = *thread.control;
  thread.stack_limit =
      LimitOf(control.native_stack, kNativeFactor * control.java_stack_bytes, kNativeSpare);
  thread.frame_limit =
      LimitOf(control.frame_stack, kFrameFactor * control.java_stack_bytes, kFrameSpare);
}

void CallOnStack(AddressRange stack, const std::function<void()>& function) {
  Switch call{function};
#if __has_feature(address_sanitizer)
  void* fake_stack = nullptr;
  __sanitizer_start_switch_fiber(&fake_stack, reinterpret_cast<void*>(stack.begin), stack.size());
  SwitchStack(&call, RunSwitched, stack.end);
  __sanitizer_finish_switch_fiber(fake_stack, nullptr, nullptr);
#else
  SwitchStack(&call, RunSwitched, stack.end);
#endif
}

}  // namespace morula
