// Calls. One interpreted method calls another by pushing a frame, with no native call; any other
// target is called through its entry point.
#include <utility>

#include "classlinker/class_linker.h"
#include "runtime/call.h"
#include "runtime/interpreter/handler.h"
#include "runtime/interpreter/interpreter.h"
#include "runtime/jdk/exceptions.h"
#include "runtime/runtime.h"
#include "runtime/tiering.h"

namespace morula::interpreter {
namespace {

// An instruction passes at most 255 words, and an appendix makes one more.
constexpr size_t kMaxWords = 256;

// The handlers below that take a target get it in `result`.
uint64_t AsResult(Method* target) { return reinterpret_cast<uint64_t>(target); }
Method* TargetIn(uint64_t result) { return reinterpret_cast<Method*>(result); }

template <uint32_t kShape>
[[gnu::always_inline]] inline void CopyArguments(const Cell* pc, const uint32_t* regs,
                                                 uint32_t* words) {
  if constexpr (kShape == kRangeShape) {
    GatherArguments(pc, regs, true, words);
  } else {
#pragma unroll
    for (uint32_t i = 0; i != kShape; ++i) {
      // Word by word: gathering them into a vector first is slower.
      *static_cast<volatile uint32_t*>(words + i) = regs[ListedRegister(pc, i)];
    }
  }
}

template <uint32_t kShape>
Object* ReceiverOf(const Cell* pc, const uint32_t* regs) {
  return Read<Ref>(regs, kShape == kRangeShape ? pc[2] : ListedRegister(pc, 0));
}

template <uint32_t kShape>
SLOW_HANDLER(CallOut) {
  Method* target = TargetIn(result);
  if constexpr (kShape == kRangeShape) {
    result = target->entry()(self, target, regs + pc[2]);
  } else {
    uint32_t words[kShape + 1];
    CopyArguments<kShape>(pc, regs, words);
    result = target->entry()(self, target, words);
  }
  if (self->exception) [[unlikely]]
    CONTINUE(Unwind);
  NEXT(kCallLength);
}

template <uint32_t kShape>
SLOW_HANDLER(CallSlow) {
  const MayThrow<MethodBody*> prepared = PrepareCall(self, TargetIn(result));
  if (prepared.threw()) CONTINUE(Unwind);
  MethodBody* body = prepared.value();
  if (!body) CONTINUE(CallOut<kShape>);
  Frame* frame = PlaceFrame(self, FrameOf(regs), body);
  CopyArguments<kShape>(pc, regs, ArgumentsOf(frame, body));
  PushFrame(self, frame, FrameOf(regs), body);
  regs = frame->registers();
  pc = body->cells();
  DISPATCH();
}

template <uint32_t kShape>
[[gnu::always_inline]] inline HANDLER(CallTarget) {
  const Method* target = TargetIn(result);
  SavePc(regs, pc);
  if (target->entry() != InterpreterBridge) CONTINUE(CallOut<kShape>);
  MethodBody* body = MethodBody::Of(target);
  if (!body || CountDown(body, Tiering::kCallCost) || SafepointRequested(self)) [[unlikely]] {
    CONTINUE(CallSlow<kShape>);
  }
  Frame* frame = PlaceFrame(self, FrameOf(regs), body);
  if (!frame) [[unlikely]]
    CONTINUE(CallSlow<kShape>);
  CopyArguments<kShape>(pc, regs, ArgumentsOf(frame, body));
  PushFrame(self, frame, FrameOf(regs), body);
  regs = frame->registers();
  pc = body->cells();
  DISPATCH();
}

template <uint32_t kShape>
HANDLER(InvokeStatic) {
  CONTINUE_WITH(CallTarget<kShape>, pc[1]);
}

template <uint32_t kShape>
SLOW_HANDLER(InitializeAndInvoke) {
  SavePc(regs, pc);
  Class* klass = PointerAt<Method>(pc)->declaring_class;
  if (self->runtime->linker->EnsureInitialized(self, klass).threw()) CONTINUE(Unwind);
  CONTINUE(InvokeStatic<kShape>);
}

template <uint32_t kShape>
HANDLER(InvokeCheckedStatic) {
  if (!PointerAt<Method>(pc)->declaring_class->IsInitialized())
    CONTINUE(InitializeAndInvoke<kShape>);
  CONTINUE_WITH(CallTarget<kShape>, pc[1]);
}

template <uint32_t kShape>
HANDLER(InvokeDirect) {
  if (!ReceiverOf<kShape>(pc, regs)) [[unlikely]]
    CONTINUE(NullPointer);
  CONTINUE_WITH(CallTarget<kShape>, pc[1]);
}

template <uint32_t kShape>
SLOW_HANDLER(DispatchSlow) {
  SavePc(regs, pc);
  Method* target = SelectTarget(self, TargetIn(result), ReceiverOf<kShape>(pc, regs)).value();
  if (!target) CONTINUE(Unwind);
  CONTINUE_WITH(CallTarget<kShape>, AsResult(target));
}

// Takes the resolved method in `result`, and leaves what may throw to SelectTarget.
template <uint32_t kShape>
[[gnu::always_inline]] inline HANDLER(Dispatch) {
  Method* resolved = TargetIn(result);
  Method* target = ReceiverOf<kShape>(pc, regs)->klass->SelectMethod(resolved);
  if (!target || (resolved->IsPublic() && !target->IsPublic())) [[unlikely]] {
    CONTINUE(DispatchSlow<kShape>);
  }
  CONTINUE_WITH(CallTarget<kShape>, AsResult(target));
}

template <uint32_t kShape>
HANDLER(InvokeDispatched) {
  if (!ReceiverOf<kShape>(pc, regs)) [[unlikely]]
    CONTINUE(NullPointer);
  CONTINUE_WITH(Dispatch<kShape>, pc[1]);
}

// A cache must not outlive a class that it names. A loader whose classes are often called from
// outside is made permanent, so that they can be cached and inlined.
bool MayCache(const Class& receiver, const Method& caller) {
  constexpr uint32_t kMostUncachedCalls = 2000;
  ClassLoader& loader = *receiver.loader;
  if (loader.IsPermanent() || &loader == caller.declaring_class->loader) return true;
  if (++loader.uncached_calls > kMostUncachedCalls) loader.MakePermanent();
  return false;
}

void Remember(ReceiverCache& cache, Class* receiver, Method* target) {
  const uint64_t filled = LowPtr(receiver).bits() | uint64_t{LowPtr(target).bits()} << 32;
  for (ReceiverCache::Entry& entry : cache.entries) {
    uint64_t found = 0;
    if (__atomic_compare_exchange_n(reinterpret_cast<uint64_t*>(&entry), &found, filled, false,
                                    __ATOMIC_RELEASE, __ATOMIC_RELAXED) ||
        found == filled) {
      return;
    }
  }
  cache.megamorphic = true;
}

template <uint32_t kShape>
SLOW_HANDLER(CacheMiss) {
  ReceiverCache& cache = *PointerAt<ReceiverCache>(pc);
  Object* receiver = ReceiverOf<kShape>(pc, regs);
  SavePc(regs, pc);
  Method* target = SelectTarget(self, cache.resolved, receiver).value();
  if (!target) CONTINUE(Unwind);
  if (MayCache(*receiver->klass, *FrameOf(regs)->body->method))
    Remember(cache, receiver->klass, target);
  CONTINUE_WITH(CallTarget<kShape>, AsResult(target));
}

template <uint32_t kShape>
HANDLER(InvokeCached) {
  const Object* receiver = ReceiverOf<kShape>(pc, regs);
  if (!receiver) [[unlikely]]
    CONTINUE(NullPointer);
  const ReceiverCache& cache = *PointerAt<ReceiverCache>(pc);
  if (cache.entries[0].receiver.LoadAcquire() == receiver->klass) [[likely]] {
    CONTINUE_WITH(CallTarget<kShape>, AsResult(cache.entries[0].target));
  }
  if (cache.entries[1].receiver.LoadAcquire() == receiver->klass) {
    CONTINUE_WITH(CallTarget<kShape>, AsResult(cache.entries[1].target));
  }
  if (cache.megamorphic) CONTINUE_WITH(Dispatch<kShape>, AsResult(cache.resolved));
  CONTINUE(CacheMiss<kShape>);
}

template <bool kIsRange>
HANDLER(InvokeWithAppendix) {
  const AppendixCall& call = *PointerAt<AppendixCall>(pc);
  {
    uint32_t words[kMaxWords];
    words[GatherArguments(pc, regs, kIsRange, words)] = call.appendix.bits();
    if (call.has_receiver && words[0] == 0) CONTINUE(NullPointer);
    SavePc(regs, pc);
    result = call.target->entry()(self, call.target, words);
  }
  if (self->exception) CONTINUE(Unwind);
  NEXT(kCallLength);
}

template <uint32_t... kShapes>
void AddShapes(HandlerTable& table, std::integer_sequence<uint32_t, kShapes...>) {
  using enum InvokeForm;
  ((table[InvokeOp(kStatic, kShapes)] = InvokeStatic<kShapes>), ...);
  ((table[InvokeOp(kCheckedStatic, kShapes)] = InvokeCheckedStatic<kShapes>), ...);
  ((table[InvokeOp(kDirect, kShapes)] = InvokeDirect<kShapes>), ...);
  ((table[InvokeOp(kCached, kShapes)] = InvokeCached<kShapes>), ...);
  ((table[InvokeOp(kDispatched, kShapes)] = InvokeDispatched<kShapes>), ...);
}

}  // namespace

void AddInvokeHandlers(HandlerTable& table) {
  AddShapes(table, std::make_integer_sequence<uint32_t, kShapeCount>());
  table[Opcode::kInvokeCustom] = InvokeWithAppendix<false>;
  table[Opcode::kInvokeCustomRange] = InvokeWithAppendix<true>;
}

}  // namespace morula::interpreter
