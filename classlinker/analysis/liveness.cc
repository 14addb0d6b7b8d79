#include "classlinker/analysis/liveness.h"

#include <algorithm>

#include "dexfmt/dex_file.h"
#include "dexfmt/encoded_value.h"
#include "dexfmt/instruction.h"

namespace morula {
namespace {

void Read(uint32_t reg, Operand operand, std::span<RegisterUse> uses) {
  if (operand == Operand::kNone) return;
  uses[reg] |= kUseLive;
  if (!IsWide(operand)) return;
  uses[reg] |= kUseWide;
  uses[reg + 1] |= kUseLive;
}

}  // namespace

ProtoIndex ProtoOfCall(const DexFile& dex, const Instruction& call) {
  switch (call.info().index_kind) {
    case IndexKind::kMethod:
      return dex.GetMethodId(MethodIndex(call.index)).proto;
    case IndexKind::kCallSite:
      return ReadCallSite(dex, CallSiteIndex(call.index)).type;
    default:
      return ProtoIndex(call.proto_index);
  }
}

Liveness::Liveness(const DexFile& dex, const ControlFlowGraph& graph)
    : dex_(dex),
      graph_(graph),
      register_count_(graph.code().registers_size),
      uses_(graph.blocks().size() * register_count_) {
  const auto count = static_cast<BlockIndex>(graph.blocks().size());
  std::vector<std::vector<BlockIndex>> predecessors(count);
  std::vector<BlockIndex> pending;
  for (BlockIndex index = 0; index < count; ++index) {
    for (const BlockIndex next : graph[index].successors) predecessors[next].push_back(index);
    if (graph[index].dispatch != kNoBlock) predecessors[graph[index].dispatch].push_back(index);
    pending.push_back(index);
  }
  std::vector<bool> is_pending(count, true);
  std::vector<RegisterUse> uses(register_count_);
  while (!pending.empty()) {
    const BlockIndex index = pending.back();
    pending.pop_back();
    is_pending[index] = false;
    Compute(graph[index], graph[index].begin, uses);
    if (std::ranges::equal(uses, AtStartOf(index))) continue;
    std::ranges::copy(uses, uses_.data() + index * register_count_);
    for (const BlockIndex previous : predecessors[index]) {
      if (!is_pending[previous]) pending.push_back(previous);
      is_pending[previous] = true;
    }
  }
}

std::vector<RegisterUse> Liveness::Before(uint32_t dex_pc) const {
  std::vector<RegisterUse> uses(register_count_);
  Compute(graph_[graph_.BlockAt(dex_pc)], dex_pc, uses);
  return uses;
}

void Liveness::Compute(const CodeBlock& block, uint32_t dex_pc, std::span<RegisterUse> uses) const {
  std::ranges::fill(uses, 0);
  for (const BlockIndex next : block.successors) AddUsesOf(next, uses);
  std::vector<Instruction> instructions;
  instructions.reserve(block.end - dex_pc);
  for (uint32_t pc = dex_pc; pc < block.end; pc += instructions.back().size) {
    instructions.push_back(DecodeInstruction(graph_.code().insns() + pc));
  }
  for (auto last = instructions.rbegin(); last != instructions.rend(); ++last) {
    StepBack(*last, uses);
    if (block.dispatch != kNoBlock && last->info().CanThrow()) AddUsesOf(block.dispatch, uses);
  }
}

void Liveness::AddUsesOf(BlockIndex block, std::span<RegisterUse> uses) const {
  const std::span<const RegisterUse> added = AtStartOf(block);
  for (size_t reg = 0; reg < uses.size(); ++reg) uses[reg] |= added[reg];
}

void Liveness::StepBack(const Instruction& instruction, std::span<RegisterUse> uses) const {
  const OpcodeInfo& info = instruction.info();
  if (info.WritesA()) std::fill_n(&uses[instruction.a], IsWide(info.a) ? 2 : 1, 0);
  if (info.ReadsA()) Read(instruction.a, info.a, uses);
  Read(instruction.b, info.b, uses);
  Read(instruction.c, info.c, uses);
  if (info.HasArguments()) ReadArguments(instruction, uses);
}

void Liveness::ReadArguments(const Instruction& instruction, std::span<RegisterUse> uses) const {
  for (uint32_t i = 0; i < instruction.argument_count; ++i) {
    uses[instruction.Argument(i)] |= kUseLive;
  }
  if (!instruction.info().IsInvoke()) return;
  // From the end, so that it does not matter whether there is a receiver.
  const std::string_view parameters = dex_.Shorty(ProtoOfCall(dex_, instruction)).substr(1);
  uint32_t word = instruction.argument_count;
  for (auto type = parameters.rbegin(); type != parameters.rend(); ++type) {
    const uint32_t width = *type == 'J' || *type == 'D' ? 2 : 1;
    if (word < width) return;
    word -= width;
    if (width == 2) uses[instruction.Argument(word)] |= kUseWide;
  }
}

}  // namespace morula
