// The JVM's operand stack at translation time. It puts off loads, and so removes nearly all.
//
// Each stack position has a home register, but an entry need not be in it. It may be a constant, a
// local variable that has not been written since, or a copy of a lower entry that is at home.
// Instructions read their inputs wherever they lie. Between blocks every entry is at home.
#pragma once

#include <cstdint>
#include <initializer_list>
#include <optional>
#include <span>
#include <vector>

#include "dexfmt/translator/operation.h"

namespace morula::translator {

struct StackEntry {
  bool IsAtHome() const { return !constant && place == home; }

  Register home;
  Register place;
  std::optional<int64_t> constant;
};

class OperandStack {
 public:
  void StartMethod(uint16_t first_register);
  // Starts a block, with these values at home.
  void StartBlock(std::span<const ValueKind> kinds);
  // Operations so far are final, because control may join here.
  void Seal() { sealed_ = operations_.size(); }

  // What the next operations get. `observed` says that a handler of theirs may read the locals.
  void SetLine(uint16_t line) { line_ = line; }
  void SetHandlers(uint16_t handlers, bool observed) {
    handlers_ = handlers;
    observed_ = observed;
  }
  Operation& Emit(Opcode opcode, std::initializer_list<Register> registers, int64_t operand = 0);
  Operation& EmitResult(Opcode opcode, std::initializer_list<Register> registers,
                        int64_t operand = 0);
  std::vector<Operation>& operations() { return operations_; }

  // Returns the home of a new entry, which the caller must write.
  Register PushResult(Width width);
  void PushConstant(Width width, int64_t bits);
  void PushLocal(Register local);

  // The top `count` entries, deepest first.
  std::span<StackEntry> Top(size_t count) { return std::span(entries_).last(count); }
  void Drop(size_t count) { entries_.resize(entries_.size() - count); }
  StackEntry Pop();
  // How many entries make up `words` words, after the top `skipped` entries.
  size_t EntriesIn(size_t skipped, int words) const;

  // A register that holds the entry.
  Register Read(StackEntry& entry);
  void SendHome(StackEntry& entry);
  void SendAllHome();

  // Must precede any write to `local`.
  void Release(Register local);
  void PopInto(Register local);
  // Copies the top `count` entries to below the next `under`.
  void Duplicate(size_t count, size_t under);

 private:
  Register NextHome(Width width) const;
  void Copy(Register to, const StackEntry& entry);
  Operation* Redirect(Register from, Register to);

  uint16_t first_register_ = 0;
  std::vector<StackEntry> entries_;
  std::vector<Operation> operations_;
  size_t sealed_ = 0;
  size_t last_observed_ = 0;  // One past the last operation after which a handler may read locals.
  uint16_t line_ = 0;
  uint16_t handlers_ = 0;
  bool observed_ = false;
};

}  // namespace morula::translator
