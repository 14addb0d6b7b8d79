#include "runtime/interpreter/method_body.h"

#include "classlinker/class_loader.h"
#include "dexfmt/code_item.h"
#include "runtime/interpreter/cells.h"
#include "runtime/runtime.h"
#include "runtime/threads/thread.h"
#include "runtime/tiering.h"

namespace morula {
namespace {

LinearAlloc& Countdowns() {
  static auto* const arena = new LinearAlloc(kCounterRange);
  return *arena;
}

MethodBody* NewBody(Thread* self, Method& method) {
  const CodeItem& code = *method.code();
  ClassLoader& loader = *method.declaring_class->loader;
  auto* body = static_cast<MethodBody*>(loader.code_arena().Allocate(
      sizeof(MethodBody) + sizeof(Cell) * code.insns_size, alignof(MethodBody)));
  auto* countdown =
      (loader.IsPermanent() ? Countdowns() : loader.code_arena()).NewArray<int32_t>(1);
  if (!body || !countdown) return nullptr;

  Tiering* tiering = self->runtime->tiering;
  *countdown = tiering ? tiering->FirstCountdown(method) : INT32_MAX;
  body->method = &method;
  body->countdown = countdown;
  body->frame_bytes =
      AlignUp(sizeof(Frame) + sizeof(uint32_t) * code.registers_size, alignof(Frame));
  body->arguments_offset = sizeof(Frame) + sizeof(uint32_t) * (code.registers_size - code.ins_size);
  return body;
}

}  // namespace

MethodBody* EnsureBody(Thread* self, Method& method) {
  MethodBody* body = MethodBody::Of(&method);
  // Threads that race here each run with their own body once, and the last one stays.
  return body ? body : RestartProfile(self, method);
}

MethodBody* RestartProfile(Thread* self, Method& method) {
  MethodBody* body = NewBody(self, method);
  if (body) MethodBody::Slot(&method).StoreRelease(body);
  return body;
}

const ReceiverCache* MethodBody::ReceiversAt(uint32_t dex_pc) const {
  const Cell* pc = cells() + dex_pc;
  const interpreter::Op op = interpreter::OpAt(pc);
  const bool is_cached =
      op >= interpreter::InvokeOp(interpreter::InvokeForm::kCached, 0) &&
      op <= interpreter::InvokeOp(interpreter::InvokeForm::kCached, interpreter::kRangeShape);
  return is_cached ? interpreter::PointerAt<ReceiverCache>(pc) : nullptr;
}

void FreezeCountdowns() { Countdowns().Freeze(); }

}  // namespace morula
