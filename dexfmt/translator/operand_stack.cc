// Folds the operand stack into register operands.
#include "dexfmt/translator/operand_stack.h"

#include <algorithm>

#include "dexfmt/instruction_notes.h"

namespace morula::translator {
namespace {

// How far back to look for the operation that made a value. `new` is some way before its store.
constexpr size_t kRedirectWindow = 12;

}  // namespace

void OperandStack::StartMethod(uint16_t first_register) {
  first_register_ = first_register;
  operations_.clear();
  last_observed_ = 0;
  SetHandlers(0, false);
  StartBlock({});
}

void OperandStack::StartBlock(std::span<const ValueKind> kinds) {
  entries_.clear();
  for (ValueKind kind : kinds) PushResult(WidthOf(kind));
  Seal();
}

Operation& OperandStack::Emit(Opcode opcode, std::initializer_list<Register> registers,
                              int64_t operand) {
  Operation& operation = operations_.emplace_back(
      Operation{.opcode = opcode, .handlers = handlers_, .line = line_, .operand = operand});
  for (Register reg : registers) operation.Add(reg);
  if (observed_ && InfoOf(opcode).CanThrow()) last_observed_ = operations_.size();
  return operation;
}

Operation& OperandStack::EmitResult(Opcode opcode, std::initializer_list<Register> registers,
                                    int64_t operand) {
  Operation& operation = Emit(opcode, registers, operand);
  operation.has_result = true;
  return operation;
}

Register OperandStack::NextHome(Width width) const {
  return {static_cast<uint16_t>(entries_.empty() ? first_register_ : entries_.back().home.end()),
          width};
}

Register OperandStack::PushResult(Width width) {
  Register home = NextHome(width);
  entries_.push_back({home, home});
  return home;
}

void OperandStack::PushConstant(Width width, int64_t bits) {
  PushResult(width);
  entries_.back().constant = bits;
}

void OperandStack::PushLocal(Register local) { entries_.push_back({NextHome(local.width), local}); }

StackEntry OperandStack::Pop() {
  StackEntry entry = entries_.back();
  entries_.pop_back();
  return entry;
}

size_t OperandStack::EntriesIn(size_t skipped, int words) const {
  size_t count = 0;
  for (; words > 0; ++count) words -= entries_[entries_.size() - 1 - skipped - count].home.words();
  return count;
}

void OperandStack::Copy(Register to, const StackEntry& entry) {
  if (entry.constant) {
    EmitResult(Opcode::kConst, {to}, *entry.constant);
  } else if (entry.place != to) {
    EmitResult(Opcode::kMove, {to, entry.place});
  }
}

Register OperandStack::Read(StackEntry& entry) {
  if (entry.constant) SendHome(entry);
  return entry.place;
}

void OperandStack::SendHome(StackEntry& entry) {
  Copy(entry.home, entry);
  entry = {entry.home, entry.home};
}

void OperandStack::SendAllHome() {
  for (StackEntry& entry : entries_) SendHome(entry);
}

void OperandStack::Release(Register local) {
  for (StackEntry& entry : entries_) {
    if (!entry.constant && entry.place.Overlaps(local)) SendHome(entry);
  }
}

// Has the operation that wrote the home `from` write `to` instead, if nothing since would notice.
// Returns that operation, or null.
Operation* OperandStack::Redirect(Register from, Register to) {
  size_t limit =
      std::max(sealed_, operations_.size() - std::min(operations_.size(), kRedirectWindow));
  for (size_t i = operations_.size(); i > limit && i >= last_observed_; --i) {
    Operation& operation = operations_[i - 1];
    if (operation.has_result && operation.registers[0] == from) {
      operation.registers[0] = to;
      for (Operation& later : std::span(operations_).subspan(i)) {
        std::ranges::replace(later.Registers(), from, to);
      }
      return &operation;
    }
    auto overlaps = [&](Register reg) { return reg.Overlaps(to); };
    if (operation.range_words != 0 || std::ranges::any_of(operation.Registers(), overlaps)) break;
  }
  return nullptr;
}

void OperandStack::PopInto(Register local) {
  StackEntry value = Pop();
  if (!value.constant && value.place == local) return;
  Release(local);
  bool computed = !value.constant && value.place.number >= first_register_;
  Operation* source = computed ? Redirect(value.place, local) : nullptr;
  if (source == nullptr) return Copy(local, value);
  for (StackEntry& entry : entries_) {
    if (entry.constant || entry.place != value.place) continue;
    entry.place = local;
    source->notes |= kNoteStaysOnStack;
  }
}

void OperandStack::Duplicate(size_t count, size_t under) {
  size_t base = entries_.size() - count - under;
  if (under != 0) {
    // Entries are about to change homes, so none may depend on another's.
    uint16_t lowest = entries_[base].home.number;
    for (StackEntry& entry : Top(count + under)) {
      if (!entry.constant && entry.place.number >= lowest) SendHome(entry);
    }
  }
  std::array<StackEntry, 4> old;
  std::ranges::copy(Top(count + under), old.begin());
  std::span<StackEntry> lower = std::span(old).first(under);
  std::span<StackEntry> upper = std::span(old).subspan(under, count);
  Drop(count + under);
  for (std::span<StackEntry> part : {upper, lower, upper}) {
    for (const StackEntry& entry : part) {
      entries_.push_back({NextHome(entry.home.width), entry.place, entry.constant});
    }
  }
  if (under == 0) return;

  StackEntry* inserted = &entries_[base];
  StackEntry* copies = inserted + count + under;
  if (std::ranges::any_of(lower, &StackEntry::IsAtHome)) {
    // Shift everything up, from the top, to free the lowest homes.
    for (size_t i = count + under; i > 0; --i) {
      if (old[i - 1].IsAtHome()) SendHome(inserted[count + i - 1]);
    }
    for (size_t i = 0; i < count; ++i) inserted[i].place = copies[i].place;
  }
  for (size_t i = 0; i < count; ++i) {
    if (!upper[i].IsAtHome()) continue;
    if (count == 1 && copies[i].place == upper[i].home &&
        !upper[i].home.Overlaps(inserted[i].home) && Redirect(upper[i].home, inserted[i].home)) {
      inserted[i].place = inserted[i].home;
    }
    SendHome(inserted[i]);
    copies[i].place = inserted[i].home;
  }
}

}  // namespace morula::translator
