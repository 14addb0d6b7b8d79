// Gives helpers their inline fast paths and their real calls, and turns exits into patchpoints.
#include <llvm/IR/InstIterator.h>
#include <llvm/Transforms/Utils/SSAUpdater.h>

#include "runtime/compiler/ir_builder.h"
#include "runtime/compiler/passes.h"

namespace morula::compiler {
namespace {

class Lowering {
 public:
  Lowering(llvm::Function& function, Unit& unit) : ir_(function), unit_(unit) {}

  void Run() {
    std::vector<llvm::CallInst*> calls;
    std::vector<llvm::CallInst*> cards;
    for (llvm::Instruction& each : llvm::instructions(ir_.function())) {
      // Without these, the code generator keeps the order of stores: an object is then complete
      // before another thread can see it.
      each.setMetadata(llvm::LLVMContext::MD_tbaa, nullptr);
      each.setMetadata(llvm::LLVMContext::MD_invariant_load, nullptr);
      if (HelperOf(&each)) calls.push_back(llvm::cast<llvm::CallInst>(&each));
      if (IsCallOf(&each, Marker::kMarkCard)) cards.push_back(llvm::cast<llvm::CallInst>(&each));
    }
    for (llvm::CallInst* card : cards) LowerCard(*card);
    for (llvm::CallInst* call : calls) LowerHelper(*call, *HelperOf(call));
  }

 private:
  // True if nothing that may collect lies between the object's allocation and the instruction.
  static bool IsStillYoung(const llvm::Value* object, const llvm::Instruction& instruction) {
    if (!object || !(IsCallOf(object, Helper::kNewObject) || IsCallOf(object, Helper::kNewArray))) {
      return false;
    }
    for (const llvm::Instruction* at = &instruction; at != object;) {
      if (const auto* call = llvm::dyn_cast<llvm::CallInst>(at); call && call->cannotMerge())
        return false;
      const llvm::BasicBlock* before = at->getParent()->getSinglePredecessor();
      if (!at->getPrevNode() && !before) return false;
      at = at->getPrevNode() ? at->getPrevNode() : before->getTerminator();
    }
    return true;
  }

  void LowerCard(llvm::CallInst& marker) {
    llvm::Value* slot = marker.getArgOperand(0);
    if (!IsStillYoung(ReferenceBehind(slot), marker)) {
      ir_.SetInsertPoint(&marker);
      llvm::Value* card = ir_.CreateLShr(ir_.CreatePtrToInt(slot, ir_.getInt64Ty()), kCardShift);
      card = ir_.CreateAdd(card, ir_.getInt64(kCardTableRange.begin));
      ir_.CreateStore(ir_.getInt8(kCardDirty), ir_.CreateIntToPtr(card, ir_.getPtrTy()));
    }
    marker.eraseFromParent();
  }

  void LowerHelper(llvm::CallInst& call, Helper helper) {
    switch (helper) {
      case Helper::kExit:
        return LowerExit(call);
      case Helper::kFillSlot:
      case Helper::kInitializeSlot:
        AddFastPath(call, &Lowering::ReadSlot);
        break;
      case Helper::kNewObject:
        AddFastPath(call, &Lowering::AllocateObject);
        break;
      case Helper::kNewArray:
        AddFastPath(call, &Lowering::AllocateArray);
        break;
      case Helper::kMonitorEnter:
        AddFastPath(call, &Lowering::Lock);
        break;
      case Helper::kMonitorExit:
        AddFastPath(call, &Lowering::Unlock);
        break;
      default:
        break;
    }
    const HelperInfo& info = InfoOf(helper);
    ir_.SetInsertPoint(&call);
    llvm::Value* pointer =
        ir_.CreateIntToPtr(ir_.getInt64(AddressOfHelperPointer(helper)), ir_.getPtrTy());
    call.setCalledOperand(ir_.CreateLoad(ir_.getPtrTy(), pointer));
    call.setTailCall(false);
    if (info.use == HelperUse::kDetour) call.setCallingConv(llvm::CallingConv::PreserveMost);
    if (info.effect < HelperEffect::kPrivate) call.setDebugLoc({});
  }

  // Where a call that is followed only by a test for failure goes on success; otherwise null.
  static llvm::BasicBlock* SuccessorOf(llvm::CallInst& call) {
    const auto* test = llvm::dyn_cast<llvm::ICmpInst>(call.getNextNode());
    const auto* branch = test ? llvm::dyn_cast<llvm::BranchInst>(test->getNextNode()) : nullptr;
    if (!branch || !branch->isConditional() || branch->getCondition() != test ||
        !test->hasOneUse() || !test->isEquality() || test->getOperand(0) != &call ||
        test->getOperand(1) != llvm::Constant::getNullValue(call.getType())) {
      return nullptr;
    }
    return branch->getSuccessor(test->isTrueWhenEqual());
  }

  // `fast` gives the result, or leaves through RefuseIf for the call.
  void AddFastPath(llvm::CallInst& call, llvm::Value* (Lowering::*fast)(llvm::CallInst&)) {
    llvm::BasicBlock* head = call.getParent();
    slow_ = head->splitBasicBlock(&call);
    head->getTerminator()->eraseFromParent();
    llvm::BasicBlock* next = SuccessorOf(call);
    if (!next) next = slow_->splitBasicBlock(call.getNextNode());
    ir_.SetInsertPoint(head);
    llvm::Value* result = (this->*fast)(call);
    llvm::BasicBlock* end = ir_.GetInsertBlock();
    ir_.CreateBr(next);
    for (llvm::PHINode& phi : next->phis())
      phi.addIncoming(phi.getIncomingValueForBlock(slow_), end);
    if (call.use_empty()) return;
    llvm::SSAUpdater updater;
    updater.Initialize(call.getType(), "");
    updater.AddAvailableValue(slow_, &call);
    updater.AddAvailableValue(end, result);
    for (llvm::Use& use : llvm::make_early_inc_range(call.uses())) {
      if (llvm::cast<llvm::Instruction>(use.getUser())->getParent() != slow_)
        updater.RewriteUse(use);
    }
  }

  void RefuseIf(llvm::Value* condition) { ir_.LeaveRarely(condition, slow_); }

  llvm::Value* ReadSlot(llvm::CallInst& call) {
    const uint64_t slot = llvm::cast<llvm::ConstantInt>(call.getArgOperand(1))->getZExtValue();
    llvm::Value* value = ir_.CreateLoad(ir_.getInt32Ty(), ir_.SlotAddress(slot));
    RefuseIf(ir_.CreateIsNull(value));
    return value;
  }

  // The buffer is zero, so only the class is written.
  llvm::Value* Allocate(llvm::Value* klass, llvm::Value* size) {
    llvm::Value* cursor = ir_.ThreadField(offsetof(Thread, alloc_cursor));
    llvm::Value* object = ir_.CreateLoad(ir_.getPtrTy(), cursor);
    llvm::Value* end = ir_.CreatePtrAdd(object, size);
    RefuseIf(ir_.CreateICmpUGT(
        end, ir_.CreateLoad(ir_.getPtrTy(), ir_.ThreadField(offsetof(Thread, alloc_limit)))));
    ir_.CreateStore(end, cursor);
    ir_.CreateStore(klass, object);
    return object;
  }

  llvm::Value* Encode(llvm::Value* object) {
    return ir_.ReferenceTo(ir_.CreatePtrToInt(object, ir_.getInt64Ty()));
  }

  llvm::Value* AllocateObject(llvm::CallInst& call) {
    return Encode(
        Allocate(call.getArgOperand(1), ir_.CreateZExt(call.getArgOperand(2), ir_.getInt64Ty())));
  }

  // A negative length is too large for any buffer.
  llvm::Value* AllocateArray(llvm::CallInst& call) {
    llvm::Value* length = call.getArgOperand(2);
    llvm::Value* bytes = ir_.CreateShl(ir_.CreateZExt(length, ir_.getInt64Ty()),
                                       ir_.CreateZExt(call.getArgOperand(3), ir_.getInt64Ty()));
    llvm::Value* padded =
        ir_.CreateAdd(bytes, ir_.getInt64(Array::kDataOffset + kObjectAlignment - 1));
    llvm::Value* array =
        Allocate(call.getArgOperand(1), ir_.CreateAnd(padded, -uint64_t{kObjectAlignment}));
    ir_.CreateStore(length, ir_.CreatePtrAdd(array, ir_.getInt64(Array::kLengthOffset)));
    return Encode(array);
  }

  llvm::Value* OwnLockWord() {
    return ir_.CreateLoad(ir_.getInt32Ty(), ir_.ThreadField(offsetof(Thread, thin_lock_word)));
  }

  llvm::Value* Lock(llvm::CallInst& call) {
    llvm::Value* word = ir_.AddressIn(call.getArgOperand(1), offsetof(Object, lock_word));
    llvm::Value* outcome =
        ir_.CreateAtomicCmpXchg(word, ir_.getInt32(0), OwnLockWord(), llvm::MaybeAlign(),
                                llvm::AtomicOrdering::Acquire, llvm::AtomicOrdering::Monotonic);
    RefuseIf(ir_.CreateNot(ir_.CreateExtractValue(outcome, 1)));
    return nullptr;
  }

  llvm::Value* Unlock(llvm::CallInst& call) {
    llvm::Value* word = ir_.AddressIn(call.getArgOperand(1), offsetof(Object, lock_word));
    llvm::Value* held = ir_.CreateLoad(ir_.getInt32Ty(), word, true);
    RefuseIf(ir_.CreateICmpNE(held, OwnLockWord()));
    ir_.CreateStore(ir_.getInt32(0), word)->setAtomic(llvm::AtomicOrdering::Release);
    return ir_.getInt32(1);
  }

  // The values stay wherever they are, and a stack map says where. Zeros need no mention.
  void LowerExit(llvm::CallInst& call) {
    ir_.SetInsertPoint(&call);
    std::vector<llvm::Value*> operands{
        ir_.getInt64(unit_.exits.size()), ir_.getInt32(kExitCallBytes),
        llvm::ConstantPointerNull::get(ir_.getPtrTy()), ir_.getInt32(0)};
    Unit::Exit& exit = unit_.exits.emplace_back(call.getDebugLoc().getLine() - 1);
    for (unsigned i = 0; i < call.arg_size(); i += 2) {
      llvm::Value* value = call.getArgOperand(i + 1);
      const auto* constant = llvm::dyn_cast<llvm::Constant>(value);
      if (constant && (constant->isNullValue() || llvm::isa<llvm::UndefValue>(constant))) continue;
      ExitValue& place = exit.values.emplace_back(UnpackExitPlace(call.getArgOperand(i)));
      place.size = value->getType()->getScalarSizeInBits() / 8;
      if (place.source == ExitValue::Source::kObject) {
        place.operand = static_cast<int32_t>(llvm::cast<llvm::ConstantInt>(value)->getZExtValue());
      } else {
        operands.push_back(
            ir_.Coerce(value, place.size == 8 ? ir_.getInt64Ty() : ir_.getInt32Ty()));
      }
    }
    ir_.SetCurrentDebugLocation({});
    call.replaceAllUsesWith(ir_.CreateIntrinsic(llvm::Intrinsic::experimental_patchpoint,
                                                {ir_.getInt64Ty()}, operands));
    call.eraseFromParent();
  }

  IrBuilder ir_;
  Unit& unit_;
  // Of the fast path that is being written.
  llvm::BasicBlock* slow_ = nullptr;
};

}  // namespace

void Lower(llvm::Function& function, Unit& unit) { Lowering(function, unit).Run(); }

}  // namespace morula::compiler
