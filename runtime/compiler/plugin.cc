// The compiler's library, as the runtime sees it: translate, optimise, generate, and link.
#include <llvm/IR/LLVMContext.h>
#include <llvm/IR/Module.h>

#include <array>

#include "runtime/compiler/code_generator.h"
#include "runtime/compiler/code_tables.h"
#include "runtime/compiler/optimizer.h"
#include "runtime/compiler/orc_loader.h"
#include "runtime/heap/heap.h"
#include "runtime/runtime.h"

namespace morula::compiler {
namespace {

class LlvmCompiler final : public Compiler {
 public:
  explicit LlvmCompiler(Runtime& runtime) : runtime_(runtime) {}

  Result<LoadedCode> CompileAndLoad(const CompileTask& task, SlotAssigner& slots,
                                    CodeCache& cache) override {
    const uint32_t number = loaded_count_++;
    Result<ObjectCode> object = Compile({&task, 1}, slots, number, /*may_skip=*/false);
    if (!object) return Fail(object.error());
    if (!loader_) loader_.emplace(cache);
    const Result<uintptr_t> address = loader_->Load(object->elf, NameOf(number));
    if (!address) return Fail(address.error());
    return LoadedCode{{*address, *address + object->functions[0].size}, std::move(object->tables)};
  }

  Result<ObjectCode> CompileToObject(std::span<const CompileTask> tasks,
                                     SlotAssigner& slots) override {
    if (tasks.empty()) return ObjectCode();
    return Compile(tasks, slots, 0, /*may_skip=*/true);
  }

 private:
  struct Backend {
    Backend(Tier tier, AddressRange heap) : generator(tier), optimizer(generator.machine(), heap) {}

    CodeGenerator generator;
    Optimizer optimizer;
  };

  static std::string NameOf(uint32_t number) {
    return kFunctionSymbolPrefix + std::to_string(number);
  }

  Backend& BackendFor(Tier tier) {
    std::optional<Backend>& backend = backends_[static_cast<size_t>(tier)];
    return backend ? *backend : backend.emplace(tier, runtime_.heap->range());
  }

  // A context keeps every constant that it has seen, so each object gets its own.
  Result<ObjectCode> Compile(std::span<const CompileTask> tasks, SlotAssigner& slots,
                             uint32_t first_number, bool may_skip) {
    Backend& backend = BackendFor(tasks.front().tier);
    llvm::LLVMContext context;
    context.setDiscardValueNames(true);
    llvm::Module module("", context);
    backend.generator.Prepare(module);
    Unit unit{module, slots};
    std::vector<std::vector<const Class*>> assumed(tasks.size());
    for (size_t i = 0; i < tasks.size(); ++i) {
      Result<Translation> translation =
          Translate(runtime_, tasks[i], NameOf(first_number + i), unit);
      if (!translation && may_skip) continue;
      if (!translation) return Fail(translation.error());
      backend.optimizer.Run(tasks[i], *translation, unit);
      assumed[i] = std::move(translation->assumed_classes);
    }
    Result<std::vector<uint8_t>> elf = backend.generator.Generate(module);
    if (!elf) return Fail(elf.error());

    ObjectCode object{.elf = *std::move(elf)};
    const ObjectContents contents = ReadObject(object.elf);
    object.tables = FinishCode(unit, contents, std::span(object.elf).subspan(contents.code_offset));
    for (const ObjectContents::Label& function : contents.functions) {
      const uint32_t i = function.index - first_number;
      object.functions.push_back(
          {tasks[i].method, function.offset, function.size, std::move(assumed[i])});
    }
    return object;
  }

  Runtime& runtime_;
  // By tier.
  std::array<std::optional<Backend>, 3> backends_;
  std::optional<OrcLoader> loader_;
  uint32_t loaded_count_ = 0;
};

}  // namespace
}  // namespace morula::compiler

morula::Compiler* MorulaNewCompiler(morula::Runtime* runtime) {
  return new morula::compiler::LlvmCompiler(*runtime);
}
