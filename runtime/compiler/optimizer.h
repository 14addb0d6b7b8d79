// The pass pipeline of each tier, from the translator's IR to what the code generator takes.
#pragma once

#include <memory>

#include "runtime/compiler/translate.h"

namespace llvm {
class TargetMachine;
}

namespace morula::compiler {

class Optimizer {
 public:
  Optimizer(llvm::TargetMachine& machine, AddressRange heap);
  ~Optimizer();

  void Run(const CompileTask& task, const Translation& translation, Unit& unit);

 private:
  struct Passes;

  std::unique_ptr<Passes> passes_;
};

}  // namespace morula::compiler
