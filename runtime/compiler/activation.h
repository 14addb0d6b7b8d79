// Translates one method, whether it is the function's own or inlined into it.
//
// Blocks are visited once, in reverse postorder, with an SSA value and what is known about it in
// each register. So inlining, devirtualisation and constant folding see each other's results at
// once, and checks that are plainly redundant never reach LLVM, whose time is the larger cost.
//
// An exception is a branch: to the dispatch block of the innermost activation that has a handler
// there, or out of the function. Cold code, cold handlers included, becomes an exit.
//
// activation.cc has the walk, control_flow.cc the instructions that end blocks, and the functions
// of instructions.h the others.
#pragma once

#include "classlinker/resolver.h"
#include "dexfmt/instruction.h"
#include "runtime/compiler/function_state.h"

namespace morula::compiler {

// Also the arguments of a call, a word each.
using Registers = std::vector<JavaValue>;

class Activation {
 public:
  using Role = InlinePosition::Role;

  Activation(FunctionState& state, Method& method, Activation* caller);

  // These give the result, and leave the builder after the method, unless it never returns.
  JavaValue Run(Registers arguments);
  // `load` reads one of the interpreter's registers as that type.
  JavaValue RunFromLoop(llvm::function_ref<llvm::Value*(uint32_t reg, llvm::Type*)> load);

  const Activation* caller() const { return caller_; }
  uint32_t depth() const { return depth_; }
  uint32_t pc() const { return pc_; }
  // Counts the loops of its callers too.
  uint32_t LoopDepth() const;

  const JavaValue& Get(uint32_t reg) const { return registers_[reg]; }
  llvm::Value* Get(uint32_t reg, JavaType type) { return ir.Coerce(Get(reg).ir, ir.TypeOf(type)); }
  JavaValue GetReference(uint32_t reg);
  void Set(uint32_t reg, JavaValue value);
  // For the move-result that follows.
  void SetResult(JavaValue value) { registers_.back() = value; }
  // Tells every register that holds the value what else is known of it.
  void Learn(const JavaValue& value);

  // A call that may walk the stack. The caller checks how it went.
  llvm::CallInst* CallHelper(Helper helper, llvm::ArrayRef<llvm::Value*> arguments = {});
  // Gives later calls the position of this instruction.
  void MarkPosition();
  // Calls the throwing helper if the condition holds.
  void ThrowIf(llvm::Value* condition, Helper thrower, llvm::ArrayRef<llvm::Value*> arguments = {});
  // An exception is pending if the condition holds.
  void UnwindIf(llvm::Value* condition);
  void UnwindIfPending();
  // For the result of a helper that gives zero after a throw.
  llvm::Value* UnwindIfZero(llvm::Value* result);
  JavaValue CheckNotNull(JavaValue reference);
  // The interpreter goes on with this instruction.
  void Exit(Role role = Role::kExit);

  // The symbol's value, resolved if need be.
  llvm::Value* Resolve(const Symbol& symbol);
  // For a helper that resolves it if need be: the value or zero, and the slot.
  std::pair<llvm::Value*, llvm::Value*> Peek(const Symbol& symbol);
  // False if this code cannot be running unless the class is initialised, or being so.
  bool NeedsInitialization(const Class& klass) const;

  FunctionState& state;
  IrBuilder& ir;
  Method& method;
  const DexFile& dex;
  const MethodPlan& plan;
  const Resolver resolver;

 private:
  struct Edge {
    llvm::BasicBlock* from;
    Registers registers;
  };
  struct Node {
    llvm::BasicBlock* block = nullptr;
    std::vector<Edge> edges;
    // Once a loop header has been visited, later edges go to these.
    bool is_visited = false;
    std::vector<std::pair<uint32_t, llvm::PHINode*>> phis;
  };

  JavaValue RunBlocks();
  void AddDeclaredTypes(Registers& arguments);
  std::vector<RegisterUse> UsesAtStartOf(BlockIndex index) const;
  // What type inference says of a register at the start of a block.
  llvm::Type* TypeAtStartOf(BlockIndex index, uint32_t reg, RegisterUse use);
  JavaValue WithInferredClass(llvm::Value* value, BlockIndex index, uint32_t reg);
  bool Enter(BlockIndex index);
  void BeginLoop(BlockIndex index, std::span<const RegisterUse> uses);
  void GuardLoop();
  void CountLoop();
  void TranslateBlock(const CodeBlock& block);
  void Translate(const Instruction& instruction);

  llvm::BasicBlock* BlockOf(BlockIndex index);
  // Follows the branch from `from` to BlockOf(index), with the registers as they are now.
  void AddEdge(llvm::BasicBlock* from, BlockIndex index);
  BlockIndex TargetAt(uint32_t dex_pc) const;
  void Jump(BlockIndex index);
  void TranslateIf(const Instruction& instruction);
  llvm::Value* ConditionOf(const Instruction& instruction);
  void LearnNonzero(JavaValue value);
  void TranslateSwitch(const Instruction& instruction);

  // The innermost activation with a handler for its current instruction, or null.
  Activation* FindCatcher();
  void Unwind();
  void TranslateDispatch(const CodeBlock& dispatch);
  void DispatchByHelper(const CodeBlock& dispatch);
  void EnterHandler(uint32_t handler_pc, llvm::Value* exception);
  llvm::Value* PendingException();
  void UnwindToCaller();

  uint32_t NewPosition(Role role);
  uint32_t Position();
  void ExitWith(std::span<const RegisterUse> uses, Role role);
  void AddExitValues(std::span<const RegisterUse> uses, std::vector<llvm::Value*>& values) const;
  const std::vector<RegisterUse>& UsesAfterCall();

  Activation* caller_;
  uint32_t depth_;
  BlockOrder order_;
  std::vector<Node> nodes_;
  // The last is the pending result.
  Registers registers_;
  Registers entry_registers_;
  BlockIndex block_ = 0;
  uint32_t pc_ = 0;
  // These two are of the current instruction, and made when first needed.
  std::optional<uint32_t> position_;
  std::vector<RegisterUse> uses_after_call_;
  Join returns_;
};

}  // namespace morula::compiler
