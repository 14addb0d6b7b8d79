// The records from which a thread's Java stack is walked.
//
// Each thread has a frame stack beside its native stack, growing downwards. It holds interpreted
// frames, and a Boundary wherever control passed through C++. Compiled code pushes nothing: its
// frames are found on the native stack, by following frame pointers from one boundary to the next.
#pragma once

#include <cstdint>

#include "classlinker/low_memory.h"
#include "classlinker/method.h"

namespace morula {

struct MethodBody;

// The interpreter's decoded form of one DEX code unit.
using Cell = uint32_t;

// An interpreted frame. Its registers follow it.
struct Frame {
  Frame* caller;
  // The current instruction, as of the last call or other step that can walk the stack.
  LowPtr<Cell> pc;
  LowPtr<MethodBody> body;

  uint32_t* registers() { return reinterpret_cast<uint32_t*>(this + 1); }
};

enum class BoundaryKind : uint8_t {
  // C++ called Java. Compiled frames may lie above it.
  kCall,
  // The interpreter was entered. Its frames lie above it, and compiled frames above those.
  kInterpreter,
  // `method` is a native method. The code above it may keep no frame pointers, and reaches Java
  // only through another boundary.
  kNativeMethod,
};

// Its `pc` is null.
struct Boundary : Frame {
  Boundary* previous;
  // The frame pointer of the C++ function that pushed this.
  uintptr_t native_frame;
  LowPtr<Method> method;
  BoundaryKind kind;
};

}  // namespace morula
