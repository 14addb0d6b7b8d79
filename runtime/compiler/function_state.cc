#include "runtime/compiler/function_state.h"

#include "classlinker/class_linker.h"
#include "runtime/runtime.h"

namespace morula::compiler {

FunctionState::FunctionState(Runtime& runtime, const CompileTask& task, Unit& unit,
                             llvm::Function& function)
    : runtime(runtime), task(task), unit(unit), ir(function) {
  llvm::BasicBlock* entry = ir.NewBlock();
  unwind_block_ = ir.NewBlock();
  ir.SetInsertPoint(ir.NewBlock());
  result_ = ir.CreatePHI(ir.getInt64Ty(), 2);
  ir.CreateRet(result_);
  ir.SetInsertPoint(unwind_block_);
  Return(nullptr);
  ir.SetInsertPoint(entry);
  argument_words_ = ir.CreateAlloca(llvm::ArrayType::get(ir.getInt32Ty(), 0));
}

const MethodPlan& FunctionState::PlanOf(Method& method) {
  return plans_.try_emplace(&method, method, task).first->second;
}

const RegisterTypes& FunctionState::TypesOf(Method& method) {
  TypeLattice& lattice = lattices_.try_emplace(&method.dex(), method.dex()).first->second;
  return types_.try_emplace(&method, method, PlanOf(method).graph, lattice).first->second;
}

Class* FunctionState::Assume(Class* klass) {
  if (!klass || !IsAheadOfTime() || assumed_classes.contains(klass)) return klass;
  if (klass != task.method->declaring_class && !unit.slots.CanDependOn(*klass)) return nullptr;
  assumed_classes.insert(klass);
  return klass;
}

Class* FunctionState::FindType(std::string_view descriptor, const Class& referrer) {
  if (descriptor.size() <= 1) return nullptr;
  return Assume(runtime.linker->PeekClass(descriptor, *referrer.loader));
}

llvm::Value* FunctionState::ArgumentWords(uint32_t count) {
  if (count > argument_capacity_) {
    argument_capacity_ = count;
    argument_words_->setAllocatedType(llvm::ArrayType::get(ir.getInt32Ty(), count));
  }
  return argument_words_;
}

llvm::Value* FunctionState::LoopCounter() {
  if (!loop_counter_) loop_counter_ = ir.CounterAddress(unit.slots.NewCounter());
  return loop_counter_;
}

void FunctionState::Return(llvm::Value* result) {
  llvm::Type* type = ir.getInt64Ty();
  result_->addIncoming(result ? ir.Coerce(result, type) : llvm::UndefValue::get(type),
                       ir.GetInsertBlock());
  ir.CreateBr(result_->getParent());
  ir.ClearInsertionPoint();
}

}  // namespace morula::compiler
