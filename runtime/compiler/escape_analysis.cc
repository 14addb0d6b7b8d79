// Scalar replacement. An allocation goes if it is used only for its own fields, in comparisons, as
// a monitor, and in exits, which then carry its fields so that the runtime can make it after all.
//
// An object that is stored only in a removed object becomes a plain value, and goes next.
#include <llvm/ADT/SetVector.h>
#include <llvm/IR/Dominators.h>
#include <llvm/IR/InstIterator.h>
#include <llvm/Transforms/Utils/PromoteMemToReg.h>

#include <map>

#include "runtime/compiler/ir_builder.h"
#include "runtime/compiler/passes.h"

namespace morula::compiler {
namespace {

constexpr uint32_t kLargestObject = 160;
constexpr uint32_t kLockOffset = offsetof(Object, lock_word);

class Allocation {
 public:
  explicit Allocation(llvm::CallInst& call)
      : call_(call), is_array_(IsCallOf(&call, Helper::kNewArray)), ir_(*call.getFunction()) {
    FindUses(call);
  }

  // Whether or not it escapes, its class and its length are known.
  bool FoldHeader() {
    const size_t before = accesses_.size();
    std::erase_if(accesses_, [&](const Access& access) {
      if (!access.instruction->hasMetadata(llvm::LLVMContext::MD_invariant_load)) return false;
      if (access.offset != 0 && !(is_array_ && access.offset == Array::kLengthOffset)) return false;
      access.instruction->replaceAllUsesWith(call_.getArgOperand(access.offset == 0 ? 1 : 2));
      access.instruction->eraseFromParent();
      return true;
    });
    return accesses_.size() != before;
  }

  bool Remove(llvm::DominatorTree& dominators) {
    if (escapes_ || !LayOutFields()) return false;
    MakeFields();
    for (const Access& access : accesses_) Rewrite(access);
    for (llvm::Instruction* user : others_) Rewrite(*user);
    // Only addresses that nothing reads are left.
    call_.replaceAllUsesWith(llvm::PoisonValue::get(call_.getType()));
    call_.eraseFromParent();
    std::vector<llvm::AllocaInst*> variables;
    for (const auto& [offset, field] : fields_) variables.push_back(field.variable);
    llvm::PromoteMemToReg(variables, dominators);
    return true;
  }

 private:
  struct Access {
    llvm::Instruction* instruction;
    uint64_t offset;
  };
  struct Field {
    llvm::Type* type;
    llvm::AllocaInst* variable = nullptr;
  };

  void FindUses(llvm::Value& reference) {
    for (llvm::User* each : reference.users()) {
      auto* user = llvm::cast<llvm::Instruction>(each);
      const auto* compare = llvm::dyn_cast<llvm::ICmpInst>(user);
      if (llvm::isa<llvm::ZExtInst>(user)) {
        FindAddresses(*user);
      } else if ((compare && compare->isEquality()) || IsCallOf(user, Helper::kExit) ||
                 IsCallOf(user, Helper::kMonitorEnter) || IsCallOf(user, Helper::kMonitorExit)) {
        others_.insert(user);
      } else {
        escapes_ = true;
      }
    }
  }

  void FindAddresses(llvm::Instruction& widened) {
    for (llvm::User* shifted : widened.users()) {
      escapes_ |= !llvm::isa<llvm::ShlOperator>(shifted);
      if (!llvm::isa<llvm::ShlOperator>(shifted)) continue;
      for (llvm::User* address : shifted->users()) {
        escapes_ |= !llvm::isa<llvm::IntToPtrInst>(address);
        if (llvm::isa<llvm::IntToPtrInst>(address)) FindAccesses(*address, 0);
      }
    }
  }

  void FindAccesses(llvm::Value& address, uint64_t offset) {
    for (llvm::User* each : address.users()) {
      auto* user = llvm::cast<llvm::Instruction>(each);
      llvm::APInt step(64, 0);
      if (const auto* further = llvm::dyn_cast<llvm::GetElementPtrInst>(user);
          further && further->accumulateConstantOffset(call_.getDataLayout(), step)) {
        FindAccesses(*user, offset + step.getZExtValue());
      } else if (llvm::getLoadStorePointerOperand(user) == &address) {
        accesses_.push_back({user, offset});
      } else if (IsCallOf(user, Marker::kMarkCard)) {
        others_.insert(user);
      } else {
        escapes_ = true;
      }
    }
  }

  std::optional<uint64_t> Size() const {
    const auto* amount = llvm::dyn_cast<llvm::ConstantInt>(call_.getArgOperand(2));
    if (!amount) return std::nullopt;
    if (!is_array_) return amount->getZExtValue();
    const uint64_t shift = llvm::cast<llvm::ConstantInt>(call_.getArgOperand(3))->getZExtValue();
    return Array::kDataOffset + (amount->getZExtValue() << shift);
  }

  // False if two accesses overlap without being the same field.
  bool LayOutFields() {
    const std::optional<uint64_t> size = Size();
    if (!size || *size > kLargestObject) return false;
    fields_[0] = fields_[kLockOffset] = {ir_.getInt32Ty()};
    if (is_array_) fields_[Array::kLengthOffset] = {ir_.getInt32Ty()};
    for (const auto& [instruction, offset] : accesses_) {
      llvm::Type* type = llvm::getLoadStoreType(instruction);
      const Field& field = fields_.try_emplace(offset, type).first->second;
      if (field.type->getScalarSizeInBits() != type->getScalarSizeInBits()) return false;
    }
    uint64_t end = 0;
    for (const auto& [offset, field] : fields_) {
      if (offset < end || offset >= *size) return false;
      end = offset + field.type->getScalarSizeInBits() / 8;
    }
    return end <= *size;
  }

  void MakeFields() {
    for (auto& [offset, field] : fields_) {
      ir_.SetInsertPointPastAllocas(&ir_.function());
      field.variable = ir_.CreateAlloca(field.type);
      llvm::Value* first = llvm::Constant::getNullValue(field.type);
      if (offset == 0) first = call_.getArgOperand(1);
      if (is_array_ && offset == Array::kLengthOffset) first = call_.getArgOperand(2);
      ir_.SetInsertPoint(&call_);
      ir_.CreateStore(first, field.variable);
    }
  }

  llvm::Value* Read(const Field& field) { return ir_.CreateLoad(field.type, field.variable); }

  void Rewrite(const Access& access) {
    llvm::Instruction& instruction = *access.instruction;
    const Field& field = fields_[access.offset];
    ir_.SetInsertPoint(&instruction);
    if (llvm::isa<llvm::LoadInst>(instruction)) {
      instruction.replaceAllUsesWith(ir_.Coerce(Read(field), instruction.getType()));
    } else {
      ir_.CreateStore(ir_.Coerce(instruction.getOperand(0), field.type), field.variable);
    }
    instruction.eraseFromParent();
  }

  void Rewrite(llvm::Instruction& user) {
    ir_.SetInsertPoint(&user);
    if (const auto* compare = llvm::dyn_cast<llvm::ICmpInst>(&user)) {
      const bool is_same = user.getOperand(0) == user.getOperand(1);
      user.replaceAllUsesWith(ir_.getInt1(is_same == compare->isTrueWhenEqual()));
    } else if (IsCallOf(&user, Helper::kExit)) {
      user.replaceAllUsesWith(ExitWithFields(llvm::cast<llvm::CallInst>(user)));
    } else if (!IsCallOf(&user, Marker::kMarkCard)) {
      const Field& locks = fields_[kLockOffset];
      llvm::Value* held = Read(locks);
      const bool enters = IsCallOf(&user, Helper::kMonitorEnter);
      ir_.CreateStore(ir_.CreateAdd(held, ir_.getInt32(enters ? 1 : -1)), locks.variable);
      if (!enters) user.replaceAllUsesWith(held);
    }
    user.eraseFromParent();
  }

  llvm::Value* ExitWithFields(llvm::CallInst& exit) {
    std::vector<llvm::Value*> values(exit.arg_begin(), exit.arg_end());
    uint32_t owner = ExitValue::kFirstObject;
    for (size_t i = 0; i < values.size(); i += 2) {
      owner = std::max(owner, UnpackExitPlace(values[i]).owner + 1U);
    }
    for (size_t i = 0; i < values.size(); i += 2) {
      if (values[i + 1] != &call_) continue;
      const ExitValue place = UnpackExitPlace(values[i]);
      values[i] = ir_.getInt64(PackExitPlace(place.owner, place.place, true));
      values[i + 1] = ir_.getInt32(owner);
    }
    for (const auto& [offset, field] : fields_) {
      values.push_back(ir_.getInt64(PackExitPlace(owner, offset)));
      values.push_back(Read(field));
    }
    return ir_.CallHelper(Helper::kExit, values);
  }

  llvm::CallInst& call_;
  const bool is_array_;
  IrBuilder ir_;
  bool escapes_ = false;
  std::vector<Access> accesses_;
  llvm::SmallSetVector<llvm::Instruction*, 8> others_;
  std::map<uint64_t, Field> fields_;
};

}  // namespace

bool RemoveAllocations(llvm::Function& function, llvm::FunctionAnalysisManager& analyses) {
  std::vector<llvm::CallInst*> allocations;
  for (llvm::Instruction& each : llvm::instructions(function)) {
    if (IsCallOf(&each, Helper::kNewObject) || IsCallOf(&each, Helper::kNewArray)) {
      allocations.push_back(llvm::cast<llvm::CallInst>(&each));
    }
  }
  bool changed = false;
  const auto remove = [&](llvm::CallInst* call) {
    Allocation allocation(*call);
    changed |= allocation.FoldHeader();
    return allocation.Remove(analyses.getResult<llvm::DominatorTreeAnalysis>(function));
  };
  while (std::erase_if(allocations, remove) != 0) changed = true;
  return changed;
}

}  // namespace morula::compiler
