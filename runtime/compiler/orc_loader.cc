#include "runtime/compiler/orc_loader.h"

#include <llvm/ExecutionEngine/Orc/Core.h>
#include <llvm/ExecutionEngine/Orc/RTDyldObjectLinkingLayer.h>

#include "runtime/jit/compiler.h"

namespace morula::compiler {
namespace {

class CodeCacheMemory final : public llvm::RuntimeDyld::MemoryManager {
 public:
  explicit CodeCacheMemory(CodeCache& cache) : cache_(cache) {}

  uint8_t* allocateCodeSection(uintptr_t size, unsigned alignment, unsigned /*id*/,
                               llvm::StringRef /*name*/) override {
    return cache_.Allocate(size, alignment);
  }

  // The stack maps have been read already.
  uint8_t* allocateDataSection(uintptr_t size, unsigned alignment, unsigned /*id*/,
                               llvm::StringRef name, bool /*read_only*/) override {
    if (name != ".llvm_stackmaps") return cache_.Allocate(size, alignment);
    discarded_.resize(size);
    return discarded_.data();
  }

  // Exceptions do not unwind native frames.
  void registerEHFrames(uint8_t* /*address*/, uint64_t /*loaded*/, size_t /*size*/) override {}
  void deregisterEHFrames() override {}

  bool finalizeMemory(std::string* /*error*/) override {
    std::vector<uint8_t>().swap(discarded_);
    return false;
  }

 private:
  CodeCache& cache_;
  std::vector<uint8_t> discarded_;
};

}  // namespace

struct OrcLoader::Session {
  explicit Session(CodeCache& cache)
      : execution(std::make_unique<llvm::orc::UnsupportedExecutorProcessControl>()),
        linker(execution, [&cache] { return std::make_unique<CodeCacheMemory>(cache); }),
        library(execution.createBareJITDylib("morula")) {
    const llvm::orc::ExecutorSymbolDef slots(llvm::orc::ExecutorAddr::fromPtr(cache.slots().data()),
                                             llvm::JITSymbolFlags::Exported);
    llvm::cantFail(library.define(
        llvm::orc::absoluteSymbols({{execution.intern(SlotAssigner::kSlotsName), slots}})));
    // A failed look-up says so itself.
    execution.setErrorReporter(llvm::consumeError);
  }
  ~Session() { llvm::consumeError(execution.endSession()); }

  llvm::orc::ExecutionSession execution;
  llvm::orc::RTDyldObjectLinkingLayer linker;
  llvm::orc::JITDylib& library;
};

OrcLoader::OrcLoader(CodeCache& cache) : session_(std::make_unique<Session>(cache)) {}

OrcLoader::~OrcLoader() = default;

Result<uintptr_t> OrcLoader::Load(std::span<const uint8_t> elf, const std::string& function) {
  auto object =
      llvm::MemoryBuffer::getMemBufferCopy({reinterpret_cast<const char*>(elf.data()), elf.size()});
  if (llvm::Error error = session_->linker.add(session_->library, std::move(object))) {
    return Fail(toString(std::move(error)));
  }
  llvm::Expected<llvm::orc::ExecutorSymbolDef> symbol =
      session_->execution.lookup({&session_->library}, function);
  if (!symbol) return Fail(toString(symbol.takeError()));
  return symbol->getAddress().getValue();
}

}  // namespace morula::compiler
