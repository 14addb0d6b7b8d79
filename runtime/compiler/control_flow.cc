// The part of Activation that leaves a block: branches, exceptions and exits.
#include <algorithm>

#include "dexfmt/dex_file.h"
#include "runtime/catch_search.h"
#include "runtime/compiler/instructions.h"

namespace morula::compiler {
namespace {

using Predicate = llvm::CmpInst::Predicate;

// In the order of the opcodes.
constexpr Predicate kIntegerTests[] = {Predicate::ICMP_EQ,  Predicate::ICMP_NE,
                                       Predicate::ICMP_SLT, Predicate::ICMP_SGE,
                                       Predicate::ICMP_SGT, Predicate::ICMP_SLE};
// The same of a floating-point comparison's result, when NaN gives -1 and when it gives 1.
constexpr Predicate kFloatingTests[2][6] = {
    {Predicate::FCMP_OEQ, Predicate::FCMP_UNE, Predicate::FCMP_ULT, Predicate::FCMP_OGE,
     Predicate::FCMP_OGT, Predicate::FCMP_ULE},
    {Predicate::FCMP_OEQ, Predicate::FCMP_UNE, Predicate::FCMP_OLT, Predicate::FCMP_UGE,
     Predicate::FCMP_UGT, Predicate::FCMP_OLE}};

}  // namespace

llvm::BasicBlock* Activation::BlockOf(BlockIndex index) {
  if (!nodes_[index].block) nodes_[index].block = ir.NewBlock();
  return nodes_[index].block;
}

void Activation::AddEdge(llvm::BasicBlock* from, BlockIndex index) {
  Node& node = nodes_[index];
  if (!node.is_visited) return node.edges.push_back({from, registers_});
  for (const auto& [reg, phi] : node.phis) AddIncoming(ir, *phi, {from, registers_[reg]});
  // For the safepoint that lowering may put here.
  MarkPosition();
  from->getTerminator()->setDebugLoc(ir.getCurrentDebugLocation());
}

BlockIndex Activation::TargetAt(uint32_t dex_pc) const {
  return order_.Redirect(block_, plan.graph.BlockAt(dex_pc));
}

void Activation::Jump(BlockIndex index) {
  ir.CreateBr(BlockOf(index));
  AddEdge(ir.GetInsertBlock(), index);
  ir.ClearInsertionPoint();
}

llvm::Value* Activation::ConditionOf(const Instruction& instruction) {
  const int test = (static_cast<int>(instruction.opcode) - static_cast<int>(Opcode::kIfEq)) % 6;
  llvm::Value* left = Get(instruction.a, JavaType::kInt);
  if (instruction.opcode < Opcode::kIfEqz) {
    return ir.CreateICmp(kIntegerTests[test], left, Get(instruction.b, JavaType::kInt));
  }
  if (test < 2 && Get(instruction.a).is_nonzero) return ir.getInt1(test == 1);
  const auto found = state.comparisons.find(left);
  if (found == state.comparisons.end())
    return ir.CreateICmp(kIntegerTests[test], left, ir.getInt32(0));
  const auto& [first, second, nan_is_greater] = found->second;
  return ir.CreateCmp(
      first->getType()->isIntegerTy() ? kIntegerTests[test] : kFloatingTests[nan_is_greater][test],
      first, second);
}

void Activation::LearnNonzero(JavaValue value) {
  if (!value.ir) return;
  value.is_nonzero = true;
  Learn(value);
  const auto test = state.instance_tests.find(value.ir);
  if (test == state.instance_tests.end()) return;
  JavaValue object = JavaValue::OfType(test->second.object, test->second.type);
  object.is_nonzero = true;
  Learn(object);
}

void Activation::TranslateIf(const Instruction& instruction) {
  const uint32_t taken_pc = pc_ + instruction.offset;
  const uint32_t next_pc = pc_ + instruction.size;
  const BlockIndex taken = TargetAt(taken_pc);
  const BlockIndex next = TargetAt(next_pc);
  llvm::Value* condition = ConditionOf(instruction);
  if (const auto* known = llvm::dyn_cast<llvm::ConstantInt>(condition)) {
    return Jump(known->isOne() ? taken : next);
  }
  if (taken == next) return Jump(next);
  if (plan.cold[taken_pc] == plan.cold[next_pc]) {
    ir.CreateCondBr(condition, BlockOf(taken), BlockOf(next));
  } else if (plan.cold[taken_pc]) {
    ir.BranchRarely(condition, BlockOf(taken), BlockOf(next));
  } else {
    ir.BranchRarely(ir.CreateNot(condition), BlockOf(next), BlockOf(taken));
  }
  const bool is_taken_if_zero = instruction.opcode == Opcode::kIfEqz;
  AddEdge(ir.GetInsertBlock(), is_taken_if_zero ? taken : next);
  if (is_taken_if_zero || instruction.opcode == Opcode::kIfNez) LearnNonzero(Get(instruction.a));
  AddEdge(ir.GetInsertBlock(), is_taken_if_zero ? next : taken);
  ir.ClearInsertionPoint();
}

// The cold cases share one exit, from which the interpreter does the switch again.
void Activation::TranslateSwitch(const Instruction& instruction) {
  const SwitchPayload cases(method.code()->insns() + pc_ + instruction.offset);
  llvm::Value* key = Get(instruction.a, JavaType::kInt);
  if (const auto* known = llvm::dyn_cast<llvm::ConstantInt>(key)) {
    return Jump(TargetAt(pc_ + cases.OffsetFor(static_cast<int32_t>(known->getSExtValue()))));
  }
  std::map<BlockIndex, llvm::BasicBlock*> arms;
  const auto arm_for = [&](uint32_t dex_pc) {
    llvm::BasicBlock*& arm = arms[plan.cold[dex_pc] ? kNoBlock : TargetAt(dex_pc)];
    return arm ? arm : arm = ir.NewBlock();
  };
  llvm::SwitchInst* choice = ir.CreateSwitch(key, arm_for(pc_ + instruction.size), cases.size());
  for (uint32_t i = 0; i < cases.size(); ++i) {
    llvm::BasicBlock* arm = arm_for(pc_ + cases.Offset(i));
    if (arm != choice->getDefaultDest()) choice->addCase(ir.getInt32(cases.Key(i)), arm);
  }
  for (const auto& [target, arm] : arms) {
    ir.SetInsertPoint(arm);
    target == kNoBlock ? Exit() : Jump(target);
  }
}

Activation* Activation::FindCatcher() {
  if (plan.graph[block_].dispatch != kNoBlock) return this;
  return caller_ ? caller_->FindCatcher() : nullptr;
}

void Activation::Unwind() {
  const BlockIndex dispatch = plan.graph[block_].dispatch;
  dispatch == kNoBlock ? UnwindToCaller() : Jump(dispatch);
}

void Activation::UnwindToCaller() {
  if (caller_) return caller_->Unwind();
  ir.CreateBr(state.unwind_block());
  ir.ClearInsertionPoint();
}

void Activation::UnwindIf(llvm::Value* condition) {
  Activation* catcher = FindCatcher();
  llvm::BasicBlock* next = ir.NewBlock();
  if (catcher) {
    const BlockIndex dispatch = catcher->plan.graph[catcher->block_].dispatch;
    ir.BranchRarely(condition, catcher->BlockOf(dispatch), next);
    catcher->AddEdge(ir.GetInsertBlock(), dispatch);
  } else {
    ir.BranchRarely(condition, state.unwind_block(), next);
  }
  ir.SetInsertPoint(next);
}

void Activation::UnwindIfPending() {
  UnwindIf(
      ir.CreateIsNotNull(ir.Load(ir.getInt64Ty(), ir.ThreadField(offsetof(Thread, exception)))));
}

llvm::Value* Activation::UnwindIfZero(llvm::Value* result) {
  UnwindIf(ir.CreateIsNull(result));
  return result;
}

void Activation::ThrowIf(llvm::Value* condition, Helper thrower,
                         llvm::ArrayRef<llvm::Value*> arguments) {
  if (condition == ir.getFalse()) return;
  llvm::BasicBlock* next = ir.BeginRare(condition);
  CallHelper(thrower, arguments);
  Unwind();
  ir.SetInsertPoint(next);
}

JavaValue Activation::CheckNotNull(JavaValue reference) {
  if (reference.is_nonzero) return reference;
  reference.ir = ir.Coerce(reference.ir, ir.getInt32Ty());
  ThrowIf(ir.CreateIsNull(reference.ir), Helper::kThrowNullPointer);
  reference.is_nonzero = true;
  Learn(reference);
  return reference;
}

// Volatile, because helpers set it that LLVM takes to change nothing.
llvm::Value* Activation::PendingException() {
  return ir.ReferenceTo(
      ir.CreateLoad(ir.getInt64Ty(), ir.ThreadField(offsetof(Thread, exception)), true));
}

void Activation::TranslateDispatch(const CodeBlock& dispatch) {
  History* history = state.task.history;
  const bool has_exited = history && history->HasExitedAt(method, pc_, Role::kExit);
  if (!has_exited && std::ranges::all_of(dispatch.successors, [&](BlockIndex handler) {
        return plan.IsCold(handler);
      })) {
    return ExitWith(plan.liveness.AtStartOf(block_), Role::kExit);
  }
  std::vector<std::pair<Class*, uint32_t>> handlers;
  for (const CatchHandler& handler : method.code()->HandlersAt(pc_)) {
    Class* caught = nullptr;
    if (handler.type.IsValid()) {
      caught = state.FindType(dex.Descriptor(handler.type), *method.declaring_class);
      if (!caught || caught->IsInterface()) return DispatchByHelper(dispatch);
    }
    handlers.emplace_back(caught, handler.pc);
  }
  llvm::Value* exception = PendingException();
  for (const auto& [caught, handler_pc] : handlers) {
    if (!caught) return EnterHandler(handler_pc, exception);
    llvm::BasicBlock* match = ir.NewBlock();
    llvm::BasicBlock* next = ir.NewBlock();
    ir.CreateCondBr(IsSubtype(*this, ir.ClassOf(exception), *caught), match, next);
    ir.SetInsertPoint(match);
    EnterHandler(handler_pc, exception);
    ir.SetInsertPoint(next);
  }
  UnwindToCaller();
}

void Activation::DispatchByHelper(const CodeBlock& dispatch) {
  llvm::Value* handler_pc = CallHelper(Helper::kFindHandler, {ir.self()});
  llvm::Value* exception = PendingException();
  llvm::SwitchInst* choice = ir.CreateSwitch(handler_pc, ir.NewBlock());
  for (const BlockIndex handler : dispatch.successors) {
    ir.SetInsertPoint(ir.NewBlock());
    choice->addCase(ir.getInt32(plan.graph[handler].begin), ir.GetInsertBlock());
    EnterHandler(plan.graph[handler].begin, exception);
  }
  ir.SetInsertPoint(choice->getDefaultDest());
  UnwindToCaller();
}

void Activation::EnterHandler(uint32_t handler_pc, llvm::Value* exception) {
  if (plan.cold[handler_pc]) return ExitWith(plan.liveness.AtStartOf(block_), Role::kExit);
  ir.Store(ir.getInt64(0), ir.ThreadField(offsetof(Thread, exception)))->setVolatile(true);
  SetResult({.ir = exception, .is_nonzero = true});
  Jump(TargetAt(handler_pc));
}

uint32_t Activation::NewPosition(Role role) {
  const uint32_t caller = caller_ ? caller_->Position() : InlinePosition::kNoCaller;
  return state.unit.AddPosition({&method, pc_, role, caller});
}

uint32_t Activation::Position() {
  if (!position_) position_ = NewPosition(Role::kCall);
  return *position_;
}

void Activation::MarkPosition() { ir.SetPosition(Position()); }

llvm::CallInst* Activation::CallHelper(Helper helper, llvm::ArrayRef<llvm::Value*> arguments) {
  MarkPosition();
  return ir.CallHelper(helper, arguments);
}

void Activation::Exit(Role role) { ExitWith(plan.liveness.Before(pc_), role); }

const std::vector<RegisterUse>& Activation::UsesAfterCall() {
  if (!uses_after_call_.empty()) return uses_after_call_;
  uses_after_call_ = plan.liveness.Before(pc_ + InstructionSize(method.code()->insns() + pc_));
  if (const BlockIndex dispatch = plan.graph[block_].dispatch; dispatch != kNoBlock) {
    std::ranges::transform(uses_after_call_, plan.liveness.AtStartOf(dispatch),
                           uses_after_call_.begin(), std::bit_or());
  }
  return uses_after_call_;
}

void Activation::AddExitValues(std::span<const RegisterUse> uses,
                               std::vector<llvm::Value*>& values) const {
  for (uint32_t reg = 0; reg < uses.size(); ++reg) {
    if (!uses[reg] || !registers_[reg].ir) continue;
    values.push_back(ir.getInt64(PackExitPlace(depth_, reg)));
    values.push_back(registers_[reg].ir);
  }
}

void Activation::ExitWith(std::span<const RegisterUse> uses, Role role) {
  std::vector<llvm::Value*> values;
  AddExitValues(uses, values);
  for (Activation* each = caller_; each; each = each->caller_) {
    each->AddExitValues(each->UsesAfterCall(), values);
  }
  ir.SetPosition(NewPosition(role));
  state.Return(ir.CallHelper(Helper::kExit, values));
}

}  // namespace morula::compiler
