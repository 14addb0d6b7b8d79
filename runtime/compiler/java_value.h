// The contents of a DEX register while it is being translated, and the meeting of several paths.
#pragma once

#include <span>
#include <vector>

#include "classlinker/class.h"
#include "runtime/compiler/ir_builder.h"

namespace morula::compiler {

struct JavaValue {
  // What is known of an object that the code may embed.
  static JavaValue Constant(IrBuilder& ir, Object* object);
  // A reference that was declared or checked to have this type, which may be null.
  static JavaValue OfType(llvm::Value* ir, Class* type);

  bool IsZero() const;
  // Null unless the reference is a constant.
  Object* AsObject() const;

  // Null in a dead register, and in the high half of a pair.
  llvm::Value* ir = nullptr;
  // A reference is null or an instance of this. Only an exact type involves an interface, since
  // the verifier does not check those.
  Class* type = nullptr;
  bool is_exact = false;
  bool is_nonzero = false;
};

// True if the type has no subtypes.
bool IsLeafType(const Class& type);

// The value that comes from a block that has been ended.
struct Incoming {
  llvm::BasicBlock* block;
  JavaValue value;
};

// Adds to a phi, converting the value at the end of its block.
void AddIncoming(IrBuilder& ir, llvm::PHINode& phi, const Incoming& incoming);
// At the start of the block where they arrive. A phi, if one is needed, has the type `type`.
JavaValue Merge(IrBuilder& ir, std::span<const Incoming> incoming, llvm::Type* type);

// Brings together the arms of a choice within one instruction.
class Join {
 public:
  explicit Join(IrBuilder& ir) : ir_(ir) {}

  // Ends the current arm, if it is reachable.
  void Add(JavaValue value = {});
  // Goes on after the arms, or nowhere if there are none.
  JavaValue Finish();

 private:
  IrBuilder& ir_;
  std::vector<Incoming> arms_;
};

}  // namespace morula::compiler
