// Numbers a method's registers, and fits each operation to a DEX instruction format.
//
// From the lowest, the registers are: scratch ones, copies of parameters, the operand stack, the
// other local variables, and the parameters. Many formats reach only the first 16 or 256, and an
// operand beyond them passes through a scratch register. Since DEX puts the parameters last, a
// large method keeps low copies of those that it uses most and never writes.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "dexfmt/translator/bytecode.h"
#include "dexfmt/translator/operation.h"
#include "dexfmt/writer/class_definition.h"

namespace morula::translator {

class RegisterFitter {
 public:
  // Fills in the registers and instructions of `out`, and makes its labels index the instructions.
  // Throws CodeFault.
  void Run(std::span<const Operation> operations, const MethodInfo& method, uint16_t local_count,
           writer::MethodCode& out);

  uint16_t RegisterOfSlot(uint16_t slot) const { return numbers_[slot]; }
  uint32_t InstructionAt(uint32_t operation) const { return instruction_at_[operation]; }

 private:
  void FindUsedRegisters();
  void ChooseCopies();
  void Number();
  void MoveParameters(const MethodInfo& method);
  Register Place(Register reg) const;
  int ScratchNeeded(const Operation& operation) const;
  std::optional<uint16_t> RangeStart(const Operation& call) const;
  void Fit(const Operation& operation);
  void FitCall(const Operation& call);
  Register BringWithin(Register reg, int limit, uint16_t& next_scratch);
  void Move(Register to, Register from);
  writer::Instruction& Append(Opcode opcode, int64_t operand = 0);

  std::span<const Operation> operations_;
  writer::MethodCode* out_ = nullptr;
  uint16_t parameter_words_ = 0;
  uint16_t local_count_ = 0;
  // The first slot that does not stay among the parameters' registers. It is 0 if a long or double
  // lies across the last parameter and the slot after it.
  uint16_t first_local_slot_ = 0;
  int scratch_count_ = 0;
  size_t register_count_ = 0;
  std::vector<uint8_t> used_;  // These two by virtual register.
  std::vector<uint16_t> numbers_;
  std::vector<Register> copied_;
  std::vector<uint32_t> instruction_at_;
  const Operation* current_ = nullptr;
};

}  // namespace morula::translator
