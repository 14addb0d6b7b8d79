#include <llvm/IR/Dominators.h>
#include <llvm/IR/InstIterator.h>

#include <map>

#include "runtime/compiler/ir_builder.h"
#include "runtime/compiler/passes.h"

namespace morula::compiler {

// It runs first, while each call is still followed by its branch on failure.
bool ShareSlots(llvm::Function& function, llvm::FunctionAnalysisManager& analyses) {
  std::map<llvm::Value*, std::vector<llvm::CallInst*>> by_slot;
  for (llvm::Instruction& each : llvm::instructions(function)) {
    if (IsCallOf(&each, Helper::kFillSlot) || IsCallOf(&each, Helper::kInitializeSlot)) {
      by_slot[each.getOperand(1)].push_back(llvm::cast<llvm::CallInst>(&each));
    }
  }
  bool changed = false;
  for (auto& [slot, calls] : by_slot) {
    if (calls.size() == 1) continue;
    const auto& dominators = analyses.getResult<llvm::DominatorTreeAnalysis>(function);
    for (llvm::CallInst*& call : calls) {
      const auto earlier = std::ranges::find_if(calls, [&](const llvm::CallInst* other) {
        return other && dominators.dominates(other->getParent()->getTerminator()->getSuccessor(1),
                                             call->getParent());
      });
      if (earlier == calls.end()) continue;
      call->replaceAllUsesWith(*earlier);
      std::exchange(call, nullptr)->eraseFromParent();
      changed = true;
    }
  }
  return changed;
}

}  // namespace morula::compiler
