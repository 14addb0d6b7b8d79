// What every instruction handler shares.
//
// A handler ends by tail-calling the next one, so the interpreter's state stays in the machine
// registers that carry its arguments. The common path of a handler makes no other call, and so
// needs no native frame; anything rare is a tail call to a handler of its own. Before anything that
// can throw, collect or walk the stack, a handler stores `pc` in its frame.
#pragma once

#include <cstdint>
#include <cstring>

#include "classlinker/may_throw.h"
#include "runtime/interpreter/cells.h"
#include "runtime/interpreter/method_body.h"
#include "runtime/threads/thread.h"

namespace morula::interpreter {

struct HandlerTable;

// `result` carries a call's result to move-result, an exception to move-exception, and whatever a
// handler hands on to its slow path.
#define HANDLER_PARAMETERS                                                                   \
  [[maybe_unused]] Thread *self, [[maybe_unused]] Cell *pc, [[maybe_unused]] uint32_t *regs, \
      [[maybe_unused]] uint64_t result, [[maybe_unused]] const HandlerTable *table
#define HANDLER(name) __attribute__((preserve_none)) uint64_t name(HANDLER_PARAMETERS)
#define SLOW_HANDLER(name) __attribute__((noinline)) HANDLER(name)

#define CONTINUE_WITH(handler, value) \
  [[clang::musttail]] return handler(self, pc, regs, value, table)
#define CONTINUE(handler) CONTINUE_WITH(handler, result)
#define DISPATCH() CONTINUE(table->handlers[OpAt(pc)])
#define NEXT(length) \
  pc += (length);    \
  DISPATCH()

using Handler = __attribute__((preserve_none)) uint64_t (*)(HANDLER_PARAMETERS);

struct HandlerTable {
  Handler handlers[kOpCount];

  Handler& operator[](Op op) { return handlers[op]; }
  Handler& operator[](Opcode opcode) { return handlers[OpOf(opcode)]; }
};

// Each of these files fills in its own part of the table.
void AddArithmeticHandlers(HandlerTable& table);
void AddControlHandlers(HandlerTable& table);
void AddInvokeHandlers(HandlerTable& table);
void AddObjectHandlers(HandlerTable& table);

// Goes on at the handler of the pending exception, in this frame or a caller. `pc` is stored.
HANDLER(Unwind);
// Counts a backward branch to `pc`, polls, and may hand the frame over to compiled code.
HANDLER(LoopSlow);
HANDLER(NullPointer);

inline Frame* FrameOf(uint32_t* regs) { return reinterpret_cast<Frame*>(regs) - 1; }
inline void SavePc(uint32_t* regs, Cell* pc) { FrameOf(regs)->pc = pc; }

template <typename T>
T Read(const uint32_t* regs, uint32_t index) {
  T value;
  std::memcpy(&value, regs + index, sizeof(T));
  return value;
}

template <typename T>
void Write(uint32_t* regs, uint32_t index, T value) {
  static_assert(sizeof(T) >= sizeof(uint32_t));
  std::memcpy(regs + index, &value, sizeof(T));
}

// Lowers a method's countdown; true if it ran out. Threads may lose each other's updates.
inline bool CountDown(const MethodBody* body, int32_t cost) {
  return (*body->countdown -= cost) < 0;
}

inline bool SafepointRequested(const Thread* self) {
  return self->safepoint_requested.load(std::memory_order_relaxed) != 0;
}

// Where a frame for `body` would go, or null if the frame stack has no room.
inline Frame* PlaceFrame(const Thread* self, const Frame* top, const MethodBody* body) {
  const uintptr_t address = reinterpret_cast<uintptr_t>(top) - body->frame_bytes;
  if (address < self->frame_limit) [[unlikely]]
    return nullptr;
  __builtin_assume(address != 0);
  return reinterpret_cast<Frame*>(address);
}

inline void PushFrame(Thread* self, Frame* frame, Frame* caller, MethodBody* body) {
  frame->caller = caller;
  frame->body = body;
  self->top_frame = frame;
}

inline uint32_t* ArgumentsOf(Frame* frame, const MethodBody* body) {
  return reinterpret_cast<uint32_t*>(reinterpret_cast<uint8_t*>(frame) + body->arguments_offset);
}

// The slow start of an interpreted call: makes the body, polls, and reports a hot method. Null if
// the method has compiled code by now.
MayThrow<MethodBody*> PrepareCall(Thread* self, Method* method);

}  // namespace morula::interpreter
