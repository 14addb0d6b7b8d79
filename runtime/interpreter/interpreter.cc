// Entering the interpreter. Its instructions are in the *_handlers.cc files.
#include "runtime/interpreter/interpreter.h"

#include <algorithm>

#include "classlinker/class_linker.h"
#include "dexfmt/code_item.h"
#include "runtime/interpreter/handler.h"
#include "runtime/jdk/exceptions.h"
#include "runtime/runtime.h"
#include "runtime/tiering.h"

namespace morula {
namespace interpreter {
namespace {

const HandlerTable handler_table = [] {
  HandlerTable table{};
  AddArithmeticHandlers(table);
  AddControlHandlers(table);
  AddInvokeHandlers(table);
  AddObjectHandlers(table);
  return table;
}();

// A resumed method may hold monitors that only its own handlers release, so it may go this far
// past the limit rather than fail before it starts.
constexpr uintptr_t kResumeAllowance = 16 << 10;

bool HasRoom(const Thread* self, const MethodBody* body) {
  return PlaceFrame(self, static_cast<Boundary*>(self->top_frame) - 1, body) != nullptr;
}

MayThrow<MethodBody*> BodyOf(Thread* self, Method* method) {
  if (MethodBody* body = EnsureBody(self, *method)) return body;
  return self->runtime->linker->ThrowOutOfMetadata(self);
}

[[gnu::always_inline]] inline uint64_t Run(Thread* self, MethodBody* body, const uint32_t* args) {
  const ScopedBoundary boundary(self, BoundaryKind::kInterpreter);
  auto* frame =
      reinterpret_cast<Frame*>(reinterpret_cast<uint8_t*>(boundary.get()) - body->frame_bytes);
  uint32_t* words = ArgumentsOf(frame, body);
  const uint32_t count = body->method->arg_words;
#pragma clang loop vectorize(disable) unroll(disable)
  for (uint32_t i = 0; i < count; ++i) words[i] = args[i];
  PushFrame(self, frame, boundary.get(), body);
  Cell* pc = body->cells();
  return handler_table.handlers[OpAt(pc)](self, pc, frame->registers(), 0, &handler_table);
}

}  // namespace

MayThrow<MethodBody*> PrepareCall(Thread* self, Method* method) {
  self->PollSafepoint();
  MethodBody* body = TRY(BodyOf(self, method));
  int32_t& countdown = *body->countdown;
  if (countdown < 0 || CountDown(body, Tiering::kCallCost)) {
    if (Tiering* tiering = self->runtime->tiering) {
      // The compiler keeps pointers to what it has heard of.
      method->declaring_class->loader->MakePermanent();
      tiering->OnHotMethod(self, *method, countdown);
      if (method->entry() != InterpreterBridge) return nullptr;
      body = MethodBody::Of(method);
    } else {
      countdown = INT32_MAX;
    }
  }
  if (!HasRoom(self, body)) return ThrowStackOverflow(self);
  return body;
}

}  // namespace interpreter

uint64_t InterpreterBridge(Thread* self, Method* method, const uint32_t* args) {
  if (reinterpret_cast<uintptr_t>(__builtin_frame_address(0)) < self->stack_limit) [[unlikely]] {
    (void)ThrowStackOverflow(self);
    return 0;
  }
  MethodBody* body = MethodBody::Of(method);
  if (!body || interpreter::CountDown(body, Tiering::kCallCost) ||
      interpreter::SafepointRequested(self) || !interpreter::HasRoom(self, body)) [[unlikely]] {
    const MayThrow<MethodBody*> prepared = interpreter::PrepareCall(self, method);
    if (prepared.threw()) return 0;
    body = prepared.value();
    if (!body) return method->entry()(self, method, args);
  }
  return interpreter::Run(self, body, args);
}

uint64_t ResumeInInterpreter(Thread* self, Method* method, uint32_t dex_pc,
                             const uint32_t* registers, uint64_t result) {
  MethodBody* body = interpreter::BodyOf(self, method).value();
  if (!body) return 0;
  const uintptr_t address =
      reinterpret_cast<uintptr_t>(self->top_frame) - sizeof(Boundary) - body->frame_bytes;
  if (address < self->frame_limit - interpreter::kResumeAllowance) {
    (void)ThrowStackOverflow(self);
    return 0;
  }
  const ScopedBoundary boundary(self, BoundaryKind::kInterpreter);
  auto* frame = reinterpret_cast<Frame*>(address);
  std::copy_n(registers, method->code()->registers_size, frame->registers());
  interpreter::PushFrame(self, frame, boundary.get(), body);
  Cell* pc = body->cells() + dex_pc;
  frame->pc = pc;
  const interpreter::Handler first =
      self->exception ? interpreter::Unwind
                      : interpreter::handler_table.handlers[interpreter::OpAt(pc)];
  return first(self, pc, frame->registers(), result, &interpreter::handler_table);
}

}  // namespace morula
