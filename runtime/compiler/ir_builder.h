// LLVM's builder, with the layout of objects and the runtime's helpers.
//
// A reference is an i32, as in the heap. Helpers stay calls of named functions while LLVM
// optimises, so that our own passes can recognise them; lowering.h then expands them.
#pragma once

#include <llvm/IR/IRBuilder.h>

#include <optional>

#include "classlinker/java_type.h"
#include "runtime/jit/code_unit.h"
#include "runtime/jit/helpers.h"

namespace morula::compiler {

// Calls that exist only until lowering.
enum class Marker : uint8_t {
  // Follows the store of a reference, and takes its address.
  kMarkCard = 100,
  // True. It stands before a loop, with an exit that checks taken out of the loop may use.
  kLoopGuard,
};

bool IsCallOf(const llvm::Value* value, Helper helper);
bool IsCallOf(const llvm::Value* value, Marker marker);
std::optional<Helper> HelperOf(const llvm::Value* value);

// The arguments of Helper::kExit are pairs: a constant that says where a value goes, and the value.
uint64_t PackExitPlace(uint32_t owner, uint32_t place, bool names_object = false);
ExitValue UnpackExitPlace(const llvm::Value* packed);

class IrBuilder : public llvm::IRBuilder<> {
 public:
  explicit IrBuilder(llvm::Function& function)
      : llvm::IRBuilder<>(function.getContext()), function_(function) {}

  llvm::Function& function() const { return function_; }
  llvm::Value* self() const { return function_.getArg(0); }
  // False after code that cannot go on.
  bool IsReachable() const { return GetInsertBlock() != nullptr; }

  // As a register holds it, and as memory does.
  llvm::Type* TypeOf(JavaType type);
  llvm::Type* StoredTypeOf(JavaType type);
  // Between those two.
  llvm::Value* Widen(llvm::Value* stored, JavaType type);
  llvm::Value* Narrow(llvm::Value* value, JavaType type);
  // The same bits as another type. A register that was never written gives zero.
  llvm::Value* Coerce(llvm::Value* value, llvm::Type* type);
  llvm::Value* AsInteger(llvm::Value* value);

  llvm::BasicBlock* NewBlock();
  void BranchRarely(llvm::Value* condition, llvm::BasicBlock* rare, llvm::BasicBlock* common);
  // Goes on in a new block unless the condition holds.
  void LeaveRarely(llvm::Value* condition, llvm::BasicBlock* rare);
  // Goes on in the rare block, and gives the other.
  llvm::BasicBlock* BeginRare(llvm::Value* condition);
  // Calls that follow belong to this entry of Unit::positions.
  void SetPosition(uint32_t position);

  // Of the object at an address, which is an i64.
  llvm::Value* ReferenceTo(llvm::Value* address);
  llvm::Value* AddressIn(llvm::Value* reference, uint32_t offset);
  llvm::Value* ElementAddress(llvm::Value* array, llvm::Value* index, JavaType type);
  // In a Class, a Method or other metadata.
  llvm::Value* LowAddress(llvm::Value* pointer, uint32_t offset);
  llvm::Value* ThreadField(uint32_t offset);
  llvm::Value* SlotAddress(uint32_t slot);
  llvm::Value* CounterAddress(uint32_t counter);

  // Accesses with different alias classes never touch the same memory. Null aliases everything.
  llvm::MDNode* AliasClass(llvm::StringRef name);
  llvm::MDNode* AliasClassOfElements(JavaType type);
  llvm::LoadInst* Load(llvm::Type* type, llvm::Value* address, llvm::MDNode* alias = nullptr);
  llvm::StoreInst* Store(llvm::Value* value, llvm::Value* address, llvm::MDNode* alias = nullptr);
  llvm::LoadInst* LoadImmutable(llvm::Type* type, llvm::Value* address);
  llvm::Value* LoadMetadata(llvm::Value* pointer, uint32_t offset);
  llvm::Value* ClassOf(llvm::Value* reference);
  llvm::Value* LengthOf(llvm::Value* array);
  void MarkCard(llvm::Value* address, llvm::MDNode* alias);

  llvm::CallInst* CallHelper(Helper helper, llvm::ArrayRef<llvm::Value*> arguments = {});
  llvm::CallInst* CallLoopGuard();

 private:
  llvm::Value* TableEntry(llvm::StringRef table, uint32_t index);

  llvm::Function& function_;
};

// The reference that an address was computed from, or null.
llvm::Value* ReferenceBehind(llvm::Value* address);

}  // namespace morula::compiler
