#include "classlinker/analysis/control_flow.h"

#include <algorithm>

#include "dexfmt/instruction.h"

namespace morula {
namespace {

template <typename Visit>
void ForEachJumpTarget(const CodeItem& code, uint32_t pc, const Instruction& instruction,
                       Visit visit) {
  if (instruction.info().IsBranch()) visit(pc + instruction.offset);
  if (!instruction.info().IsSwitch()) return;
  const SwitchPayload cases(code.insns() + pc + instruction.offset);
  for (uint32_t i = 0; i < cases.size(); ++i) visit(pc + cases.Offset(i));
}

std::vector<bool> FindBlockStarts(const CodeItem& code) {
  std::vector<bool> starts(code.insns_size + 1);
  starts[0] = true;
  for (uint32_t pc = 0; pc < code.insns_size;) {
    const Instruction instruction = DecodeInstruction(code.insns() + pc);
    const OpcodeInfo& info = instruction.info();
    ForEachJumpTarget(code, pc, instruction, [&](uint32_t target) { starts[target] = true; });
    pc += instruction.size;
    if (info.IsBranch() || info.IsSwitch() || !info.CanContinue()) starts[pc] = true;
  }
  for (const TryItem& range : code.tries()) {
    starts[range.start_pc] = starts[range.start_pc + range.length] = true;
    for (const CatchHandler& handler : code.HandlersOf(range)) starts[handler.pc] = true;
  }
  return starts;
}

void RemoveRepeats(std::vector<BlockIndex>& blocks) {
  std::ranges::sort(blocks);
  blocks.erase(std::unique(blocks.begin(), blocks.end()), blocks.end());
}

}  // namespace

ControlFlowGraph::ControlFlowGraph(const CodeItem& code) : code_(code), block_at_(code.insns_size) {
  SplitBlocks();
  const size_t code_blocks = blocks_.size();
  for (BlockIndex index = 0; index < code_blocks; ++index) Connect(index);
}

void ControlFlowGraph::SplitBlocks() {
  const std::vector<bool> starts = FindBlockStarts(code_);
  for (uint32_t pc = 0; pc < code_.insns_size; pc = blocks_.back().end) {
    if (starts[pc]) blocks_.push_back({.begin = pc});
    block_at_[pc] = static_cast<BlockIndex>(blocks_.size() - 1);
    blocks_.back().end = pc + static_cast<uint32_t>(InstructionSize(code_.insns() + pc));
  }
}

void ControlFlowGraph::Connect(BlockIndex index) {
  const uint32_t begin = blocks_[index].begin;
  const uint32_t end = blocks_[index].end;
  bool can_throw = false;
  uint32_t last = begin;
  for (uint32_t pc = begin; pc < end; pc += InstructionSize(code_.insns() + pc)) {
    can_throw |= InfoOf(OpcodeAt(code_.insns() + pc)).CanThrow();
    last = pc;
  }
  std::vector<BlockIndex>& successors = blocks_[index].successors;
  const Instruction instruction = DecodeInstruction(code_.insns() + last);
  ForEachJumpTarget(code_, last, instruction,
                    [&](uint32_t target) { successors.push_back(block_at_[target]); });
  if (instruction.info().CanContinue() && end < code_.insns_size) successors.push_back(index + 1);
  RemoveRepeats(successors);

  if (const TryItem* range = can_throw ? code_.FindTry(begin) : nullptr) {
    const BlockIndex dispatch = DispatchFor(*range);
    blocks_[index].dispatch = dispatch;
  }
}

BlockIndex ControlFlowGraph::DispatchFor(const TryItem& range) {
  const auto [entry, is_new] =
      dispatch_blocks_.try_emplace(range.handlers_offset, static_cast<BlockIndex>(blocks_.size()));
  if (!is_new) return entry->second;
  CodeBlock dispatch{.begin = range.start_pc, .end = range.start_pc};
  for (const CatchHandler& handler : code_.HandlersOf(range)) {
    dispatch.successors.push_back(block_at_[handler.pc]);
  }
  RemoveRepeats(dispatch.successors);
  blocks_.push_back(std::move(dispatch));
  return entry->second;
}

}  // namespace morula
