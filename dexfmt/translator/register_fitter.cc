// Numbers registers and chooses instruction formats.
#include "dexfmt/translator/register_fitter.h"

#include <algorithm>
#include <utility>

#include "dexfmt/translator/bytecode_table.h"

namespace morula::translator {
namespace {

constexpr int kNibbleLimit = 16;
constexpr int kByteLimit = 256;
constexpr int kNoLimit = 1 << 16;
constexpr size_t kMaxCopies = 3;
constexpr int kUsesWorthCopying = 2;

// One more than the highest register that the opcode can name.
int LimitOf(Opcode opcode) {
  if (opcode == Opcode::kMove) return kNoLimit;
  switch (InfoOf(opcode).format) {
    case Format::k12x:
    case Format::k22c:
    case Format::k22s:
    case Format::k22t:
    case Format::k35c:
    case Format::k45cc:
      return kNibbleLimit;
    default:
      return kByteLimit;
  }
}

// A call names both halves of a wide argument.
int LimitFor(Register reg, Opcode opcode) {
  return LimitOf(opcode) - (InfoOf(opcode).IsInvoke() ? reg.words() - 1 : 0);
}

Opcode ConstantForm(Register to, int64_t bits) {
  if (to.width == Width::kWide) {
    if (std::in_range<int16_t>(bits)) return Opcode::kConstWide16;
    if (static_cast<uint64_t>(bits) << 16 == 0) return Opcode::kConstWideHigh16;
    return std::in_range<int32_t>(bits) ? Opcode::kConstWide32 : Opcode::kConstWide;
  }
  if (bits >= -8 && bits < 8 && to.number < kNibbleLimit) return Opcode::kConst4;
  if (std::in_range<int16_t>(bits)) return Opcode::kConst16;
  return static_cast<uint16_t>(bits) == 0 ? Opcode::kConstHigh16 : Opcode::kConst;
}

Opcode RangeForm(Opcode call) {
  bool is_plain = call < Opcode::kInvokePolymorphic;
  return Offset(call, is_plain ? Steps(Opcode::kInvokeVirtual, Opcode::kInvokeVirtualRange) : 1);
}

void UseTwoAddressForm(writer::Instruction& instruction) {
  auto& r = instruction.registers;
  if (instruction.opcode < Opcode::kAddInt || instruction.opcode > Opcode::kRemDouble) return;
  if (r[0] != r[1] || r[0] >= kNibbleLimit || r[2] >= kNibbleLimit) return;
  instruction.opcode = Offset(instruction.opcode, Steps(Opcode::kAddInt, Opcode::kAddInt2Addr));
  r[1] = std::exchange(r[2], 0);
}

}  // namespace

void RegisterFitter::Run(std::span<const Operation> operations, const MethodInfo& method,
                         uint16_t local_count, writer::MethodCode& out) {
  operations_ = operations;
  parameter_words_ = method.parameter_words;
  local_count_ = local_count;
  out_ = &out;
  scratch_count_ = 0;
  copied_.clear();
  FindUsedRegisters();
  Number();
  if (register_count_ > kNibbleLimit) {
    ChooseCopies();
    // Each scratch register pushes the others up, which may call for more.
    int needed = 0;
    do {
      scratch_count_ = needed;
      Number();
      for (const Operation& operation : operations) {
        needed = std::max(needed, ScratchNeeded(operation));
      }
    } while (needed > scratch_count_);
  }
  out.registers = register_count_;
  out.ins = parameter_words_;
  if (first_local_slot_ < local_count) out.first_local_register = numbers_[first_local_slot_];
  out.moves_parameters = first_local_slot_ != parameter_words_;

  out.instructions.reserve(operations.size() + copied_.size());
  current_ = operations.data();
  MoveParameters(method);
  instruction_at_.clear();
  for (const Operation& operation : operations) {
    instruction_at_.push_back(out.instructions.size());
    Fit(operation);
  }
  instruction_at_.push_back(out.instructions.size());
  for (uint32_t& label : out.labels) label = instruction_at_[label];
}

// Many stack positions are never given a register, because their values stay where they were.
void RegisterFitter::FindUsedRegisters() {
  used_.assign(local_count_ + 1, 1);
  used_.back() = 0;
  first_local_slot_ = parameter_words_;
  for (const Operation& operation : operations_) {
    for (Register reg : operation.Registers()) {
      if (reg.number < parameter_words_ && reg.end() > parameter_words_) first_local_slot_ = 0;
      const size_t end = reg.number + std::max<int>(reg.words(), operation.range_words);
      if (end > used_.size()) used_.resize(end);
      for (size_t i = reg.number; i < end; ++i) used_[i] = 1;
    }
  }
}

void RegisterFitter::ChooseCopies() {
  struct Candidate {
    Register parameter;
    int uses = 0;
    bool written = false;
  };
  std::vector<Candidate> candidates(parameter_words_ + 1);
  for (const Operation& operation : operations_) {
    if (Register result = operation.registers[0];
        operation.has_result && result.number < parameter_words_) {
      candidates[result.number].written = candidates[result.end() - 1].written = true;
    }
    if (LimitOf(operation.opcode) != kNibbleLimit || RangeStart(operation)) continue;
    for (Register reg : operation.Registers()) {
      if (reg.number >= parameter_words_ || reg.width == Width::kWide) continue;
      candidates[reg.number].parameter = reg;
      ++candidates[reg.number].uses;
    }
  }
  std::erase_if(candidates, [](const Candidate& candidate) {
    return candidate.written || candidate.uses < kUsesWorthCopying;
  });
  std::ranges::sort(candidates, {}, [](const Candidate& candidate) {
    return std::pair(-candidate.uses, candidate.parameter.number);
  });
  candidates.resize(std::min(candidates.size(), kMaxCopies));
  for (const Candidate& candidate : candidates) copied_.push_back(candidate.parameter);
}

void RegisterFitter::Number() {
  numbers_.resize(used_.size());
  size_t next = scratch_count_ + copied_.size();
  auto number = [&](size_t first, size_t end) {
    for (size_t i = first; i < end; ++i) {
      numbers_[i] = next;
      next += used_[i];
    }
  };
  number(local_count_, used_.size());
  number(first_local_slot_, local_count_);
  if (first_local_slot_ == 0) next += parameter_words_;
  number(0, first_local_slot_);
  register_count_ = next;
  if (next > UINT16_MAX) throw CodeFault{0, "Too many registers for DEX"};
}

void RegisterFitter::MoveParameters(const MethodInfo& method) {
  uint16_t slot = 0;
  auto move = [&](char letter) {
    const Register parameter{slot, WidthOfLetter(letter)};
    const Register own{numbers_[slot], parameter.width};
    Move(own, {static_cast<uint16_t>(register_count_ - parameter_words_ + slot), own.width});
    Move(Place(parameter), own);
    slot = parameter.end();
  };
  if (!method.is_static) move('L');
  for (char letter : method.shorty.substr(1)) move(letter);
}

Register RegisterFitter::Place(Register reg) const {
  const size_t copy = std::ranges::find(copied_, reg) - copied_.begin();
  return {
      static_cast<uint16_t>(copy < copied_.size() ? scratch_count_ + copy : numbers_[reg.number]),
      reg.width};
}

// The first register of a call's arguments, if they lie side by side.
std::optional<uint16_t> RegisterFitter::RangeStart(const Operation& call) const {
  if (!InfoOf(call.opcode).IsInvoke() || call.register_count == 0) return std::nullopt;
  const uint16_t first = numbers_[call.registers[0].number];
  int next = first;
  for (Register reg : call.Registers()) {
    if (numbers_[reg.number] != next) return std::nullopt;
    next += reg.words();
  }
  return first;
}

int RegisterFitter::ScratchNeeded(const Operation& operation) const {
  if (RangeStart(operation)) return 0;
  int result = 0;
  int inputs = 0;
  for (size_t i = 0; i < operation.register_count; ++i) {
    Register reg = Place(operation.registers[i]);
    if (reg.number < LimitFor(reg, operation.opcode)) continue;
    (i == 0 && operation.has_result ? result : inputs) += reg.words();
  }
  return std::max(result, inputs);
}

writer::Instruction& RegisterFitter::Append(Opcode opcode, int64_t operand) {
  return out_->instructions.emplace_back(writer::Instruction{.opcode = opcode,
                                                             .handlers = current_->handlers,
                                                             .line = current_->line,
                                                             .notes = current_->notes,
                                                             .operand = operand});
}

void RegisterFitter::Move(Register to, Register from) {
  if (to == from) return;
  const int form = to.number >= kByteLimit                            ? 2
                   : std::max(to.number, from.number) >= kNibbleLimit ? 1
                                                                      : 0;
  Append(Offset(Opcode::kMove, 3 * static_cast<int>(to.width) + form)).registers = {to.number,
                                                                                    from.number};
}

Register RegisterFitter::BringWithin(Register reg, int limit, uint16_t& next_scratch) {
  if (reg.number < limit) return reg;
  const Register scratch{next_scratch, reg.width};
  next_scratch = scratch.end();
  Move(scratch, reg);
  return scratch;
}

void RegisterFitter::Fit(const Operation& operation) {
  current_ = &operation;
  Opcode opcode = operation.opcode;
  if (InfoOf(opcode).IsInvoke()) return FitCall(operation);
  const Register first = Place(operation.registers[0]);
  if (opcode == Opcode::kMove) return Move(first, Place(operation.registers[1]));

  const int limit = LimitOf(opcode);
  std::array<uint16_t, 5> registers{};
  if (operation.has_result && first.number < limit) registers[0] = first.number;
  uint16_t next_scratch = 0;
  for (size_t i = operation.has_result; i < operation.register_count; ++i) {
    registers[i] = BringWithin(Place(operation.registers[i]), limit, next_scratch).number;
  }
  const Register result{registers[0], first.width};
  if (opcode == Opcode::kConst) opcode = ConstantForm(result, operation.operand);
  writer::Instruction& instruction = Append(opcode, operation.operand);
  instruction.registers = registers;
  UseTwoAddressForm(instruction);
  if (operation.has_result || opcode == Opcode::kCheckCast) Move(first, result);
}

void RegisterFitter::FitCall(const Operation& call) {
  uint8_t words = 0;
  bool all_low = call.range_words == 0;
  for (Register reg : call.Registers()) {
    words += reg.words();
    all_low &= Place(reg).end() <= kNibbleLimit;
  }
  if (std::optional<uint16_t> first = all_low ? std::nullopt : RangeStart(call)) {
    writer::Instruction& instruction = Append(RangeForm(call.opcode), call.operand);
    instruction.register_count = std::max(words, call.range_words);
    instruction.registers[0] = *first;
    return;
  }
  std::array<uint16_t, 5> registers{};
  uint16_t next_scratch = 0;
  size_t count = 0;
  for (Register argument : call.Registers()) {
    Register reg = BringWithin(Place(argument), LimitFor(argument, call.opcode), next_scratch);
    for (int word = reg.number; word < reg.end(); ++word) registers[count++] = word;
  }
  writer::Instruction& instruction = Append(call.opcode, call.operand);
  instruction.register_count = words;
  instruction.registers = registers;
}

}  // namespace morula::translator
