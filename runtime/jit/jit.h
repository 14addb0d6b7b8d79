// Decides what is compiled and when, and installs the result.
//
//   OAT code ──hot──► interpreter, for a profile ──hot──► queue ──► optimised code
//                          ▲                                             │
//                          └───────── exits, until they are hot ◄────────┘
//
// Compiled code leaves for the interpreter wherever it meets something that its profile did not
// show. That completes the profile, and frequent exits get the method compiled again, each time
// with less speculation and at last with none. No code is ever invalid, so none is torn down.
#pragma once

#include <atomic>
#include <chrono>
#include <map>
#include <memory>
#include <mutex>
#include <set>

#include "runtime/jit/code_map.h"
#include "runtime/jit/compile_queue.h"
#include "runtime/jit/compiler.h"
#include "runtime/runtime.h"
#include "runtime/tiering.h"

namespace morula {

class JitBackend;
class JitCode;
struct MethodBody;

class Jit final : public Tiering, public History {
 public:
  // It starts no thread and maps nothing until a method is hot.
  explicit Jit(Runtime& runtime);
  ~Jit() override;

  static Jit& Of(const Thread* self) { return *static_cast<Jit*>(self->runtime->tiering); }

  CodeMap& code_map() { return code_map_; }

  struct Compilation {
    CompileKey key;
    std::chrono::steady_clock::time_point start;
    std::chrono::nanoseconds duration;
    size_t code_bytes;
  };
  // Those that have finished, oldest first.
  std::vector<Compilation> Compilations();

  // For a zygote: ends the compile thread, if there is one, and compiles nothing until Unpause.
  void Pause();
  void Unpause();

  int32_t FirstCountdown(const Method& method) override;
  void OnHotMethod(Thread* self, Method& method, int32_t& countdown) override;
  OsrEntry OnHotLoop(Thread* self, Method& method, uint32_t dex_pc, int32_t& countdown) override;
  size_t FramesAt(uintptr_t return_address,
                  std::span<CodePosition, kMaxInlineDepth> frames) const override {
    return code_map_.FramesAt(return_address, frames);
  }

  Usage UsageOf(Method& method) override;
  bool HasExitedAt(Method& method, uint32_t dex_pc, InlinePosition::Role role) override;

  void OnHotOatCode(Thread* self, Method& method);
  // True if the loop should go on in the interpreter.
  bool OnHotOatLoop(Thread* self, Method& method);
  void OnOatExit(Thread* self, Method& method);
  // `exits` counts those of this code so far.
  void OnExit(Thread* self, const JitCode& code, const InlinePosition& position, uint32_t exits);

 private:
  // What is known of a method, or of one of its loops.
  struct Record {
    JitCode* code = nullptr;
    uint32_t compilations = 0;
    // How often the interpreter has reported it, or its OAT code has exited.
    uint32_t reports = 0;
    // Its newest code is missing or exits too often.
    bool wants_code = true;
    bool failed = false;
    // It was hot before it had a profile, and is being interpreted for one.
    bool is_profiling = false;
    // The OAT code that it has left meanwhile.
    EntryPoint oat_entry = nullptr;
  };

  // False while it is paused, or until enough has been reported to be worth loading LLVM for.
  bool IsAtWork(uint32_t reported_work);
  // The number of calls that make it hot.
  uint32_t ThresholdOf(const Method& method) const;
  bool BeginProfile(Thread* self, Method& method);
  // What the interpreter's report of a loop calls for: compiling the loop, the method or neither.
  std::optional<CompileKey> ChooseForLoop(const CompileKey& loop, const MethodBody& body);
  OsrEntry EntryOf(const CompileKey& loop);
  void Request(Thread* self, const CompileKey& key);
  CompileTask TaskFor(const CompileKey& key);
  // On the compile thread.
  void Compile(const CompileKey& key);
  Result<JitCode*> RunBackend(const CompileTask& task);

  Runtime& runtime_;
  CodeMap code_map_;
  std::unique_ptr<JitBackend> backend_;
  std::atomic<bool> paused_ = false;
  // There is no compiler, or no thread for it.
  std::atomic<bool> unavailable_ = false;
  std::atomic<uint32_t> early_work_ = 0;
  // Never held across a safepoint.
  std::mutex mutex_;
  std::map<CompileKey, Record> records_;
  std::set<std::pair<CompileKey, InlinePosition::Role>> exit_places_;
  std::vector<Compilation> log_;
  CompileQueue queue_;
};

}  // namespace morula
