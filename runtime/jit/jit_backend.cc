#include "runtime/jit/jit_backend.h"

#include "runtime/jit/helpers.h"
#include "runtime/jit/jit.h"

namespace morula {
namespace {

// More than the largest method that the compiler accepts can take.
constexpr size_t kSpareCodeBytes = size_t{32} << 20;
constexpr size_t kSpareSlots = size_t{1} << 17;

}  // namespace

JitCode::JitCode(JitBackend& backend, const CompileKey& key, LoadedCode loaded)
    : backend_(backend), key_(key), loaded_(std::move(loaded)) {
  code_ = loaded_.code;
  call_sites_ = loaded_.tables.call_sites;
  positions_ = loaded_.tables.positions;
  exit_values_ = loaded_.tables.exit_values;
}

MayThrow<uint32_t> JitCode::FillSlot(Thread* self, uint32_t slot) {
  return Fill(self, backend_.SlotAt(slot), backend_.SymbolAt(slot));
}

void JitCode::OnExit(Thread* self, const InlinePosition& position) {
  Jit::Of(self).OnExit(self, *this, position, exits_.fetch_add(1, std::memory_order_relaxed) + 1);
}

Result<std::unique_ptr<JitBackend>> JitBackend::Create(Runtime& runtime) {
  if (const Result<> helpers = InstallHelperTable(); !helpers) return Fail(helpers.error());
  CacheInterfaceTargets();
  Result<std::unique_ptr<CodeCache>> cache = CodeCache::Reserve();
  if (!cache) return Fail(cache.error());
  Result<std::unique_ptr<Compiler>> compiler = NewCompiler(runtime);
  if (!compiler) return Fail(compiler.error());
  return std::unique_ptr<JitBackend>(new JitBackend(*std::move(cache), *std::move(compiler)));
}

JitBackend::JitBackend(std::unique_ptr<CodeCache> cache, std::unique_ptr<Compiler> compiler)
    : cache_(std::move(cache)), compiler_(std::move(compiler)) {}

JitBackend::~JitBackend() = default;

Result<JitCode*> JitBackend::Compile(const CompileTask& task) {
  if (cache_->bytes_free() < kSpareCodeBytes ||
      cache_->slots().size() - slots_.size() < kSpareSlots) {
    return Fail("the code cache is full");
  }
  Result<LoadedCode> loaded = compiler_->CompileAndLoad(task, *this, *cache_);
  if (!loaded) return Fail(loaded.error());
  return &code_.emplace_back(*this, CompileKey{task.method, task.osr_pc}, *std::move(loaded));
}

Symbol JitBackend::SymbolAt(uint32_t slot) {
  const std::lock_guard lock(symbols_mutex_);
  return symbols_[slot];
}

uint32_t JitBackend::SlotOf(const Symbol& symbol) {
  const auto [entry, is_new] = slots_.try_emplace(symbol, slots_.size());
  if (is_new) {
    const std::lock_guard lock(symbols_mutex_);
    symbols_.push_back(symbol);
  }
  return entry->second;
}

}  // namespace morula
