// Polls, the stack check, and the roots that the collector's conservative scan would miss.
#include <llvm/Analysis/CFG.h>
#include <llvm/Analysis/LoopInfo.h>
#include <llvm/Analysis/ScalarEvolution.h>
#include <llvm/IR/InstIterator.h>
#include <llvm/Transforms/Utils/BasicBlockUtils.h>

#include "dexfmt/code_item.h"
#include "runtime/compiler/ir_builder.h"
#include "runtime/compiler/passes.h"

namespace morula::compiler {
namespace {

// In code units. The JIT inlines such a method with or without a profile.
constexpr uint32_t kLargestUncounted = 10;

bool IsJavaCall(const llvm::Instruction& instruction) {
  const auto* call = llvm::dyn_cast<llvm::CallInst>(&instruction);
  return call && (call->isIndirectCall() || IsCallOf(call, Helper::kDispatch) ||
                  IsCallOf(call, Helper::kCallLinked));
}

// An inner loop that counts in an int and calls nothing ends soon enough by itself.
bool EndsSoon(const llvm::BasicBlock& header, llvm::FunctionAnalysisManager& analyses) {
  auto& function = const_cast<llvm::Function&>(*header.getParent());
  const llvm::Loop* loop = analyses.getResult<llvm::LoopAnalysis>(function).getLoopFor(&header);
  if (!loop || loop->getHeader() != &header || !loop->isInnermost()) return false;
  for (const llvm::BasicBlock* block : loop->blocks()) {
    if (llvm::any_of(*block, [](const llvm::Instruction& each) {
          return IsJavaCall(each) || IsCallOf(&each, Helper::kCopyBytes);
        })) {
      return false;
    }
  }
  auto& evolution = analyses.getResult<llvm::ScalarEvolutionAnalysis>(function);
  const llvm::SCEV* count = evolution.getSymbolicMaxBackedgeTakenCount(loop);
  if (llvm::isa<llvm::SCEVCouldNotCompute>(count)) return false;
  // A counter that LLVM widened is still bounded by the length of the array that it indexes.
  return evolution.getUnsignedRangeMax(count).getActiveBits() <= 32 ||
         llvm::getBooleanLoopAttribute(loop, "llvm.loop.isvectorized");
}

llvm::Value* IsSafepointRequested(IrBuilder& ir) {
  return ir.CreateIsNotNull(
      ir.CreateLoad(ir.getInt32Ty(), ir.ThreadField(offsetof(Thread, safepoint_requested)), true));
}

// Leaves the builder at the end of the first half, which has no terminator. Gives the second.
llvm::BasicBlock* SplitBefore(IrBuilder& ir, llvm::Instruction& instruction) {
  llvm::BasicBlock* first = instruction.getParent();
  llvm::BasicBlock* second = first->splitBasicBlock(&instruction);
  first->getTerminator()->eraseFromParent();
  ir.SetInsertPoint(first);
  return second;
}

}  // namespace

void AddLoopPolls(llvm::Function& function, llvm::FunctionAnalysisManager* analyses,
                  uint32_t entry_position) {
  llvm::SmallVector<std::pair<const llvm::BasicBlock*, const llvm::BasicBlock*>> edges;
  llvm::FindFunctionBackedges(function, edges);
  llvm::MapVector<llvm::BasicBlock*, llvm::DebugLoc> headers;
  for (const auto& [latch, header] : edges) {
    if (analyses && EndsSoon(*header, *analyses)) continue;
    headers[const_cast<llvm::BasicBlock*>(header)] = latch->getTerminator()->getDebugLoc();
  }
  IrBuilder ir(function);
  for (const auto& [header, place] : headers) {
    llvm::BasicBlock* body = SplitBefore(ir, *header->getFirstNonPHI());
    ir.SetPosition(place && place.getLine() != 0 ? place.getLine() - 1 : entry_position);
    llvm::BasicBlock* poll = ir.NewBlock();
    ir.BranchRarely(IsSafepointRequested(ir), poll, body);
    ir.SetInsertPoint(poll);
    ir.CallHelper(Helper::kPoll, {ir.self()});
    ir.CreateBr(body);
  }
}

// A function that calls no Java method cannot recurse, and its caller polls. In OAT code it still
// counts its calls, or it would never get the profile that inlining it needs.
void AddPrologue(llvm::Function& function, Unit& unit, uint32_t entry_position,
                 const CompileTask& task) {
  const bool is_leaf = llvm::none_of(llvm::instructions(function), IsJavaCall);
  const bool counts_calls = task.tier == Tier::kAheadOfTime &&
                            (!is_leaf || task.method->code()->insns_size > kLargestUncounted);
  if (is_leaf && !counts_calls) return;
  IrBuilder ir(function);
  llvm::BasicBlock* body = SplitBefore(ir, *function.getEntryBlock().getFirstNonPHIOrDbgOrAlloca());
  ir.SetPosition(entry_position);
  llvm::BasicBlock* slow = ir.NewBlock();
  if (!is_leaf) {
    llvm::Value* frame =
        ir.CreateIntrinsic(llvm::Intrinsic::frameaddress, {ir.getPtrTy()}, {ir.getInt32(0)});
    llvm::Value* limit =
        ir.CreateLoad(ir.getPtrTy(), ir.ThreadField(offsetof(Thread, stack_limit)));
    ir.LeaveRarely(ir.CreateICmpULT(frame, limit), slow);
    ir.LeaveRarely(IsSafepointRequested(ir), slow);
  }
  llvm::Value* counter = llvm::ConstantPointerNull::get(ir.getPtrTy());
  if (counts_calls) {
    counter = ir.CounterAddress(unit.slots.NewCounter());
    llvm::Value* count =
        ir.CreateAdd(ir.CreateLoad(ir.getInt32Ty(), counter), ir.getInt32(kOatCallCost));
    ir.CreateStore(count, counter);
    ir.LeaveRarely(ir.CreateICmpSGT(count, ir.getInt32(kOatCounterLimit)), slow);
  }
  ir.CreateBr(body);

  ir.SetInsertPoint(slow);
  llvm::BasicBlock* overflow = ir.NewBlock();
  ir.BranchRarely(ir.CreateIsNull(ir.CallHelper(Helper::kEnter, {ir.self(), counter})), overflow,
                  body);
  ir.SetInsertPoint(overflow);
  ir.CreateRet(llvm::UndefValue::get(ir.getInt64Ty()));
}

// LLVM may split an index into two parts and add one of them early. That address can lie outside
// the array, so the array's reference is put where the collector will see it.
void AnchorDerivedPointers(llvm::Function& function) {
  IrBuilder ir(function);
  for (llvm::Instruction& each : llvm::instructions(function)) {
    auto* partial = llvm::dyn_cast<llvm::GetElementPtrInst>(&each);
    if (!partial || partial->hasAllConstantIndices()) continue;
    llvm::Value* reference = ReferenceBehind(partial);
    const auto is_continued = [&](const llvm::User* user) {
      const auto* rest = llvm::dyn_cast<llvm::GetElementPtrInst>(user);
      return rest && rest->getParent() != partial->getParent();
    };
    if (!reference || reference->getType()->isVectorTy() ||
        llvm::none_of(partial->users(), is_continued))
      continue;
    ir.SetInsertPointPastAllocas(&function);
    llvm::Value* anchor = ir.CreateAlloca(reference->getType());
    ir.SetInsertPoint(partial);
    ir.CreateStore(reference, anchor, true);
  }
}

}  // namespace morula::compiler
