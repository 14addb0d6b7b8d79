// Turns analysed JVM bytecode into DEX operations over virtual registers, one node at a time.
#pragma once

#include <cstdint>
#include <map>
#include <span>
#include <vector>

#include "dexfmt/translator/bytecode.h"
#include "dexfmt/translator/control_flow.h"
#include "dexfmt/translator/frame_analysis.h"
#include "dexfmt/translator/operand_stack.h"

namespace morula::translator {

class CodeGenerator {
 public:
  CodeGenerator(const MethodBytecode& bytecode, const ControlFlow& flow,
                const FrameAnalysis& frames)
      : bytecode_(bytecode), flow_(flow), frames_(frames) {}

  // Fills in the switches, handler lists and labels of `out`. The labels index the operations.
  std::span<const Operation> Run(const MethodInfo& method, writer::TypeRef owner,
                                 writer::MethodCode& out);

  // The first operation at or after a JVM instruction, outside subroutines.
  uint32_t OperationAt(uint32_t instruction) const { return operation_at_[instruction]; }

 private:
  void Lock(writer::TypeRef owner);
  void UnlockAndRethrow();
  void GenerateNode(NodeId id);
  void StartNode(NodeId id);
  void Generate(const Bytecode& bytecode, bool result_is_dropped);
  void Compute(const Bytecode& bytecode);
  bool ComputeWithLiteral(Opcode opcode);
  void Put(const Bytecode& bytecode);
  void Narrow(char letter);
  void Invoke(const Bytecode& bytecode, bool result_is_dropped);
  bool ForwardsParameters(std::span<const StackEntry> arguments) const;
  void MultiNewArray(const Bytecode& bytecode);
  Register NewArrays(std::span<const Register> lengths, int64_t type);
  void If(const Bytecode& bytecode);
  void Switch(const Bytecode& bytecode);
  void Return(const Bytecode& bytecode);
  void GoTo(NodeId target);
  void UseHandlersOf(uint32_t instruction);
  uint16_t AddHandlerList(std::span<const writer::Handler> handlers);

  NodeId NodeAt(uint32_t instruction) const {
    return flow_.NodeAt(instruction, flow_.ContextOf(node_));
  }
  // A node's own number is the label by which branches enter it.
  writer::Label CatchLabel(NodeId id) const { return frames_.nodes().size() + id; }
  writer::Label NewLabel();
  void Bind(writer::Label label);

  const MethodBytecode& bytecode_;
  const ControlFlow& flow_;
  const FrameAnalysis& frames_;
  OperandStack stack_;
  std::vector<uint32_t> operation_at_;

  const MethodInfo* method_ = nullptr;
  writer::MethodCode* out_ = nullptr;
  NodeId node_ = 0;
  NodeId next_node_ = 0;
  Register lock_;
  std::optional<writer::Label> unlock_label_;
  std::map<std::pair<ContextId, uint32_t>, uint16_t> handler_lists_;  // By context and group.
  size_t handler_bytes_ = 0;
};

}  // namespace morula::translator
