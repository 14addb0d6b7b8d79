// How the interpreter and stack walks reach compiled code, without knowing the compiler.
#pragma once

#include <cstdint>
#include <span>

#include "classlinker/method.h"

namespace morula {

// A place in Java code.
struct CodePosition {
  Method* method;
  uint32_t dex_pc;
};

// Finishes a method from one of its loop headers, given the interpreter's registers. The
// interpreted frame is off the stack by then; read the registers before the first call or poll.
using OsrEntry = uint64_t (*)(Thread* self, Method* method, const uint32_t* registers);

class Tiering {
 public:
  // Each call of a method and each backward branch in it lowers its countdown. The interpreter
  // reports when that falls below zero, and the report sets it anew.
  static constexpr int32_t kCallCost = 8;
  static constexpr int32_t kLoopCost = 1;

  virtual ~Tiering() = default;

  // Asked when a method is about to be interpreted for the first time.
  virtual int32_t FirstCountdown(const Method& method) = 0;
  // Runs before the frame is pushed. If it changes the entry point, this call already takes it.
  // It throws nothing, and nor does OnHotLoop.
  virtual void OnHotMethod(Thread* self, Method& method, int32_t& countdown) = 0;
  // `dex_pc` is the branch's target. Null goes on interpreting.
  virtual OsrEntry OnHotLoop(Thread* self, Method& method, uint32_t dex_pc, int32_t& countdown) = 0;

  static constexpr size_t kMaxInlineDepth = 32;
  // Writes the Java frames of the call that returns to `return_address`, innermost first, and
  // gives their number: 0 if it is not in compiled code. Takes no lock that a stopped thread holds.
  virtual size_t FramesAt(uintptr_t return_address,
                          std::span<CodePosition, kMaxInlineDepth> frames) const = 0;
};

}  // namespace morula
