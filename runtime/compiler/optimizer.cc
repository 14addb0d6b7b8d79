#include "runtime/compiler/optimizer.h"

#include <llvm/Analysis/CFG.h>
#include <llvm/Analysis/TargetLibraryInfo.h>
#include <llvm/IR/Verifier.h>
#include <llvm/Passes/PassBuilder.h>
#include <llvm/Target/TargetMachine.h>

#include <cstdlib>
#include <functional>

#include "runtime/compiler/passes.h"
#include "runtime/fatal.h"

namespace morula::compiler {
namespace {

// The translator has inlined and has built SSA, so these are much shorter than LLVM's own.
constexpr char kAheadOfTimePipeline[] = "share-slots,early-cse,simplifycfg,dce";

constexpr char kScalarPipeline[] =
    "share-slots,simplifycfg,early-cse<memssa>,remove-allocations,instcombine<no-verify-fixpoint>,"
    "jump-threading,correlated-propagation,simplifycfg,remove-allocations,early-cse<memssa>";

constexpr char kLoopPipeline[] =
    "loop-simplify,hoist-checks,loop(loop-simplifycfg,loop-rotate),hoist-checks,drop-guards,"
    "simplifycfg,loop-mssa(licm<allowspeculation>),gvn,instcombine<no-verify-fixpoint>,"
    "loop(indvars,loop-deletion),simplifycfg,loop-simplify,loop-vectorize";

constexpr char kFinalPipeline[] = "drop-guards,dse,instcombine<no-verify-fixpoint>,simplifycfg";

using PassFunction = std::function<bool(llvm::Function&, llvm::FunctionAnalysisManager&)>;

struct JavaPass : llvm::PassInfoMixin<JavaPass> {
  // NOLINTNEXTLINE(readability-identifier-naming): the name that LLVM calls.
  llvm::PreservedAnalyses run(llvm::Function& function, llvm::FunctionAnalysisManager& analyses) {
    return pass(function, analyses) ? llvm::PreservedAnalyses::none()
                                    : llvm::PreservedAnalyses::all();
  }

  PassFunction pass;
};

bool HasLoop(const llvm::Function& function) {
  llvm::SmallVector<std::pair<const llvm::BasicBlock*, const llvm::BasicBlock*>> edges;
  llvm::FindFunctionBackedges(function, edges);
  return !edges.empty();
}

// MORULA_JIT_DUMP=TEXT checks all IR, and prints that of each method whose name contains the text.
void Inspect(const CompileTask& task, const llvm::Function& function, const char* stage) {
  static const char* const wanted = std::getenv("MORULA_JIT_DUMP");
  if (!wanted) return;
  const std::string name = task.method->PrettyName();
  const bool is_broken = llvm::verifyFunction(function, &llvm::errs());
  if (is_broken || name.find(wanted) != std::string::npos) {
    llvm::errs() << "; " << name << ", " << stage << "\n" << function;
  }
  if (is_broken) Fatal("the compiler made invalid IR for " + name);
}

}  // namespace

struct Optimizer::Passes {
  Passes(llvm::TargetMachine& machine, AddressRange heap) : builder(&machine) {
    // Compiled code can call nothing of the C library.
    llvm::TargetLibraryInfoImpl library(machine.getTargetTriple());
    library.disableAllFunctions();
    functions.registerPass([&] { return llvm::TargetLibraryAnalysis(library); });
    builder.registerModuleAnalyses(modules);
    builder.registerFunctionAnalyses(functions);
    builder.registerLoopAnalyses(loops);
    builder.crossRegisterProxies(loops, functions, call_graphs, modules);
    Define("share-slots", ShareSlots);
    Define("remove-allocations", RemoveAllocations);
    Define("drop-guards", DropLoopGuards);
    Define("hoist-checks", [heap](auto& function, auto& analyses) {
      return HoistLoopChecks(function, analyses, heap);
    });
    Parse(ahead_of_time, kAheadOfTimePipeline);
    Parse(scalar, kScalarPipeline);
    Parse(loop, kLoopPipeline);
    Parse(final, kFinalPipeline);
  }

  void Define(llvm::StringRef name, PassFunction pass) {
    builder.registerPipelineParsingCallback(
        [name, pass = std::move(pass)](llvm::StringRef asked, llvm::FunctionPassManager& manager,
                                       auto) {
          if (asked == name) manager.addPass(JavaPass{.pass = pass});
          return asked == name;
        });
  }

  void Parse(llvm::FunctionPassManager& manager, const char* text) {
    if (llvm::Error error = builder.parsePassPipeline(manager, text))
      Fatal(toString(std::move(error)));
  }

  llvm::PassBuilder builder;
  llvm::LoopAnalysisManager loops;
  llvm::FunctionAnalysisManager functions;
  llvm::CGSCCAnalysisManager call_graphs;
  llvm::ModuleAnalysisManager modules;
  llvm::FunctionPassManager ahead_of_time;
  llvm::FunctionPassManager scalar;
  llvm::FunctionPassManager loop;
  llvm::FunctionPassManager final;
};

Optimizer::Optimizer(llvm::TargetMachine& machine, AddressRange heap)
    : passes_(std::make_unique<Passes>(machine, heap)) {}

Optimizer::~Optimizer() = default;

void Optimizer::Run(const CompileTask& task, const Translation& translation, Unit& unit) {
  llvm::Function& function = *translation.function;
  llvm::FunctionAnalysisManager& analyses = passes_->functions;
  const bool is_ahead_of_time = task.tier == Tier::kAheadOfTime;
  const bool is_optimized = task.tier == Tier::kOptimized;
  Inspect(task, function, "translated");
  if (is_ahead_of_time) passes_->ahead_of_time.run(function, analyses);
  if (is_optimized) {
    passes_->scalar.run(function, analyses);
    if (HasLoop(function)) passes_->loop.run(function, analyses);
    passes_->final.run(function, analyses);
    AnchorDerivedPointers(function);
  }
  Inspect(task, function, "optimised");
  // The counters of loops in OAT code bring them to a safepoint.
  if (!is_ahead_of_time)
    AddLoopPolls(function, is_optimized ? &analyses : nullptr, translation.entry_position);
  passes_->loops.clear();
  analyses.clear();
  if (!task.osr_pc) AddPrologue(function, unit, translation.entry_position, task);
  Lower(function, unit);
  Inspect(task, function, "lowered");
}

}  // namespace morula::compiler
