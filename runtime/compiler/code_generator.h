// LLVM's back end for this processor.
#pragma once

#include <cstdint>
#include <memory>
#include <vector>

#include "dexfmt/result.h"
#include "runtime/jit/compiler.h"

namespace llvm {
class Module;
class TargetMachine;
}  // namespace llvm

namespace morula::compiler {

class CodeGenerator {
 public:
  explicit CodeGenerator(Tier tier);
  ~CodeGenerator();

  llvm::TargetMachine& machine() const { return *machine_; }
  // Gives a new module its target.
  void Prepare(llvm::Module& module) const;
  // An object file in which each call that has a position is followed by a symbol: object_file.h.
  Result<std::vector<uint8_t>> Generate(llvm::Module& module) const;

 private:
  Tier tier_;
  std::unique_ptr<llvm::TargetMachine> machine_;
};

}  // namespace morula::compiler
