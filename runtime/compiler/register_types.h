// The verifier's type inference, as the compiler asks it. Within a block the compiler knows more
// than this, since it sees through calls. It asks where it cannot see a value's origin: at the
// head of a loop, and on entry from the interpreter.
#pragma once

#include <string_view>

#include "classlinker/analysis/type_inference.h"
#include "classlinker/method.h"

namespace morula::compiler {

// Code that the JDK generated is never verified, and may have no types. All are then unknown.
class RegisterTypes {
 public:
  // The lattice is of the method's DEX, and must outlive this.
  RegisterTypes(const Method& method, const ControlFlowGraph& graph, TypeLattice& lattice);

  // Both are of the start of a block. One register more stands for the pending result.
  bool IsFloating(BlockIndex block, uint32_t reg) const;
  // The descriptor of a reference's class; empty if it has no single one.
  std::string_view ClassOf(BlockIndex block, uint32_t reg) const;

 private:
  const TypeLattice& lattice_;
  BlockTypes types_;
  // A hidden class is not what its loader means by its name.
  RegisterType unnameable_;
};

}  // namespace morula::compiler
