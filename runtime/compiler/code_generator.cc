#include "runtime/compiler/code_generator.h"

#include <llvm/Analysis/TargetLibraryInfo.h>
#include <llvm/CodeGen/MachineFunctionPass.h>
#include <llvm/CodeGen/MachineModuleInfo.h>
#include <llvm/CodeGen/Passes.h>
#include <llvm/CodeGen/TargetPassConfig.h>
#include <llvm/IR/LegacyPassManager.h>
#include <llvm/IR/Module.h>
#include <llvm/MC/TargetRegistry.h>
#include <llvm/Support/CommandLine.h>
#include <llvm/Support/TargetSelect.h>
#include <llvm/Target/TargetMachine.h>
#include <llvm/TargetParser/Host.h>
#include <llvm/TargetParser/SubtargetFeature.h>

#include <mutex>

#include "runtime/fatal.h"
#include "runtime/jit/object_file.h"

namespace morula::compiler {
namespace {

constexpr char kTriple[] = "x86_64-unknown-linux-gnu";

void InitializeLlvm() {
  llvm::InitializeNativeTarget();
  llvm::InitializeNativeTargetAsmPrinter();
  // For the empty assembly of Reference.reachabilityFence.
  llvm::InitializeNativeTargetAsmParser();
  constexpr const char* kOptions[] = {
      "morula",
      // It would walk arrays with pointers that the collector cannot trace back to them.
      "-disable-lsr",
      // These find nothing in our code, and take time.
      "-disable-mergeicmps",
      "-disable-constant-hoisting",
      "-disable-partial-libcall-inlining",
  };
  llvm::cl::ParseCommandLineOptions(std::size(kOptions), kOptions);
}

// The last pass before the code is written, so that no call is moved or copied afterwards.
class ReturnLabels final : public llvm::MachineFunctionPass {
 public:
  ReturnLabels() : MachineFunctionPass(id) {}

  void getAnalysisUsage(llvm::AnalysisUsage& usage) const override {
    usage.setPreservesAll();
    MachineFunctionPass::getAnalysisUsage(usage);
  }

  bool runOnMachineFunction(llvm::MachineFunction& function) override {
    for (llvm::MachineBasicBlock& block : function) {
      for (llvm::MachineInstr& each : block) {
        const llvm::DebugLoc& place = each.getDebugLoc();
        if (!each.isCall() || !place || place.getLine() == 0 ||
            each.getOpcode() == llvm::TargetOpcode::PATCHPOINT) {
          continue;
        }
        const std::string name = kReturnSymbolPrefix + std::to_string(place.getLine() - 1) + '.' +
                                 std::to_string(count_++);
        each.setPostInstrSymbol(function, function.getContext().getOrCreateSymbol(name));
      }
    }
    return false;
  }

 private:
  static inline char id = 0;
  uint32_t count_ = 0;
};

// The fast register allocator wants all the values of an exit in registers at once.
bool HasCrowdedExit(const llvm::Module& module) {
  constexpr unsigned kMostOperands = 4 + 10;
  const llvm::Function* patchpoint = module.getFunction("llvm.experimental.patchpoint.i64");
  return patchpoint && llvm::any_of(patchpoint->users(), [](const llvm::User* exit) {
           return llvm::cast<llvm::CallInst>(exit)->arg_size() > kMostOperands;
         });
}

}  // namespace

CodeGenerator::CodeGenerator(Tier tier) : tier_(tier) {
  static std::once_flag initialized;
  std::call_once(initialized, InitializeLlvm);
  std::string error;
  const llvm::Target* target = llvm::TargetRegistry::lookupTarget(kTriple, error);
  if (!target) Fatal(error);
  llvm::SubtargetFeatures features;
  for (const auto& feature : llvm::sys::getHostCPUFeatures()) {
    features.AddFeature(feature.first(), feature.second);
  }
  llvm::TargetOptions options;
  options.AllowFPOpFusion = llvm::FPOpFusion::Strict;
  const auto level = tier == Tier::kBaseline      ? llvm::CodeGenOptLevel::None
                     : tier == Tier::kAheadOfTime ? llvm::CodeGenOptLevel::Less
                                                  : llvm::CodeGenOptLevel::Default;
  machine_.reset(target->createTargetMachine(kTriple, "x86-64", features.getString(), options,
                                             llvm::Reloc::PIC_, llvm::CodeModel::Small, level));
}

CodeGenerator::~CodeGenerator() = default;

void CodeGenerator::Prepare(llvm::Module& module) const {
  module.setTargetTriple(kTriple);
  module.setDataLayout(machine_->createDataLayout());
}

// As TargetMachine::addPassesToEmitFile, with one pass of our own.
Result<std::vector<uint8_t>> CodeGenerator::Generate(llvm::Module& module) const {
  auto& machine = static_cast<llvm::LLVMTargetMachine&>(*machine_);
  if (tier_ == Tier::kBaseline) {
    machine.setOptLevel(HasCrowdedExit(module) ? llvm::CodeGenOptLevel::Less
                                               : llvm::CodeGenOptLevel::None);
  }
  llvm::SmallVector<char, 0> bytes;
  llvm::raw_svector_ostream stream(bytes);
  llvm::legacy::PassManager passes;
  auto* information = new llvm::MachineModuleInfoWrapperPass(&machine);
  llvm::TargetPassConfig* config = machine.createPassConfig(passes);
  config->setDisableVerify(true);
  // Our debug locations are only positions, and an exit saves every register.
  config->disablePass(&llvm::LiveDebugValuesID);
  config->disablePass(&llvm::StackMapLivenessID);
  passes.add(config);
  passes.add(information);
  if (config->addISelPasses()) return Fail("LLVM has no instruction selector for this processor");
  config->addMachinePasses();
  config->setInitialized();
  passes.add(new ReturnLabels);
  if (machine.addAsmPrinter(passes, stream, nullptr, llvm::CodeGenFileType::ObjectFile,
                            information->getMMI().getContext())) {
    return Fail("LLVM cannot write object files for this processor");
  }
  passes.add(llvm::createFreeMachineFunctionPass());
  passes.run(module);
  return std::vector<uint8_t>(bytes.begin(), bytes.end());
}

}  // namespace morula::compiler
