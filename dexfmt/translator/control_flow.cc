// Finds blocks, handler groups and subroutine contexts.
#include "dexfmt/translator/control_flow.h"

#include <algorithm>
#include <numeric>

namespace morula::translator {
namespace {

// Nested subroutines and overlapping handlers both multiply. Compilers stay far below these.
constexpr size_t kMaxInlinedInstructions = 1 << 22;
constexpr size_t kMaxHandlerSteps = 1 << 20;

}  // namespace

void ControlFlow::Fault(uint32_t instruction, const char* message) const {
  throw CodeFault{bytecode_->instructions[instruction].pc, message};
}

void ControlFlow::Build(const MethodBytecode& bytecode, const classfile::Code& code,
                        SymbolPool& pool) {
  bytecode_ = &bytecode;
  contexts_.assign(1, {});
  calls_.clear();
  reach_.clear();
  GroupHandlers(code, pool);
  FindBlocks();
}

void ControlFlow::GroupHandlers(const classfile::Code& code, SymbolPool& pool) {
  auto index_at = [&](uint16_t pc) {
    uint32_t index = bytecode_->index_at_pc[pc];
    if (index == MethodBytecode::kNoInstruction) {
      classfile::RefuseFormat("Illegal exception table range");
    }
    return index;
  };
  // A group starts wherever a range starts or ends.
  group_of_.assign(bytecode_->instructions.size() + 1, 0);
  for (const classfile::ExceptionHandler& entry : code.handlers) {
    group_of_[index_at(entry.start_pc)] = group_of_[index_at(entry.end_pc)] = 1;
  }
  std::partial_sum(group_of_.begin(), group_of_.end(), group_of_.begin());
  groups_.assign(group_of_.back() + 1, {});

  size_t steps = 0;
  for (const classfile::ExceptionHandler& entry : code.handlers) {
    writer::Handler handler{std::nullopt, index_at(entry.handler_pc)};
    if (entry.catch_type != 0) handler.type = pool.Class(entry.catch_type);
    uint32_t end = group_of_[index_at(entry.end_pc)];
    for (uint32_t group = group_of_[index_at(entry.start_pc)]; group < end; ++group) {
      if (++steps > kMaxHandlerSteps) Fault(0, "Too many overlapping exception handlers");
      std::vector<writer::Handler>& handlers = groups_[group];
      if (handlers.empty() || handlers.back().type) handlers.push_back(handler);
    }
  }
}

void ControlFlow::FindBlocks() {
  const std::vector<Bytecode>& instructions = bytecode_->instructions;
  block_of_.assign(instructions.size() + 1, 0);
  block_of_.front() = block_of_.back() = 1;
  for (size_t i = 0; i < instructions.size(); ++i) {
    if (instructions[i].EndsBlock()) block_of_[i + 1] = 1;
    if (instructions[i].HasTarget()) block_of_[instructions[i].operand] = 1;
  }
  for (const auto& cases : bytecode_->switches) {
    for (const writer::SwitchCase& entry : cases) block_of_[entry.target] = 1;
  }
  for (const auto& handlers : groups_) {
    for (const writer::Handler& handler : handlers) block_of_[handler.target] = 1;
  }
  block_starts_.clear();
  for (size_t i = 0; i < block_of_.size(); ++i) {
    if (block_of_[i] != 0) block_starts_.push_back(i);
    block_of_[i] = block_starts_.size() - 1;
  }
}

NodeId ControlFlow::NodeAt(uint32_t instruction, ContextId context) const {
  if (instruction == bytecode_->instructions.size()) {
    Fault(instruction - 1, "Control flow falls through code end");
  }
  uint32_t block = block_of_[instruction];
  ContextId owner = context;
  while (context != 0) {
    context = contexts_[context].parent;
    if (reach_.at(contexts_[context].entry)[block]) owner = context;
  }
  return owner * block_count() + block;
}

void ControlFlow::FindReach(uint32_t entry) {
  auto [place, is_new] = reach_.try_emplace(entry, block_count() + 1);
  if (!is_new) return;
  std::vector<bool>& reached = place->second;
  std::vector<bool> seen_groups(groups_.size());
  std::vector<uint32_t> work;
  auto visit = [&](uint32_t instruction) {
    uint32_t block = block_of_[instruction];
    if (!reached[block] && block < block_count()) work.push_back(block);
    reached[block] = true;
  };
  for (visit(entry); !work.empty();) {
    auto [first, end] = BlockRange(work.back());
    work.pop_back();
    for (uint32_t group = group_of_[first]; group <= group_of_[end - 1]; ++group) {
      if (seen_groups[group]) continue;
      seen_groups[group] = true;
      for (const writer::Handler& handler : groups_[group]) visit(handler.target);
    }
    const Bytecode& last = bytecode_->instructions[end - 1];
    if (!last.EndsBlock() || last.action == Action::kIf || last.action == Action::kJsr) visit(end);
    if (last.HasTarget() && last.action != Action::kJsr) visit(last.operand);
    if (last.action != Action::kSwitch) continue;
    for (const writer::SwitchCase& branch : bytecode_->switches[last.slot]) visit(branch.target);
  }
}

ContextId ControlFlow::Call(uint32_t instruction, ContextId caller) {
  auto [place, is_new] = calls_.try_emplace({caller, instruction}, contexts_.size());
  if (!is_new) return place->second;
  auto entry = static_cast<uint32_t>(bytecode_->instructions[instruction].operand);
  for (ContextId outer = caller; outer != 0; outer = contexts_[outer].parent) {
    if (contexts_[outer].entry == entry) Fault(instruction, "Recursive call to jsr entry");
  }
  if (contexts_.size() == UINT16_MAX ||
      contexts_.size() * bytecode_->instructions.size() > kMaxInlinedInstructions) {
    Fault(instruction, "Too many subroutine calls");
  }
  FindReach(contexts_[caller].entry);
  contexts_.push_back({caller, instruction, entry});
  return place->second;
}

NodeId ControlFlow::ReturnFrom(ContextId callee) const {
  return NodeAt(contexts_[callee].call + 1, contexts_[callee].parent);
}

}  // namespace morula::translator
