#include "runtime/compiler/method_plan.h"

#include <algorithm>

#include "dexfmt/instruction.h"
#include "runtime/interpreter/method_body.h"

namespace morula::compiler {
namespace {

template <typename Visit>
void ForEachInstruction(const CodeItem& code, const CodeBlock& block, Visit visit) {
  for (uint32_t pc = block.begin; pc < block.end; pc += InstructionSize(code.insns() + pc)) {
    visit(pc, OpcodeAt(code.insns() + pc));
  }
}

// The blocks from which every path ends in a throw, with no loop on the way.
std::vector<bool> FindDoomedBlocks(const ControlFlowGraph& graph) {
  std::vector<bool> doomed(graph.blocks().size());
  for (BlockIndex index = graph.blocks().size(); index-- > 0;) {
    const CodeBlock& block = graph[index];
    bool throws = false;
    ForEachInstruction(graph.code(), block,
                       [&](uint32_t, Opcode opcode) { throws = opcode == Opcode::kThrow; });
    doomed[index] = throws || (!block.successors.empty() && !block.IsDispatch() &&
                               std::ranges::all_of(block.successors,
                                                   [&](BlockIndex next) { return doomed[next]; }));
  }
  return doomed;
}

// Without a profile, handlers and the paths to a throw are taken to be cold until they have run.
void GuessColdCode(MethodPlan& plan, const MethodBody* body) {
  const std::vector<bool> doomed = FindDoomedBlocks(plan.graph);
  const auto guess = [&](BlockIndex index) {
    const uint32_t pc = plan.graph[index].begin;
    plan.cold[pc] = !body || !body->HasRun(pc);
  };
  for (BlockIndex index = 0; index < doomed.size(); ++index) {
    const CodeBlock& block = plan.graph[index];
    if (block.IsDispatch()) {
      std::ranges::for_each(block.successors, guess);
    } else if (!doomed[index] && block.successors.size() > 1) {
      for (const BlockIndex next : block.successors) {
        if (doomed[next]) guess(next);
      }
    }
  }
}

void ReadColdCode(MethodPlan& plan) {
  for (const CodeBlock& block : plan.graph.blocks()) {
    ForEachInstruction(plan.graph.code(), block, [&](uint32_t pc, Opcode opcode) {
      // An exit could not hand the result over.
      const bool takes_result =
          opcode >= Opcode::kMoveResult && opcode <= Opcode::kMoveResultObject;
      plan.cold[pc] = !takes_result && !plan.profile->HasRun(pc);
    });
  }
}

void Measure(MethodPlan& plan, BlockIndex start) {
  std::vector<bool> seen(plan.graph.blocks().size());
  for (std::vector<BlockIndex> pending{start}; !pending.empty();) {
    const BlockIndex index = pending.back();
    pending.pop_back();
    if (index == kNoBlock || seen[index] || plan.IsCold(index)) continue;
    seen[index] = true;
    const CodeBlock& block = plan.graph[index];
    plan.warm_size += block.end - block.begin;
    ForEachInstruction(plan.graph.code(), block, [&](uint32_t, Opcode opcode) {
      plan.can_throw |= InfoOf(opcode).CanThrow();
      plan.can_return |= InfoOf(opcode).IsReturn();
    });
    for (const BlockIndex next : block.successors) {
      plan.has_loop |= !block.IsDispatch() && next <= index;
      pending.push_back(next);
    }
    pending.push_back(block.dispatch);
  }
}

}  // namespace

MethodPlan::MethodPlan(Method& method, const CompileTask& task)
    : graph(*method.code()), liveness(method.dex(), graph), cold(method.code()->insns_size) {
  const MethodBody* body = task.history ? MethodBody::Of(&method) : nullptr;
  if (body && body->predecoded) body = nullptr;
  if (body && task.history->UsageOf(method).has_profile) profile = body;
  const bool is_root = &method == task.method;
  const uint32_t start = is_root ? task.osr_pc.value_or(0) : 0;
  if (profile && task.speculation <= Speculation::kWary && profile->HasRun(start)) {
    ReadColdCode(*this);
  } else if (task.speculation != Speculation::kNone || task.tier == Tier::kAheadOfTime) {
    GuessColdCode(*this, body);
  }
  Measure(*this, graph.BlockAt(start));
}

BlockOrder::BlockOrder(const MethodPlan& plan, std::optional<uint32_t> osr_pc)
    : plan_(plan),
      entry_(static_cast<BlockIndex>(plan.graph.blocks().size())),
      first_(plan.graph.BlockAt(osr_pc.value_or(0))),
      is_osr_(osr_pc.has_value()),
      predecessors_(entry_ + 1),
      written_(entry_ + 1),
      depth_(entry_ + 1) {
  Sort();
  std::vector<bool> passed(entry_ + 1);
  for (const BlockIndex block : blocks_) {
    std::vector<BlockIndex> latches = predecessors_[block];
    std::erase_if(latches, [&](BlockIndex from) { return passed[from]; });
    passed[block] = true;
    if (!latches.empty()) FindLoop(block, std::move(latches));
  }
  if (!is_irreducible_) return;
  std::vector<bool> written(plan.graph.code().registers_size + 1, false);
  written.back() = true;
  for (const BlockIndex block : blocks_) AddWrites(block, written);
  for (const BlockIndex block : blocks_) {
    if (IsLoopHeader(block)) written_[block] = written;
  }
}

BlockIndex BlockOrder::Redirect(BlockIndex from, BlockIndex to) const {
  return is_osr_ && to == first_ && from < to ? entry_ : to;
}

std::vector<BlockIndex> BlockOrder::SuccessorsOf(BlockIndex block) const {
  if (block == entry_) return {first_};
  if (plan_.IsCold(block)) return {};
  std::vector<BlockIndex> successors = plan_.graph[block].successors;
  for (BlockIndex& next : successors) next = Redirect(block, next);
  if (plan_.graph[block].dispatch != kNoBlock) successors.push_back(plan_.graph[block].dispatch);
  return successors;
}

// It visits the last successor first, so that the result is close to the order of the code.
void BlockOrder::Sort() {
  struct Visit {
    BlockIndex block;
    std::vector<BlockIndex> successors;
  };
  std::vector<Visit> path{{entry_, SuccessorsOf(entry_)}};
  while (!path.empty()) {
    Visit& visit = path.back();
    if (visit.successors.empty()) {
      blocks_.push_back(visit.block);
      path.pop_back();
      continue;
    }
    const BlockIndex next = visit.successors.back();
    visit.successors.pop_back();
    predecessors_[next].push_back(visit.block);
    if (next != entry_ && predecessors_[next].size() == 1)
      path.push_back({next, SuccessorsOf(next)});
  }
  std::ranges::reverse(blocks_);
}

// The last entry of `written_` stands for the pending result, and keeps the list from being empty.
void BlockOrder::FindLoop(BlockIndex header, std::vector<BlockIndex> pending) {
  std::vector<bool>& written = written_[header];
  written.resize(plan_.graph.code().registers_size + 1);
  written.back() = true;
  std::vector<bool> inside(entry_ + 1);
  for (pending.push_back(header); !pending.empty();) {
    const BlockIndex block = pending.back();
    pending.pop_back();
    if (inside[block]) continue;
    inside[block] = true;
    ++depth_[block];
    AddWrites(block, written);
    if (block == header) continue;
    is_irreducible_ |= block == entry_;
    pending.insert(pending.end(), predecessors_[block].begin(), predecessors_[block].end());
  }
}

void BlockOrder::AddWrites(BlockIndex block, std::vector<bool>& written) const {
  if (block == entry_) return;
  const CodeItem& code = plan_.graph.code();
  ForEachInstruction(code, plan_.graph[block], [&](uint32_t pc, Opcode opcode) {
    if (!InfoOf(opcode).WritesA()) return;
    const uint32_t reg = DecodeInstruction(code.insns() + pc).a;
    written[reg] = true;
    if (IsWide(InfoOf(opcode).a)) written[reg + 1] = true;
  });
}

}  // namespace morula::compiler
