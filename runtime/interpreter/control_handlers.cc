// Branches, switches, returns, throwing and unwinding, and leaving a hot loop for compiled code.
#include <functional>

#include "classlinker/class_loader.h"
#include "dexfmt/instruction.h"
#include "runtime/catch_search.h"
#include "runtime/interpreter/decoder.h"
#include "runtime/interpreter/handler.h"
#include "runtime/jdk/exceptions.h"
#include "runtime/runtime.h"
#include "runtime/tiering.h"

namespace morula::interpreter {
namespace {

HANDLER(Decode) {
  SavePc(regs, pc);
  if (DecodeAt(self, *FrameOf(regs)).threw()) CONTINUE(Unwind);
  DISPATCH();
}

HANDLER(UnresolvedCast) {
  if (regs[A(pc)] != 0) CONTINUE(Decode);
  NEXT(2);
}

HANDLER(UnresolvedInstanceOf) {
  if (regs[B(pc)] != 0) CONTINUE(Decode);
  regs[A(pc)] = 0;
  NEXT(2);
}

HANDLER(Nop) { NEXT(1); }

template <bool kBackward>
[[gnu::always_inline]] inline HANDLER(Arrive) {
  if constexpr (kBackward) {
    if (CountDown(FrameOf(regs)->body, Tiering::kLoopCost) || SafepointRequested(self))
        [[unlikely]] {
      CONTINUE(LoopSlow);
    }
  }
  DISPATCH();
}

template <bool kBackward>
HANDLER(Goto) {
  pc += reinterpret_cast<const int16_t*>(pc)[1];
  CONTINUE(Arrive<kBackward>);
}

template <bool kBackward>
HANDLER(FarGoto) {
  pc += Literal(pc);
  CONTINUE(Arrive<kBackward>);
}

template <typename Test, bool kAgainstZero, bool kBackward>
HANDLER(If) {
  if (Test()(Read<int32_t>(regs, A(pc)), kAgainstZero ? 0 : Read<int32_t>(regs, B(pc)))) {
    pc += Literal(pc);
    // Each outcome keeps an indirect jump of its own, which predicts better than a shared one.
    asm volatile("");
    CONTINUE(Arrive<kBackward>);
  }
  NEXT(2);
}

HANDLER(Switch) {
  const SwitchPayload payload(Read<const uint16_t*>(pc, 1));
  const int32_t offset = payload.OffsetFor(Read<int32_t>(regs, A(pc)));
  pc += offset;
  if (offset <= 0) [[unlikely]]
    CONTINUE(Arrive<true>);
  DISPATCH();
}

// Goes on in the newest frame, whose callee has returned `result`.
[[gnu::always_inline]] inline uint32_t* ReturnTo(Thread* self, Frame* caller, Cell*& pc) {
  self->top_frame = caller;
  pc = caller->pc;
  return caller->registers();
}

// T is void, uint32_t or uint64_t.
template <typename T>
HANDLER(Return) {
  if constexpr (!std::is_void_v<T>) result = Read<T>(regs, A(pc));
  regs = ReturnTo(self, FrameOf(regs)->caller, pc);
  if (!pc) return result;
  NEXT(kCallLength);
}

HANDLER(ThrowObject) {
  self->exception = Read<Ref>(regs, A(pc));
  if (!self->exception) CONTINUE(NullPointer);
  SavePc(regs, pc);
  CONTINUE(Unwind);
}

template <bool kAgainstZero, typename... Tests>
void AddTests(HandlerTable& table, Opcode first) {
  Op forward = OpOf(first);
  Op backward = VariantOf(first);
  ((table[forward++] = If<Tests, kAgainstZero, false>), ...);
  ((table[backward++] = If<Tests, kAgainstZero, true>), ...);
}

template <bool kAgainstZero>
void AddConditions(HandlerTable& table, Opcode first) {
  AddTests<kAgainstZero, std::equal_to<>, std::not_equal_to<>, std::less<>, std::greater_equal<>,
           std::greater<>, std::less_equal<>>(table, first);
}

}  // namespace

SLOW_HANDLER(NullPointer) {
  SavePc(regs, pc);
  (void)ThrowNullPointer(self);
  CONTINUE(Unwind);
}

SLOW_HANDLER(Unwind) {
  Frame* frame = FrameOf(regs);
  for (; frame->pc; frame = self->top_frame = frame->caller) {
    const uint32_t handler = FindCatchHandler(self, *frame->body->method, DexPcOf(*frame));
    if (handler == kNoCatchHandler) continue;
    regs = frame->registers();
    pc = frame->body->cells() + handler;
    frame->pc = pc;
    // A handler that covers itself loops without a backward branch.
    self->PollSafepoint();
    result = Ref(self->TakeException()).bits();
    DISPATCH();
  }
  return 0;
}

SLOW_HANDLER(LoopSlow) {
  Frame* frame = FrameOf(regs);
  frame->pc = pc;
  self->PollSafepoint();
  int32_t& countdown = *frame->body->countdown;
  if (countdown >= 0) DISPATCH();

  Method& method = *frame->body->method;
  Tiering* tiering = self->runtime->tiering;
  if (tiering) {
    method.declaring_class->loader->MakePermanent();
  } else {
    countdown = INT32_MAX;
  }
  const OsrEntry entry =
      tiering ? tiering->OnHotLoop(self, method, DexPcOf(*frame), countdown) : nullptr;
  if (!entry) DISPATCH();

  regs = ReturnTo(self, frame->caller, pc);
  result = entry(self, &method, frame->registers());
  if (self->exception) CONTINUE(Unwind);
  if (!pc) return result;
  NEXT(kCallLength);
}

void AddControlHandlers(HandlerTable& table) {
  table[kDecodeOp] = Decode;
  table[kUnresolvedCastOp] = UnresolvedCast;
  table[kUnresolvedInstanceOfOp] = UnresolvedInstanceOf;
  table[VariantOf(Opcode::kNop)] = Nop;
  table[Opcode::kReturnVoid] = Return<void>;
  table[Opcode::kReturn] = table[Opcode::kReturnObject] = Return<uint32_t>;
  table[Opcode::kReturnWide] = Return<uint64_t>;
  table[Opcode::kThrow] = ThrowObject;
  table[Opcode::kGoto] = Goto<false>;
  table[VariantOf(Opcode::kGoto)] = Goto<true>;
  for (const Opcode opcode : {Opcode::kGoto16, Opcode::kGoto32}) {
    table[opcode] = FarGoto<false>;
    table[VariantOf(opcode)] = FarGoto<true>;
  }
  table[Opcode::kPackedSwitch] = table[Opcode::kSparseSwitch] = Switch;
  AddConditions<false>(table, Opcode::kIfEq);
  AddConditions<true>(table, Opcode::kIfEqz);
}

}  // namespace morula::interpreter
