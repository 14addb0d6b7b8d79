#include "classlinker/analysis/type_inference.h"

#include <algorithm>
#include <queue>
#include <vector>

#include "dexfmt/check/item_reader.h"

namespace morula {
namespace {

// The reachable blocks, each before its successors except around loops.
std::vector<BlockIndex> InReversePostorder(const ControlFlowGraph& graph) {
  std::vector<BlockIndex> order;
  std::vector<bool> seen(graph.blocks().size());
  // A block, and how many of its successors are still to be followed.
  std::vector<std::pair<BlockIndex, size_t>> path;
  const auto enter = [&](BlockIndex block) {
    if (block == kNoBlock || seen[block]) return;
    seen[block] = true;
    path.emplace_back(block, graph[block].successors.size() + 1);
  };
  for (enter(0); !path.empty();) {
    const auto [block, left] = path.back();
    if (left == 0) {
      order.push_back(block);
      path.pop_back();
      continue;
    }
    --path.back().second;
    enter(left == 1 ? graph[block].dispatch : graph[block].successors[left - 2]);
  }
  std::ranges::reverse(order);
  return order;
}

class Inference {
 public:
  Inference(const TypingContext& context, const ControlFlowGraph& graph)
      : context_(context),
        graph_(graph),
        code_(context.code),
        order_(InReversePostorder(graph)),
        ranks_(graph.blocks().size(), kNoBlock),
        states_(graph.blocks().size()),
        frame_(code_.registers_size + kFrameExtras),
        rules_(context, frame_) {
    for (uint32_t rank = 0; rank < order_.size(); ++rank) ranks_[order_[rank]] = rank;
  }

  tl::expected<BlockTypes, CodeFault> Run() && {
    try {
      const uint64_t cells = order_.size() * frame_.size();
      if (cells > kMaxFrameCells) {
        dex_check::Reject("the code is too complex: its registers times its blocks pass {}",
                          kMaxFrameCells);
      }
      context_.budget.Spend(cells);
      frames_.resize(cells);
      rules_.Enter();
      for (FlowTo(0); !work_.empty();) {
        const BlockIndex block = order_[work_.top()];
        work_.pop();
        Visit(block);
      }
    } catch (Error& error) {
      return tl::unexpected(CodeFault{pc_, std::move(error.message)});
    }
    return BlockTypes(std::move(ranks_), std::move(frames_), frame_.size());
  }

 private:
  struct BlockState {
    bool is_reached = false;
    bool is_queued = false;
  };

  RegisterType* FrameAt(BlockIndex block) { return &frames_[ranks_[block] * frame_.size()]; }

  void FlowTo(BlockIndex block) {
    BlockState& state = states_[block];
    RegisterType* known = FrameAt(block);
    context_.budget.Spend(frame_.size());
    bool changed = !std::exchange(state.is_reached, true);
    if (changed) std::ranges::copy(frame_, known);
    for (size_t i = 0; i < frame_.size(); ++i) {
      if (known[i] == frame_[i] || known[i] == RegisterType::kUndefined) continue;
      const RegisterType merged = context_.types.Merge(known[i], frame_[i], context_.budget);
      changed |= std::exchange(known[i], merged) != merged;
    }
    if (changed && !std::exchange(state.is_queued, true)) work_.push(ranks_[block]);
  }

  void Visit(BlockIndex index) {
    states_[index].is_queued = false;
    std::copy_n(FrameAt(index), frame_.size(), frame_.begin());
    const CodeBlock& block = graph_[index];
    if (!block.IsDispatch()) return VisitCode(block);
    for (const CatchHandler& handler : code_.HandlersAt(block.begin)) {
      rules_.Catch(pc_ = handler.pc, handler.type);
      FlowTo(graph_.BlockAt(handler.pc));
    }
  }

  void VisitCode(const CodeBlock& block) {
    constexpr uint64_t kCostOfCodeUnit = 8;
    context_.budget.Spend(kCostOfCodeUnit * (block.end - block.begin));
    Instruction before;
    Instruction last;
    for (uint32_t pc = block.begin; pc < block.end; pc += last.size) {
      pc_ = pc;
      if (IsPayload(code_.insns() + pc))
        dex_check::Reject("expected an instruction, found a table");
      before = std::exchange(last, DecodeInstruction(code_.insns() + pc));
      if (block.dispatch != kNoBlock && last.info().CanThrow()) FlowTo(block.dispatch);
      rules_.Apply(pc, last);
    }
    if (last.info().CanContinue() && block.end == code_.insns_size) {
      dex_check::Reject("expected another instruction, found the end of the code");
    }
    if (TestsObjectType(before, last) && block.successors.size() == 2) {
      return FlowAfterTypeTest(block, before, last);
    }
    for (const BlockIndex successor : block.successors) FlowTo(successor);
  }

  bool TestsObjectType(const Instruction& test, const Instruction& branch) const {
    return context_.dialect == Dialect::kAndroid && test.opcode == Opcode::kInstanceOf &&
           (branch.opcode == Opcode::kIfEqz || branch.opcode == Opcode::kIfNez) &&
           branch.a == test.a && frame_[test.b] == context_.types.object();
  }

  // Where instance-of has succeeded, an Object is known to be of the tested type.
  void FlowAfterTypeTest(const CodeBlock& block, const Instruction& test,
                         const Instruction& branch) {
    BlockIndex on_success = graph_.BlockAt(pc_ + branch.offset);
    BlockIndex on_failure = graph_.BlockAt(block.end);
    if (branch.opcode == Opcode::kIfEqz) std::swap(on_success, on_failure);
    FlowTo(on_failure);
    frame_[test.b] = context_.types.Of(TypeIndex(test.index));
    FlowTo(on_success);
  }

  const TypingContext& context_;
  const ControlFlowGraph& graph_;
  const CodeItem& code_;
  const std::vector<BlockIndex> order_;
  // Each block's place in that order.
  std::vector<uint32_t> ranks_;
  std::vector<BlockState> states_;
  // The frames at the starts of the blocks, by rank.
  std::vector<RegisterType> frames_;
  std::vector<RegisterType> frame_;
  TypeRules rules_;
  std::priority_queue<uint32_t, std::vector<uint32_t>, std::greater<>> work_;
  uint32_t pc_ = 0;
};

}  // namespace

tl::expected<BlockTypes, CodeFault> InferTypes(const TypingContext& context,
                                               const ControlFlowGraph& graph) {
  context.types.ForgetUnions();
  return Inference(context, graph).Run();
}

}  // namespace morula
