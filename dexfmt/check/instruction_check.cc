#include "dexfmt/check/instruction_check.h"

#include <algorithm>
#include <bit>
#include <vector>

#include "dexfmt/check/item_reader.h"
#include "dexfmt/instruction.h"

namespace morula {
namespace {

using dex_check::CheckIndex;
using dex_check::Reject;

class InstructionChecker {
 public:
  InstructionChecker(const DexFile& dex, const CodeItem& code) : dex_(dex), code_(code) {}

  std::optional<CodeFault> Run() {
    try {
      FindStarts();
      for (pc_ = 0; pc_ < code_.insns_size;) {
        const Instruction instruction = DecodeInstruction(code_.insns() + pc_);
        Check(instruction);
        pc_ += instruction.size;
      }
      CheckTries();
      return std::nullopt;
    } catch (Error& error) {
      return CodeFault{pc_, std::move(error.message)};
    }
  }

 private:
  // Many switches may share one table, and many try ranges one list of handlers.
  uint64_t MaxTargets() const {
    return std::min(uint64_t{256} * code_.insns_size, uint64_t{1} << 24);
  }

  void FindStarts() {
    if (code_.insns_size == 0) Reject("the method has no instructions");
    if (code_.insns_size > kMaxCodeUnits) {
      Reject("the method is longer than the limit of {} code units", kMaxCodeUnits);
    }
    starts_.resize(code_.insns_size);
    while (pc_ < code_.insns_size) {
      const uint16_t* at = code_.insns() + pc_;
      const uint32_t room = code_.insns_size - pc_;
      const uint32_t header = *at == kArrayDataSignature ? 4 : IsPayload(at) ? 2 : 1;
      if (header > room || InstructionSize(at) > room) {
        Reject("the instruction ends beyond the code");
      }
      starts_[pc_] = true;
      pc_ += static_cast<uint32_t>(InstructionSize(at));
    }
  }

  void Check(const Instruction& instruction) {
    const OpcodeInfo& info = instruction.info();
    if (info.IsUnused()) {
      Reject("the opcode {:#04x} is unknown", static_cast<unsigned>(instruction.opcode));
    }
    CheckRegister(instruction.a, info.a);
    CheckRegister(instruction.b, info.b);
    CheckRegister(instruction.c, info.c);
    if (info.HasArguments()) CheckArguments(instruction);
    if (info.index_kind != IndexKind::kNone) CheckIndices(instruction);
    if (info.IsBranch()) CheckTarget(int64_t{pc_} + instruction.offset, "branch target");
    if (info.format == Format::k31t) CheckPayload(instruction);
  }

  void CheckRegister(uint32_t number, Operand operand) const {
    if (operand == Operand::kNone) return;
    const uint32_t last = number + (IsWide(operand) ? 1 : 0);
    if (last >= code_.registers_size) {
      Reject("expected a register below v{}, found v{}", code_.registers_size, last);
    }
  }

  void CheckArguments(const Instruction& instruction) const {
    const uint32_t count = instruction.argument_count;
    if (!instruction.is_range && count > std::size(instruction.arguments)) {
      Reject("expected at most 5 argument registers, found {}", count);
    }
    for (uint32_t i = 0; i < count; ++i) CheckRegister(instruction.Argument(i), Operand::kNarrow);
  }

  void CheckIndices(const Instruction& instruction) const {
    const uint32_t index = instruction.index;
    // clang-format off
    switch (instruction.info().index_kind) {
      using enum IndexKind;
      case kNone: return;
      case kString: return CheckIndex(index, dex_.num_strings(), "string");
      case kType: return CheckIndex(index, dex_.num_types(), "type");
      case kField: return CheckIndex(index, dex_.num_fields(), "field");
      case kMethodAndProto:
        CheckIndex(instruction.proto_index, dex_.num_protos(), "prototype");
        [[fallthrough]];
      case kMethod: return CheckIndex(index, dex_.num_methods(), "method");
      case kCallSite: return CheckIndex(index, dex_.num_call_sites(), "call site");
      case kMethodHandle: return CheckIndex(index, dex_.num_method_handles(), "method handle");
      case kProto: return CheckIndex(index, dex_.num_protos(), "prototype");
    }
    // clang-format on
  }

  bool IsStart(int64_t pc) const { return pc >= 0 && pc < code_.insns_size && starts_[pc]; }

  void CheckTarget(int64_t target, std::string_view role) {
    if (!IsStart(target) || IsPayload(code_.insns() + target)) {
      Reject("expected an instruction at the {} {:#x}, found none", role, target);
    }
    if (++targets_ > MaxTargets()) {
      Reject("the method has more than the limit of {} branch targets", MaxTargets());
    }
  }

  void CheckPayload(const Instruction& instruction) {
    const int64_t start = int64_t{pc_} + instruction.offset;
    const uint16_t signature = instruction.opcode == Opcode::kPackedSwitch ? kPackedSwitchSignature
                               : instruction.opcode == Opcode::kSparseSwitch
                                   ? kSparseSwitchSignature
                                   : kArrayDataSignature;
    if (!IsStart(start) || start % 2 != 0 || code_.insns()[start] != signature) {
      Reject("expected an aligned {} table at {:#x}, found none", instruction.info().mnemonic,
             start);
    }
    if (signature != kArrayDataSignature) return CheckCases(SwitchPayload(code_.insns() + start));
    const uint32_t size = ArrayDataPayload(code_.insns() + start).element_size();
    if (size > 8 || !std::has_single_bit(size)) {
      Reject("expected elements of 1, 2, 4 or 8 bytes, found {}", size);
    }
  }

  void CheckCases(SwitchPayload cases) {
    for (uint32_t i = 0; i < cases.size(); ++i) {
      if (i > 0 && cases.Key(i - 1) >= cases.Key(i)) {
        Reject("expected ascending keys, found {} after {}", cases.Key(i), cases.Key(i - 1));
      }
      CheckTarget(int64_t{pc_} + cases.Offset(i), "switch target");
    }
  }

  void CheckTries() {
    for (const TryItem& range : code_.tries()) {
      pc_ = range.start_pc;
      const uint32_t end = pc_ + range.length;
      if (!IsStart(pc_) || (end != code_.insns_size && !IsStart(end))) {
        Reject("a try range starts or ends within an instruction");
      }
      for (const CatchHandler& handler : code_.HandlersOf(range)) {
        CheckTarget(handler.pc, "handler");
      }
    }
  }

  const DexFile& dex_;
  const CodeItem& code_;
  std::vector<bool> starts_;
  uint32_t pc_ = 0;
  uint64_t targets_ = 0;
};

}  // namespace

std::optional<CodeFault> CheckInstructions(const DexFile& dex, const CodeItem& code) {
  return InstructionChecker(dex, code).Run();
}

}  // namespace morula
