#include "runtime/compiler/translate.h"

#include <llvm/IR/DIBuilder.h>
#include <llvm/IR/Module.h>
#include <llvm/Transforms/Utils/Local.h>

#include "dexfmt/dex_file.h"
#include "runtime/compiler/activation.h"

namespace morula::compiler {
namespace {

// In code units. LLVM's time grows faster than a function's size.
constexpr uint32_t kLargestMethod = 20'000;

// Positions travel as line numbers, which need a scope. No debug information is written.
void AddScope(llvm::Function& function) {
  llvm::DIBuilder builder(*function.getParent());
  llvm::DIFile* file = builder.createFile("positions", "");
  builder.createCompileUnit(llvm::dwarf::DW_LANG_Java, file, "", true, "", 0, "",
                            llvm::DICompileUnit::NoDebug);
  function.setSubprogram(
      builder.createFunction(file, function.getName(), "", file, 0,
                             builder.createSubroutineType(builder.getOrCreateTypeArray({})), 0,
                             llvm::DINode::FlagZero, llvm::DISubprogram::SPFlagDefinition));
  builder.finalize();
}

// An EntryPoint and an OsrEntry have the same type.
llvm::Function& NewFunction(llvm::Module& module, const std::string& name, Tier tier) {
  llvm::Type* pointer = llvm::PointerType::get(module.getContext(), 0);
  auto* type = llvm::FunctionType::get(llvm::Type::getInt64Ty(module.getContext()),
                                       {pointer, pointer, pointer}, false);
  llvm::Function& function =
      *llvm::Function::Create(type, llvm::Function::ExternalLinkage, name, module);
  function.setDoesNotThrow();
  function.addFnAttr(llvm::Attribute::NoRedZone);
  // A load through a constant null lies behind a check that LLVM must not reason away.
  function.addFnAttr(llvm::Attribute::NullPointerIsValid);
  function.addFnAttr("frame-pointer", "all");
  function.addFnAttr("no-builtins");
  function.addFnAttr("tune-cpu", "generic");
  function.addFnAttr("prefer-vector-width", "256");
  function.addFnAttr("min-legal-vector-width", "0");
  if (tier == Tier::kAheadOfTime) {
    function.addFnAttr(llvm::Attribute::OptimizeForSize);
    // The profiler replaces a method's first word in one store.
    function.setAlignment(llvm::Align(sizeof(uint64_t)));
  }
  AddScope(function);
  return function;
}

llvm::Value* LoadWord(IrBuilder& ir, uint32_t word, llvm::Type* type) {
  llvm::Value* address =
      ir.CreateConstInBoundsGEP1_64(ir.getInt32Ty(), ir.function().getArg(2), word);
  return ir.CreateAlignedLoad(type, address, llvm::Align(sizeof(uint32_t)));
}

Registers LoadArguments(FunctionState& state) {
  const Method& method = *state.task.method;
  Registers arguments;
  const auto add = [&](JavaType type) {
    arguments.push_back({LoadWord(state.ir, arguments.size(), state.ir.TypeOf(type))});
    if (IsWide(type)) arguments.emplace_back();
  };
  if (!method.IsStatic()) add(JavaType::kReference);
  for (const char type : method.shorty().substr(1)) add(JavaTypeOf(type));
  return arguments;
}

}  // namespace

Result<Translation> Translate(Runtime& runtime, const CompileTask& task, const std::string& name,
                              Unit& unit) {
  const CodeItem* code = task.method->code();
  if (!code || (task.method->access_flags & kAccReplaced)) return Fail("it has no code");
  if (code->insns_size > kLargestMethod || !Liveness::IsAffordable(*code)) {
    return Fail("it is too large");
  }
  llvm::Function& function = NewFunction(unit.module, name, task.tier);
  FunctionState state(runtime, task, unit, function);
  state.Assume(task.method->declaring_class);
  Activation root(state, *task.method, nullptr);
  const auto load = [&](uint32_t reg, llvm::Type* type) { return LoadWord(state.ir, reg, type); };
  const JavaValue result = task.osr_pc ? root.RunFromLoop(load) : root.Run(LoadArguments(state));
  if (state.ir.IsReachable()) state.Return(result.ir);
  llvm::removeUnreachableBlocks(function);
  return Translation{&function,
                     unit.AddPosition({task.method, task.osr_pc.value_or(0),
                                       InlinePosition::Role::kCall, InlinePosition::kNoCaller}),
                     {state.assumed_classes.begin(), state.assumed_classes.end()}};
}

}  // namespace morula::compiler
