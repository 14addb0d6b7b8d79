// Moves null, type and bounds checks out of loops, so that LLVM can vectorise what is left.
//
// A check that every iteration passes through is made before the loop: as it is if it never
// changes, and for the first and the last iteration if it tests an index that moves in steps. If
// it fails there, the loop's guard exits, and the interpreter runs the loop and throws in the right
// place. The method is then compiled again without that guard.
#include <llvm/Analysis/AliasAnalysis.h>
#include <llvm/Analysis/LoopInfo.h>
#include <llvm/Analysis/ScalarEvolution.h>
#include <llvm/Analysis/ScalarEvolutionExpressions.h>
#include <llvm/Analysis/ValueTracking.h>
#include <llvm/IR/Dominators.h>
#include <llvm/IR/InstIterator.h>
#include <llvm/IR/ProfDataUtils.h>
#include <llvm/Transforms/Utils/BasicBlockUtils.h>
#include <llvm/Transforms/Utils/ScalarEvolutionExpander.h>

#include "runtime/compiler/ir_builder.h"
#include "runtime/compiler/passes.h"

namespace morula::compiler {
namespace {

using Predicate = llvm::CmpInst::Predicate;

constexpr uint64_t kRareRatio = 1000;
// Alias queries are made for each load and each write.
constexpr size_t kMostWrites = 100;

class LoopChecks {
 public:
  LoopChecks(llvm::Loop& loop, llvm::FunctionAnalysisManager& analyses, AddressRange heap)
      : loop_(loop),
        function_(*loop.getHeader()->getParent()),
        heap_(heap),
        loops_(analyses.getResult<llvm::LoopAnalysis>(function_)),
        dominators_(analyses.getResult<llvm::DominatorTreeAnalysis>(function_)),
        evolution_(analyses.getResult<llvm::ScalarEvolutionAnalysis>(function_)),
        aliases_(analyses.getResult<llvm::AAManager>(function_)),
        ir_(function_) {}

  bool Run() {
    if (!loop_.isLoopSimplifyForm() || !FindGuard()) return false;
    for (llvm::BasicBlock* block : loop_.blocks()) {
      for (llvm::Instruction& each : *block) {
        if (each.mayWriteToMemory()) writes_.push_back(&each);
      }
    }
    ir_.SetInsertPoint(loop_.getLoopPreheader()->getTerminator());
    for (llvm::BasicBlock* block : BlocksOfEveryIteration()) {
      const bool is_own = loops_.getLoopFor(block) == &loop_;
      if (is_own) HoistInstructions(*block);
      if (block == loop_.getLoopLatch() || (is_own && HoistBranch(*block->getTerminator())))
        continue;
      // Before the loop is rotated, this may be the test that keeps it from running at all.
      if (!loop_.isRotatedForm()) break;
      is_certain_ = false;
    }
    evolution_.forgetLoop(&loop_);
    return true;
  }

 private:
  // A value that moves by `step` in each iteration, compared with one that does not.
  struct Range {
    const llvm::SCEVAddRecExpr* moving;
    Predicate predicate;
    llvm::Value* limit;
  };

  // Nothing that the interpreter would repeat may lie between the guard and the loop.
  bool FindGuard() {
    for (llvm::BasicBlock* block = loop_.getLoopPreheader();
         block && loops_.getLoopFor(block) == loop_.getParentLoop();
         block = block->getSinglePredecessor()) {
      for (llvm::Instruction& each : llvm::reverse(*block)) {
        if (IsCallOf(&each, Marker::kLoopGuard)) return TakeGuard(each);
        if (each.mayHaveSideEffects()) return false;
      }
    }
    return false;
  }

  bool TakeGuard(llvm::Instruction& guard) {
    auto* branch = llvm::dyn_cast<llvm::BranchInst>(guard.getParent()->getTerminator());
    if (!branch || !branch->isConditional() || branch->getCondition() != &guard) return false;
    guard_block_ = guard.getParent();
    exit_ = branch->getSuccessor(1);
    return true;
  }

  std::vector<llvm::BasicBlock*> BlocksOfEveryIteration() const {
    std::vector<llvm::BasicBlock*> blocks{loop_.getLoopLatch()};
    while (blocks.back() != loop_.getHeader()) {
      blocks.push_back(dominators_[blocks.back()]->getIDom()->getBlock());
    }
    std::ranges::reverse(blocks);
    return blocks;
  }

  void Require(llvm::Value* condition) {
    if (condition == ir_.getTrue()) return;
    llvm::BasicBlock* before = ir_.GetInsertBlock();
    llvm::BasicBlock* after =
        llvm::SplitBlock(before, before->getTerminator(), &dominators_, &loops_);
    before->getTerminator()->eraseFromParent();
    ir_.SetInsertPoint(before);
    ir_.BranchRarely(ir_.CreateNot(condition), exit_, after);
    for (llvm::PHINode& phi : exit_->phis()) {
      phi.addIncoming(phi.getIncomingValueForBlock(guard_block_), before);
    }
    ir_.SetInsertPoint(after->getTerminator());
  }

  void HoistInstructions(llvm::BasicBlock& block) {
    for (llvm::Instruction& each : llvm::make_early_inc_range(block)) {
      if (llvm::isa<llvm::PHINode>(each) || each.isTerminator() ||
          !loop_.hasLoopInvariantOperands(&each) || !PrepareToHoist(each)) {
        continue;
      }
      each.moveBefore(&*ir_.GetInsertPoint());
      if (!is_certain_) each.dropPoisonGeneratingMetadata();
      evolution_.forgetValue(&each);
      evolution_.forgetBlockAndLoopDispositions(&each);
    }
  }

  bool PrepareToHoist(llvm::Instruction& instruction) {
    auto* load = llvm::dyn_cast<llvm::LoadInst>(&instruction);
    if (!load) {
      return !instruction.mayReadOrWriteMemory() &&
             (is_certain_ || llvm::isSafeToSpeculativelyExecute(&instruction));
    }
    if (!load->isSimple() || IsOverwritten(*load)) return false;
    if (is_certain_) return true;
    // A branch that stays behind may be what makes this a reference of the right type. The value is
    // then never used, and it is enough that the address can be read.
    llvm::Value* base = load->getPointerOperand()->stripInBoundsConstantOffsets();
    llvm::Value* reference = llvm::isa<llvm::IntToPtrInst>(base) ? ReferenceBehind(base) : nullptr;
    if (!reference) return llvm::isa<llvm::Constant>(base) && heap_.Contains(AddressOf(*base));
    Require(ir_.CreateICmpULT(ir_.CreateSub(reference, ir_.getInt32(heap_.begin >> Ref::kShift)),
                              ir_.getInt32(heap_.size() >> Ref::kShift)));
    return true;
  }

  static const void* AddressOf(const llvm::Value& constant) {
    const auto* cast = llvm::dyn_cast<llvm::ConstantExpr>(&constant);
    const auto* bits = cast ? llvm::dyn_cast<llvm::ConstantInt>(cast->getOperand(0)) : nullptr;
    return reinterpret_cast<const void*>(bits ? bits->getZExtValue() : 0);
  }

  bool IsOverwritten(const llvm::LoadInst& load) const {
    if (load.hasMetadata(llvm::LLVMContext::MD_invariant_load)) return false;
    const llvm::MemoryLocation place = llvm::MemoryLocation::get(&load);
    return writes_.size() > kMostWrites ||
           llvm::any_of(writes_, [&](const llvm::Instruction* write) {
             return llvm::isModSet(aliases_.getModRefInfo(write, place));
           });
  }

  // True if the branch now always goes on in the loop.
  bool HoistBranch(llvm::Instruction& terminator) {
    auto* branch = llvm::dyn_cast<llvm::BranchInst>(&terminator);
    if (!branch || branch->isUnconditional()) return branch != nullptr;
    const bool stays_if = loop_.contains(branch->getSuccessor(0));
    uint64_t weights[2];
    if (loop_.contains(branch->getSuccessor(stays_if)) ||
        !llvm::extractBranchWeights(*branch, weights[0], weights[1]) ||
        weights[!stays_if] < kRareRatio * weights[stays_if]) {
      return false;
    }
    llvm::Value* condition = branch->getCondition();
    if (loop_.isLoopInvariant(condition)) {
      Require(stays_if ? condition : ir_.CreateNot(condition));
    } else if (!HoistRangeCheck(*branch)) {
      return false;
    }
    branch->setCondition(ir_.getInt1(stays_if));
    return true;
  }

  // What holds while the branch stays in the loop.
  std::optional<Range> RangeOf(const llvm::Instruction& terminator) {
    const auto* branch = llvm::dyn_cast<llvm::BranchInst>(&terminator);
    auto* test = branch && branch->isConditional()
                     ? llvm::dyn_cast<llvm::ICmpInst>(branch->getCondition())
                     : nullptr;
    if (!test || !test->getOperand(0)->getType()->isIntegerTy(32)) return std::nullopt;
    Predicate predicate = loop_.contains(branch->getSuccessor(0)) ? test->getPredicate()
                                                                  : test->getInversePredicate();
    const bool is_swapped = loop_.isLoopInvariant(test->getOperand(0));
    if (is_swapped) predicate = llvm::CmpInst::getSwappedPredicate(predicate);
    llvm::Value* limit = test->getOperand(!is_swapped);
    const auto* moving =
        llvm::dyn_cast<llvm::SCEVAddRecExpr>(evolution_.getSCEV(test->getOperand(is_swapped)));
    const llvm::SCEVExpander expander(evolution_, function_.getDataLayout(), "");
    if (!moving || moving->getLoop() != &loop_ || !moving->isAffine() ||
        !loop_.isLoopInvariant(limit) ||
        !llvm::all_of(moving->operands(), [&](const llvm::SCEV* part) {
          return expander.isSafeToExpandAt(part, &*ir_.GetInsertPoint());
        })) {
      return std::nullopt;
    }
    return Range{moving, predicate, limit};
  }

  // The arithmetic that follows is in 64 bits, where nothing overflows.
  llvm::Value* Widen(llvm::Value* value) { return ir_.CreateSExt(value, ir_.getInt64Ty()); }
  llvm::Value* Widen(const llvm::SCEV* value) {
    llvm::SCEVExpander expander(evolution_, function_.getDataLayout(), "", false);
    return Widen(expander.expandCodeFor(value, nullptr, &*ir_.GetInsertPoint()));
  }
  llvm::Value* FitsInt(llvm::Value* wide) {
    return ir_.CreateICmpEQ(wide, Widen(ir_.CreateTrunc(wide, ir_.getInt32Ty())));
  }

  bool HoistRangeCheck(const llvm::BranchInst& branch) {
    const std::optional<Range> range = loop_.isRotatedForm() ? RangeOf(branch) : std::nullopt;
    if (!range || llvm::CmpInst::isEquality(range->predicate) || !FindLastIteration()) return false;
    llvm::Value* first = Widen(range->moving->getStart());
    llvm::Value* last =
        ir_.CreateAdd(first, ir_.CreateMul(Widen(range->moving->getOperand(1)), last_iteration_));
    llvm::Value* limit = Widen(range->limit);
    Require(ir_.CreateICmp(range->predicate, first, limit));
    Require(ir_.CreateICmp(range->predicate, last, limit));
    if (range->predicate == Predicate::ICMP_ULT || range->predicate == Predicate::ICMP_ULE) {
      Require(ir_.CreateIsNotNeg(limit));
    } else {
      Require(FitsInt(last));
      if (llvm::CmpInst::isUnsigned(range->predicate))
        Require(ir_.CreateIsNotNeg(ir_.CreateOr(first, last)));
    }
    return true;
  }

  // From the test at the end of the loop. Other ways out only make it shorter.
  bool FindLastIteration() {
    if (last_iteration_) return true;
    const std::optional<Range> range = RangeOf(*loop_.getLoopLatch()->getTerminator());
    const auto* constant =
        range ? llvm::dyn_cast<llvm::SCEVConstant>(range->moving->getOperand(1)) : nullptr;
    if (!constant) return false;
    const int64_t step = constant->getAPInt().getSExtValue();
    const Predicate predicate = range->predicate;
    const bool is_unequal = predicate == Predicate::ICMP_NE;
    const bool rises = llvm::ICmpInst::isLT(predicate) || llvm::ICmpInst::isLE(predicate);
    if (predicate == Predicate::ICMP_EQ || (is_unequal ? std::abs(step) != 1 : rises != (step > 0)))
      return false;

    llvm::Value* first = Widen(range->moving->getStart());
    llvm::Value* limit = Widen(range->limit);
    llvm::Value* distance = step > 0 ? ir_.CreateSub(limit, first) : ir_.CreateSub(first, limit);
    if (is_unequal) Require(ir_.CreateIsNotNeg(distance));
    const int64_t rounding =
        std::abs(step) - (llvm::CmpInst::isNonStrictPredicate(predicate) ? 0 : 1);
    distance = ir_.CreateBinaryIntrinsic(
        llvm::Intrinsic::smax, ir_.CreateAdd(distance, ir_.getInt64(rounding)), ir_.getInt64(0));
    last_iteration_ = ir_.CreateUDiv(distance, ir_.getInt64(std::abs(step)));
    llvm::Value* last = ir_.CreateAdd(first, ir_.CreateMul(last_iteration_, ir_.getInt64(step)));
    if (llvm::CmpInst::isUnsigned(predicate))
      Require(ir_.CreateIsNotNeg(ir_.CreateOr({first, last, limit})));
    Require(FitsInt(ir_.CreateSub(first, ir_.getInt64(step))));
    Require(FitsInt(ir_.CreateAdd(last, ir_.getInt64(step))));
    MarkCounterAsExact(*range->moving);
    return true;
  }

  // The test may be of the counter before or after its step.
  void MarkCounterAsExact(const llvm::SCEVAddRecExpr& tested) {
    for (llvm::PHINode& phi : loop_.getHeader()->phis()) {
      auto* next =
          llvm::dyn_cast<llvm::BinaryOperator>(phi.getIncomingValueForBlock(loop_.getLoopLatch()));
      if (next && next->getOpcode() == llvm::Instruction::Add && next->getOperand(0) == &phi &&
          (evolution_.getSCEV(next) == &tested || evolution_.getSCEV(&phi) == &tested)) {
        next->setHasNoSignedWrap();
      }
    }
  }

  llvm::Loop& loop_;
  llvm::Function& function_;
  const AddressRange heap_;
  llvm::LoopInfo& loops_;
  llvm::DominatorTree& dominators_;
  llvm::ScalarEvolution& evolution_;
  llvm::AAResults& aliases_;
  IrBuilder ir_;
  llvm::BasicBlock* guard_block_ = nullptr;
  llvm::BasicBlock* exit_ = nullptr;
  std::vector<llvm::Instruction*> writes_;
  // The first iteration gets at least as far as the walk has.
  bool is_certain_ = true;
  // Counted from zero.
  llvm::Value* last_iteration_ = nullptr;
};

}  // namespace

bool HoistLoopChecks(llvm::Function& function, llvm::FunctionAnalysisManager& analyses,
                     AddressRange heap) {
  bool changed = false;
  const auto loops = analyses.getResult<llvm::LoopAnalysis>(function).getLoopsInPreorder();
  for (llvm::Loop* loop : llvm::reverse(loops)) changed |= LoopChecks(*loop, analyses, heap).Run();
  return changed;
}

bool DropLoopGuards(llvm::Function& function, llvm::FunctionAnalysisManager& /*analyses*/) {
  bool changed = false;
  for (llvm::Instruction& each : llvm::make_early_inc_range(llvm::instructions(function))) {
    if (!IsCallOf(&each, Marker::kLoopGuard)) continue;
    each.replaceAllUsesWith(llvm::ConstantInt::getTrue(function.getContext()));
    each.eraseFromParent();
    changed = true;
  }
  return changed;
}

}  // namespace morula::compiler
