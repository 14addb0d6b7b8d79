// Turns a task into code that can run: the compile thread's half of the JIT.
#pragma once

#include <atomic>
#include <deque>
#include <map>
#include <memory>
#include <mutex>

#include "runtime/jit/code_cache.h"
#include "runtime/jit/compile_queue.h"
#include "runtime/jit/compiler.h"

namespace morula {

class JitBackend;

class JitCode final : public CodeUnit {
 public:
  JitCode(JitBackend& backend, const CompileKey& key, LoadedCode loaded);

  const CompileKey& key() const { return key_; }
  size_t size() const { return code_.size(); }

  Method* MethodOf(const InlinePosition& position) const override {
    return LowPtr<Method>::FromBits(position.method);
  }
  MayThrow<uint32_t> FillSlot(Thread* self, uint32_t slot) override;
  void OnExit(Thread* self, const InlinePosition& position) override;

 private:
  JitBackend& backend_;
  CompileKey key_;
  LoadedCode loaded_;
  std::atomic<uint32_t> exits_ = 0;
};

class JitBackend final : private SlotAssigner {
 public:
  // Loads LLVM, and maps the code cache and the helper table.
  static Result<std::unique_ptr<JitBackend>> Create(Runtime& runtime);
  ~JitBackend() override;

  // The code lasts as long as this does.
  Result<JitCode*> Compile(const CompileTask& task);

  // Any thread may call these.
  uint32_t& SlotAt(uint32_t slot) { return cache_->slots()[slot]; }
  Symbol SymbolAt(uint32_t slot);

 private:
  JitBackend(std::unique_ptr<CodeCache> cache, std::unique_ptr<Compiler> compiler);

  uint32_t SlotOf(const Symbol& symbol) override;
  uint32_t NumberOf(Method* method) override { return LowPtr(method).bits(); }

  std::unique_ptr<CodeCache> cache_;
  std::unique_ptr<Compiler> compiler_;
  std::deque<JitCode> code_;
  std::map<Symbol, uint32_t> slots_;
  std::mutex symbols_mutex_;
  std::vector<Symbol> symbols_;
};

}  // namespace morula
