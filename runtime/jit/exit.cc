// Deoptimisation. Compiled code exits with a single call, whose tables say in which registers and
// stack slots it has left its values. From those this makes the objects that escape analysis
// removed, and the DEX registers of every inlined method. The interpreter then finishes the methods
// one by one, innermost first, and the compiled frame returns the last result.
#include <alloca.h>

#include <algorithm>
#include <cstring>

#include "dexfmt/code_item.h"
#include "dexfmt/instruction.h"
#include "runtime/heap/allocation.h"
#include "runtime/interpreter/interpreter.h"
#include "runtime/jit/jit.h"
#include "runtime/threads/monitor.h"

namespace morula {

// What MorulaExit pushes, lowest address first.
struct ExitFrame {
  static constexpr uint32_t kFramePointer = 6;
  static constexpr uint32_t kStackPointer = 7;
  static constexpr uint32_t kFirstVector = 17;

  // By their DWARF numbers.
  uint64_t registers[33];
  // The record that stack walks see.
  uintptr_t caller_frame;
  uintptr_t shown_return_address;
  uintptr_t return_address;
};

// clang-format off
asm(R"(
  .text
  .globl MorulaExit
  .hidden MorulaExit
  .type MorulaExit, @function
MorulaExit:
  push $0
  push %rbp
  mov %rsp, %rbp
  sub $264, %rsp
  .set .Lplace, 0
  .irp name, rax, rdx, rcx, rbx, rsi, rdi, rbp, rsp, r8, r9, r10, r11, r12, r13, r14, r15
    mov %\name, .Lplace(%rsp)
    .set .Lplace, .Lplace + 8
  .endr
  .irp number, 0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15
    movq %xmm\number, 136 + 8 * \number(%rsp)
  .endr
  mov %rsp, %rdi
  call MorulaFinishInInterpreter
  leave
  add $8, %rsp
  ret
  .size MorulaExit, . - MorulaExit
)");
// clang-format on

namespace {

class ExitState {
 public:
  // `objects` is on the native stack, where the collector sees it.
  ExitState(const ExitFrame& frame, std::span<const ExitValue> values, std::span<Object*> objects)
      : frame_(frame), values_(values), objects_(objects) {}

  // If there is no room for an object, it stays null and OutOfMemoryError is pending.
  void MakeObjects(Thread* self) {
    Object* pending = self->TakeException();
    for (size_t i = 0; i < objects_.size() && !self->exception; ++i) {
      const auto owner = static_cast<uint16_t>(ExitValue::kFirstObject + i);
      Class* klass = LowPtr<Class>::FromBits(WordOf(owner, offsetof(Object, klass)));
      const auto length = static_cast<int32_t>(WordOf(owner, Array::kLengthOffset));
      objects_[i] = klass->IsArray() ? AllocateArray(self, klass, length).value()
                                     : AllocateObject(self, klass).value();
    }
    if (!self->exception) self->exception = pending;
    for (const ExitValue& value : values_) {
      if (value.owner >= ExitValue::kFirstObject) FillField(self, value);
    }
  }

  void FillRegisters(uint32_t depth, uint32_t* registers) const {
    for (const ExitValue& value : values_) {
      if (value.owner == depth) CopyTo(registers + value.place, value);
    }
  }

 private:
  uint64_t Read(const ExitValue& value) const {
    switch (value.source) {
      case ExitValue::Source::kConstant:
        return int64_t{value.operand};
      case ExitValue::Source::kRegister:
        return frame_.registers[value.machine_register];
      case ExitValue::Source::kObject:
        return Ref(objects_[value.operand - ExitValue::kFirstObject]).bits();
      case ExitValue::Source::kMemory:
        break;
    }
    uint64_t bits;
    const uintptr_t address = frame_.registers[value.machine_register] + value.operand;
    std::memcpy(&bits, reinterpret_cast<const void*>(address), sizeof bits);
    return bits;
  }

  void CopyTo(void* destination, const ExitValue& value) const {
    const uint64_t bits = Read(value);
    std::memcpy(destination, &bits, value.size);
  }

  uint32_t WordOf(uint16_t owner, uint32_t offset) const {
    for (const ExitValue& value : values_) {
      if (value.owner == owner && value.place == offset) return static_cast<uint32_t>(Read(value));
    }
    return 0;
  }

  void FillField(Thread* self, const ExitValue& value) const {
    Object* object = objects_[value.owner - ExitValue::kFirstObject];
    if (!object) return;
    if (value.place == offsetof(Object, lock_word)) {
      for (auto locks = static_cast<int32_t>(Read(value)); locks > 0; --locks)
        MonitorEnter(self, object);
      return;
    }
    CopyTo(object->At<uint8_t>(value.place), value);
    MarkCard(object->At<uint8_t>(value.place));
  }

  const ExitFrame& frame_;
  std::span<const ExitValue> values_;
  std::span<Object*> objects_;
};

size_t CountObjects(std::span<const ExitValue> values) {
  size_t end = ExitValue::kFirstObject;
  for (const ExitValue& value : values) end = std::max<size_t>(end, value.owner + 1);
  return end - ExitValue::kFirstObject;
}

[[gnu::noinline]] uint64_t Finish(Thread* self, const ExitState& state, uint32_t depth,
                                  CodePosition position, uint64_t result) {
  const size_t bytes = position.method->code()->registers_size * sizeof(uint32_t);
  auto* registers = static_cast<uint32_t*>(std::memset(alloca(bytes), 0, bytes));
  state.FillRegisters(depth, registers);
  return ResumeInInterpreter(self, position.method, position.dex_pc, registers, result);
}

}  // namespace

extern "C" [[gnu::used, gnu::visibility("hidden")]] uint64_t MorulaFinishInInterpreter(
    ExitFrame& frame) {
  Thread* self = Thread::Current();
  frame.registers[ExitFrame::kFramePointer] = frame.caller_frame;
  frame.registers[ExitFrame::kStackPointer] = reinterpret_cast<uintptr_t>(&frame + 1);
  CodeUnit& unit = *Jit::Of(self).code_map().Find(frame.return_address);
  const InlinePosition& exit = *unit.PositionAt(frame.return_address);
  InlinedFrames waiting{&unit, &exit};
  frame.shown_return_address = reinterpret_cast<uintptr_t>(&waiting) | InlinedFrames::kTag;
  unit.OnExit(self, exit);

  const std::span<const ExitValue> values = unit.ExitValuesAt(frame.return_address);
  const size_t count = CountObjects(values);
  const std::span objects(static_cast<Object**>(alloca(count * sizeof(Object*))), count);
  std::ranges::fill(objects, nullptr);
  ExitState state(frame, values, objects);
  state.MakeObjects(self);

  uint32_t depth = 0;
  for (const InlinePosition* at = &exit; at; at = unit.CallerOf(*at)) ++depth;
  uint64_t result = 0;
  while (const InlinePosition* at = waiting.innermost) {
    waiting.innermost = unit.CallerOf(*at);
    CodePosition position{unit.MethodOf(*at), at->dex_pc};
    if (at != &exit && !self->exception) {
      position.dex_pc += InstructionSize(position.method->code()->insns() + position.dex_pc);
    }
    result = Finish(self, state, --depth, position, result);
  }
  return result;
}

}  // namespace morula
