// Infers the kinds of locals and stack entries at each node, and refuses code that misuses them.
//
// It ignores StackMapTable, which old classes and many generators lack. Only instructions that can
// throw lead to handlers, as in DEX. A node that is never reached is dead code.
#pragma once

#include <cstdint>
#include <queue>
#include <span>
#include <vector>

#include "dexfmt/translator/bytecode.h"
#include "dexfmt/translator/control_flow.h"

namespace morula::translator {

class FrameAnalysis {
 public:
  struct Node {
    bool reached() const { return entered || catches; }

    bool entered = false;  // By a branch, or from the node before.
    bool catches = false;
    bool queued = false;
    uint16_t stack_size = 0;
    uint32_t frame = 0;  // Where its locals, and then its stack, start in `frames_`.
    NodeId jump = 0;     // Where its final jsr or ret goes.
  };

  // Also sets the flags of the instructions in `bytecode`.
  void Run(const MethodInfo& method, const classfile::Code& code, const writer::Symbols& symbols,
           MethodBytecode& bytecode, ControlFlow& flow);

  std::span<const Node> nodes() const { return nodes_; }
  std::span<const ValueKind> StackOf(NodeId id) const {
    return std::span(frames_).subspan(nodes_[id].frame + locals_.size(), nodes_[id].stack_size);
  }
  // In words.
  int deepest_stack() const { return deepest_; }

 private:
  [[noreturn]] void Fault(std::string message) const;
  void Visit(NodeId id);
  void Execute(Bytecode& bytecode);
  void Compute(Bytecode& bytecode);
  void CheckByteArray(Bytecode& bytecode, ValueKind array);
  void CheckNumberArray(ValueKind array, ValueKind element) const;
  void Shuffle(const Bytecode& bytecode);
  void Leave(NodeId id, uint32_t last);
  void Flow(NodeId target, std::span<const ValueKind> stack, bool by_exception = false);
  void Push(ValueKind kind);
  ValueKind Pop();
  ValueKind Expect(ValueKind kind, char letter, const char* problem) const;
  void Store(uint16_t slot, ValueKind kind);
  size_t EntriesIn(size_t skipped, int words) const;

  MethodBytecode* bytecode_ = nullptr;
  ControlFlow* flow_ = nullptr;
  int max_stack_ = 0;
  int deepest_ = 0;
  size_t steps_ = 0;
  std::vector<Node> nodes_;
  std::vector<ValueKind> frames_;
  std::priority_queue<NodeId, std::vector<NodeId>, std::greater<>> work_;

  // The frame at the instruction in hand. A wide value is one stack entry but two locals.
  uint16_t pc_ = 0;
  std::vector<ValueKind> locals_;
  std::vector<ValueKind> stack_;
  int depth_ = 0;
  bool locals_changed_ = false;
};

}  // namespace morula::translator
