// DEX to LLVM IR. activation.h describes how.
#pragma once

#include <string>
#include <vector>

#include "dexfmt/result.h"
#include "runtime/compiler/unit.h"

namespace llvm {
class Function;
}

namespace morula::compiler {

struct Translation {
  llvm::Function* function;
  // Of the method's first instruction, or of the loop that it is entered at.
  uint32_t entry_position;
  std::vector<const Class*> assumed_classes;
};

// Adds the task's function to the unit.
Result<Translation> Translate(Runtime& runtime, const CompileTask& task, const std::string& name,
                              Unit& unit);

}  // namespace morula::compiler
