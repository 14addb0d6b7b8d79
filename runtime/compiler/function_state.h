// What all the methods that are inlined into one function share.
#pragma once

#include <map>
#include <set>

#include "runtime/compiler/java_value.h"
#include "runtime/compiler/method_plan.h"
#include "runtime/compiler/register_types.h"
#include "runtime/compiler/unit.h"

namespace morula::compiler {

class FunctionState {
 public:
  // The operands of a cmp instruction, so that a branch on its result can compare them directly.
  struct Comparison {
    llvm::Value* left;
    llvm::Value* right;
    bool nan_is_greater;
  };
  // Those of an instance-of, so that a branch on its result can tell the object's type.
  struct InstanceTest {
    llvm::Value* object;
    Class* type;
  };

  FunctionState(Runtime& runtime, const CompileTask& task, Unit& unit, llvm::Function& function);

  bool IsAheadOfTime() const { return task.tier == Tier::kAheadOfTime; }
  bool IsOptimized() const { return task.tier == Tier::kOptimized; }

  const MethodPlan& PlanOf(Method& method);
  const RegisterTypes& TypesOf(Method& method);
  // The class, if the code may rely on its shape; otherwise null.
  Class* Assume(Class* klass);
  // The class that `referrer` means by the descriptor, if it is loaded and may be assumed.
  Class* FindType(std::string_view descriptor, const Class& referrer);

  // Room for the argument words of a call.
  llvm::Value* ArgumentWords(uint32_t count);
  // The counter of all the function's loops, in OAT code.
  llvm::Value* LoopCounter();
  // Ends the current block. A null result is that of a void method.
  void Return(llvm::Value* result);
  // Returns with an exception pending.
  llvm::BasicBlock* unwind_block() const { return unwind_block_; }

  Runtime& runtime;
  const CompileTask& task;
  Unit& unit;
  IrBuilder ir;
  std::set<const Class*> assumed_classes;
  std::map<llvm::Value*, Comparison> comparisons;
  std::map<llvm::Value*, InstanceTest> instance_tests;
  // The code units that have been inlined so far.
  uint32_t inlined_size = 0;

 private:
  std::map<Method*, MethodPlan> plans_;
  std::map<const DexFile*, TypeLattice> lattices_;
  std::map<Method*, RegisterTypes> types_;
  llvm::AllocaInst* argument_words_;
  uint32_t argument_capacity_ = 0;
  llvm::Value* loop_counter_ = nullptr;
  llvm::BasicBlock* unwind_block_;
  llvm::PHINode* result_;
};

}  // namespace morula::compiler
