// The passes that know Java. optimizer.cc runs them among LLVM's own.
#pragma once

#include <llvm/IR/PassManager.h>

#include "runtime/compiler/unit.h"

namespace morula::compiler {

// Each returns true if it changed the function.

// share_slots.cc: a slot that has been filled on every path here is not looked at again.
bool ShareSlots(llvm::Function& function, llvm::FunctionAnalysisManager& analyses);

// escape_analysis.cc: an object that only this function sees becomes a set of values.
bool RemoveAllocations(llvm::Function& function, llvm::FunctionAnalysisManager& analyses);

// loop_checks.cc: checks that hold for a whole loop are made once, before it.
bool HoistLoopChecks(llvm::Function& function, llvm::FunctionAnalysisManager& analyses,
                     AddressRange heap);
bool DropLoopGuards(llvm::Function& function, llvm::FunctionAnalysisManager& analyses);

// safepoints.cc: what the collector and the stack limit need, added last so that it hinders no
// optimisation.
void AddLoopPolls(llvm::Function& function, llvm::FunctionAnalysisManager* analyses,
                  uint32_t entry_position);
void AddPrologue(llvm::Function& function, Unit& unit, uint32_t entry_position,
                 const CompileTask& task);
void AnchorDerivedPointers(llvm::Function& function);

// lowering.cc: expands helpers and markers into what the machine will run.
void Lower(llvm::Function& function, Unit& unit);

}  // namespace morula::compiler
