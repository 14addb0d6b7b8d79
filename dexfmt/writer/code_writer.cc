// Assembles a code item: sizes the branches, then encodes instructions, payloads and try ranges.
#include "dexfmt/writer/code_writer.h"

#include <algorithm>
#include <cstddef>
#include <utility>

#include "dexfmt/code_item.h"
#include "dexfmt/instruction.h"

namespace morula::writer {
namespace {

// A far conditional branch is the opposite branch around a goto/32.
constexpr uint8_t kFarGotoSize = 3;
constexpr uint8_t kFarIfSize = 2 + kFarGotoSize;
// Growing one branch can push another out of range, and so on without a useful bound.
constexpr int kMaxLayoutRounds = 16;

bool IsIf(Opcode opcode) { return opcode >= Opcode::kIfEq && opcode <= Opcode::kIfLez; }
bool IsBranch(Opcode opcode) { return opcode == Opcode::kGoto || IsIf(opcode); }

uint16_t FirstUnit(Opcode opcode, uint8_t high) { return high << 8 | static_cast<uint8_t>(opcode); }

uint32_t PayloadSize(Opcode opcode, size_t cases) {
  return opcode == Opcode::kPackedSwitch ? 4 + 2 * cases : 2 + 4 * cases;
}

}  // namespace

Section::Item CodeWriter::Write(const MethodCode& code, size_t parameter_count,
                                const IndexMap& indices) {
  code_ = &code;
  indices_ = &indices;
  LayOut();
  std::vector<Try> tries = FindTries();
  uint32_t end = addresses_.back();
  next_payload_ = end + end % 2;

  Section::Item item = out_.StartItem();
  out_.U16(code.registers);
  out_.U16(code.ins);
  out_.U16(0);
  out_.U16(tries.size());
  out_.Pointer(WriteDebugInfo(code, parameter_count, addresses_, indices, debug_info_));
  out_.U32(0);
  uint8_t outs = 0;
  for (size_t i = 0; i < code.instructions.size(); ++i) {
    WriteInstruction(i);
    const Instruction& instruction = code.instructions[i];
    if (InfoOf(instruction.opcode).IsInvoke()) outs = std::max(outs, instruction.register_count);
  }
  if (!code.switches.empty()) {
    if (end % 2 != 0) out_.U16(0);
    for (size_t i = 0; i < code.instructions.size(); ++i) {
      if (InfoOf(code.instructions[i].opcode).IsSwitch()) WritePayload(i);
    }
    end = next_payload_;
  }
  out_.PatchU16(item.offset + offsetof(CodeItem, outs_size), outs);
  out_.PatchU16(item.offset + offsetof(CodeItem, insns_size), end);
  out_.PatchU16(item.offset + offsetof(CodeItem, insns_size) + 2, end >> 16);
  if (!tries.empty()) {
    if (end % 2 != 0) out_.U16(0);
    WriteTries(tries);
  }
  return item;
}

void CodeWriter::LayOut() {
  const std::vector<Instruction>& instructions = code_->instructions;
  sizes_.clear();
  for (const Instruction& instruction : instructions) {
    bool jumbo = instruction.opcode == Opcode::kConstString && IndexOf(instruction) > UINT16_MAX;
    sizes_.push_back(InfoOf(jumbo ? Opcode::kConstStringJumbo : instruction.opcode).size);
  }
  addresses_.assign(instructions.size() + 1, 0);
  bool grew = true;
  for (int round = 0; grew; ++round) {
    for (size_t i = 0; i < instructions.size(); ++i) addresses_[i + 1] = addresses_[i] + sizes_[i];
    grew = false;
    for (size_t i = 0; i < instructions.size(); ++i) {
      Opcode opcode = instructions[i].opcode;
      if (!IsBranch(opcode)) continue;
      uint8_t largest = IsIf(opcode) ? kFarIfSize : kFarGotoSize;
      uint8_t size = round < kMaxLayoutRounds ? SizeOfBranch(i) : largest;
      grew |= size > sizes_[i];
      sizes_[i] = std::max(size, sizes_[i]);
    }
  }
}

// Only goto/32 may branch to itself.
uint8_t CodeWriter::SizeOfBranch(size_t index) const {
  const Instruction& branch = code_->instructions[index];
  int32_t distance = Distance(index, branch.operand);
  if (distance == 0 || !std::in_range<int16_t>(distance)) {
    return IsIf(branch.opcode) ? kFarIfSize : kFarGotoSize;
  }
  return !IsIf(branch.opcode) && std::in_range<int8_t>(distance) ? 1 : 2;
}

int32_t CodeWriter::Distance(size_t from, Label to) const {
  return static_cast<int32_t>(addresses_[code_->labels[to]] - addresses_[from]);
}

uint32_t CodeWriter::IndexOf(const Instruction& instruction) const {
  auto ref = static_cast<uint32_t>(instruction.operand);
  switch (InfoOf(instruction.opcode).index_kind) {
    case IndexKind::kString:
      return indices_->strings[ref];
    case IndexKind::kType:
      return indices_->types[ref];
    case IndexKind::kField:
      return indices_->fields[ref];
    case IndexKind::kMethod:
    case IndexKind::kMethodAndProto:
      return indices_->methods[ref];
    case IndexKind::kCallSite:
      return indices_->first_call_site + ref;
    case IndexKind::kMethodHandle:
      return indices_->method_handles[ref];
    case IndexKind::kProto:
      return indices_->protos[ref];
    default:
      __builtin_unreachable();
  }
}

void CodeWriter::WriteInstruction(size_t index) {
  const Instruction& instruction = code_->instructions[index];
  Opcode opcode = instruction.opcode;
  if (IsBranch(opcode)) return WriteBranch(index);
  if (opcode >= Opcode::kInvokePolymorphic) {
    version_ = std::max(version_, opcode >= Opcode::kConstMethodHandle ? 39 : 38);
  }
  if (InfoOf(opcode).IsInvoke()) return WriteCall(instruction);
  if (opcode == Opcode::kConstString && sizes_[index] == 3) opcode = Opcode::kConstStringJumbo;

  uint16_t a = instruction.registers[0];
  uint16_t b = instruction.registers[1];
  // The operand of the units after the first, unless they hold registers.
  int64_t rest = instruction.operand;
  switch (InfoOf(opcode).format) {
    case Format::k11n:
      a |= rest << 4;
      break;
    case Format::k12x:
    case Format::k22s:
      a |= b << 4;
      break;
    case Format::k22c:
      a |= b << 4;
      rest = IndexOf(instruction);
      break;
    case Format::k21c:
    case Format::k31c:
      rest = IndexOf(instruction);
      break;
    case Format::k21h:
      rest >>= opcode == Opcode::kConstHigh16 ? 16 : 48;
      break;
    case Format::k22x:
      rest = b;
      break;
    case Format::k32x:
      rest = int64_t{b} << 16 | std::exchange(a, 0);
      break;
    case Format::k23x:
      rest = instruction.registers[2] << 8 | b;
      break;
    case Format::k22b:
      rest = rest << 8 | b;
      break;
    case Format::k31t:
      rest = next_payload_ - addresses_[index];
      next_payload_ += PayloadSize(opcode, code_->switches[instruction.operand].size());
      break;
    default:
      break;
  }
  out_.U16(FirstUnit(opcode, a));
  for (int unit = 1; unit < sizes_[index]; ++unit, rest >>= 16) out_.U16(rest);
}

void CodeWriter::WriteBranch(size_t index) {
  const Instruction& branch = code_->instructions[index];
  int32_t distance = Distance(index, branch.operand);
  uint8_t size = sizes_[index];
  if (IsIf(branch.opcode)) {
    bool far = size == kFarIfSize;
    // Opposite conditions differ in the lowest bit of the opcode.
    auto opcode = static_cast<Opcode>(static_cast<uint8_t>(branch.opcode) ^ (far ? 1 : 0));
    out_.U16(FirstUnit(opcode, branch.registers[1] << 4 | branch.registers[0]));
    out_.U16(far ? kFarIfSize : distance);
    if (!far) return;
    distance -= 2;
  }
  if (size == 1) {
    out_.U16(FirstUnit(Opcode::kGoto, distance));
  } else if (size == 2) {
    out_.U16(FirstUnit(Opcode::kGoto16, 0));
    out_.U16(distance);
  } else {
    out_.U16(FirstUnit(Opcode::kGoto32, 0));
    out_.U32(distance);
  }
}

void CodeWriter::WriteCall(const Instruction& instruction) {
  const auto& r = instruction.registers;
  const OpcodeInfo& info = InfoOf(instruction.opcode);
  const bool range = info.IsRange();
  uint8_t count = instruction.register_count;
  out_.U16(FirstUnit(instruction.opcode, range ? count : count << 4 | r[4]));
  out_.U16(IndexOf(instruction));
  out_.U16(range ? r[0] : r[3] << 12 | r[2] << 8 | r[1] << 4 | r[0]);
  if (info.index_kind == IndexKind::kMethodAndProto) {
    out_.U16(indices_->protos[instruction.operand >> 32]);
  }
}

void CodeWriter::WritePayload(size_t index) {
  const Instruction& instruction = code_->instructions[index];
  std::span<const SwitchCase> cases = code_->switches[instruction.operand];
  bool packed = instruction.opcode == Opcode::kPackedSwitch;
  out_.U16(packed ? kPackedSwitchSignature : kSparseSwitchSignature);
  out_.U16(cases.size());
  for (const SwitchCase& entry : packed ? cases.first(1) : cases) out_.U32(entry.key);
  for (const SwitchCase& entry : cases) out_.U32(Distance(index, entry.target));
}

// A range runs from one instruction that can throw to the last in a row with the same handlers.
std::vector<CodeWriter::Try> CodeWriter::FindTries() const {
  std::vector<Try> tries;
  if (code_->handler_lists.empty()) return tries;
  uint16_t previous = 0;
  for (size_t i = 0; i < code_->instructions.size(); ++i) {
    const Instruction& instruction = code_->instructions[i];
    if (!InfoOf(instruction.opcode).CanThrow()) continue;
    bool same = std::exchange(previous, instruction.handlers) == instruction.handlers;
    if (instruction.handlers == 0) continue;
    if (same && addresses_[i + 1] - tries.back().start <= UINT16_MAX) {
      tries.back().end = addresses_[i + 1];
    } else {
      tries.push_back({addresses_[i], addresses_[i + 1], instruction.handlers});
    }
  }
  return tries;
}

void CodeWriter::WriteTries(std::span<const Try> tries) {
  uint32_t first_try = out_.size();
  for (const Try& range : tries) {
    out_.U32(range.start);
    out_.U16(range.end - range.start);
    out_.U16(0);
  }
  uint32_t base = out_.size();
  std::vector<uint16_t> offsets;
  out_.Uleb128(code_->handler_lists.size());
  for (const std::vector<Handler>& handlers : code_->handler_lists) {
    offsets.push_back(out_.size() - base);
    WriteHandlers(handlers);
  }
  for (size_t i = 0; i < tries.size(); ++i) {
    out_.PatchU16(first_try + i * sizeof(TryItem) + offsetof(TryItem, handlers_offset),
                  offsets[tries[i].handlers - 1]);
  }
}

void CodeWriter::WriteHandlers(std::span<const Handler> handlers) {
  auto count = static_cast<int32_t>(handlers.size());
  out_.Sleb128(handlers.back().type ? count : 1 - count);
  for (const Handler& handler : handlers) {
    if (handler.type) out_.Uleb128((*indices_)[*handler.type]);
    out_.Uleb128(addresses_[code_->labels[handler.target]]);
  }
}

}  // namespace morula::writer
