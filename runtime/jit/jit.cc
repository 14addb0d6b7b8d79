#include "runtime/jit/jit.h"

#include <alloca.h>
#include <fmt/core.h>

#include <algorithm>
#include <chrono>
#include <cstring>

#include "classlinker/class_linker.h"
#include "dexfmt/code_item.h"
#include "dexfmt/instruction.h"
#include "runtime/interpreter/interpreter.h"
#include "runtime/interpreter/method_body.h"
#include "runtime/jit/jit_backend.h"
#include "runtime/jit/perf_map.h"
#include "runtime/options/java_options.h"

namespace morula {
namespace {

// In calls.
constexpr uint32_t kDefaultThreshold = 5'000;
// Up to this threshold a thread waits for the code that it asks for, so that runs are repeatable.
constexpr uint32_t kBlockingThreshold = 100;
// How long a method that is known to be hot is interpreted, for its profile.
constexpr uint32_t kProfileCalls = 1'000;
// Fewer calls than this say too little about a method.
constexpr uint32_t kTypicalCalls = 100;
// How often a queued method reports, which is how the queue learns its heat.
constexpr int32_t kQueuedCountdown = 500 * Tiering::kCallCost;
constexpr uint32_t kReportHeat = 64;

// In microseconds, roughly: what a report stands for, and how much pays for loading LLVM.
constexpr uint32_t kInterpretedReportWork = 20;
constexpr uint32_t kOatReportWork = 400;
constexpr uint32_t kWorkBeforeCompiler = 20'000;

// A method is compiled again after this many exits, doubled for each time it has been.
constexpr uint32_t kMethodExitLimit = 32;
// Each exit from a loop's code leaves its native frame in place until the method returns, so the
// interpreter enters that code only so many times.
constexpr uint32_t kLoopExitLimit = 4;
constexpr uint32_t kOatExitLimit = 1'000;

Speculation SpeculationAfter(uint32_t compilations) {
  if (compilations < 3) return Speculation::kBold;
  if (compilations < 5) return Speculation::kWary;
  return compilations < 7 ? Speculation::kColdOnly : Speculation::kNone;
}

std::string NameOf(const CompileKey& key) {
  const std::string name = key.method->PrettyName();
  return key.osr_pc ? fmt::format("{} @{}", name, *key.osr_pc) : name;
}

// Flushed, because a process ends without flushing.
void Log(const std::string& line) {
  std::fputs(("[jit] " + line + "\n").c_str(), stderr);
  std::fflush(stderr);
}

bool IsJdkClass(const Class& klass) {
  const Object* loader = klass.loader->peer();
  return !loader || loader->klass->descriptor().ends_with("$PlatformClassLoader;");
}

bool HasEverReturned(const MethodBody& body) {
  const CodeItem& code = *body.method->code();
  for (uint32_t pc = 0; pc < code.insns_size; pc += InstructionSize(code.insns() + pc)) {
    if (InfoOf(OpcodeAt(code.insns() + pc)).IsReturn() && body.HasRun(pc)) return true;
  }
  return false;
}

thread_local uint32_t restart_pc;

// An OsrEntry that moves a running loop to the method's newest body.
uint64_t ContinueInNewBody(Thread* self, Method* method, const uint32_t* registers) {
  const size_t bytes = method->code()->registers_size * sizeof(uint32_t);
  auto* copy = static_cast<uint32_t*>(std::memcpy(alloca(bytes), registers, bytes));
  return ResumeInInterpreter(self, method, restart_pc, copy, 0);
}

}  // namespace

Jit::Jit(Runtime& runtime)
    : runtime_(runtime), queue_([this](const CompileKey& key) { Compile(key); }) {}

Jit::~Jit() = default;

void Jit::Pause() {
  paused_ = true;
  queue_.Stop();
}

void Jit::Unpause() {
  InheritPerfMap();
  paused_ = false;
}

bool Jit::IsAtWork(uint32_t reported_work) {
  if (paused_ || unavailable_) return false;
  return early_work_ >= kWorkBeforeCompiler || runtime_.options->jit_threshold ||
         (early_work_ += reported_work) >= kWorkBeforeCompiler;
}

uint32_t Jit::ThresholdOf(const Method& method) const {
  const JavaOptions& options = *runtime_.options;
  if (!options.jit_threshold ||
      (options.jit_threshold_for_app_only && IsJdkClass(*method.declaring_class))) {
    return kDefaultThreshold;
  }
  return std::min<uint32_t>(*options.jit_threshold, INT32_MAX / kCallCost);
}

int32_t Jit::FirstCountdown(const Method& method) {
  return static_cast<int32_t>(ThresholdOf(method)) * kCallCost;
}

bool Jit::BeginProfile(Thread* self, Method& method) {
  const MethodBody* body = MethodBody::Of(&method);
  if (!body || body->predecoded) body = RestartProfile(self, method);
  if (!body) return false;
  *body->countdown = static_cast<int32_t>(std::min(kProfileCalls, ThresholdOf(method))) * kCallCost;
  const std::lock_guard lock(mutex_);
  records_[{&method}].is_profiling = true;
  return true;
}

void Jit::OnHotMethod(Thread* self, Method& method, int32_t& countdown) {
  countdown = kQueuedCountdown;
  const CompileKey key{&method};
  const bool is_idle = !IsAtWork(kInterpretedReportWork);
  if (!is_idle && MethodBody::Of(&method)->predecoded && ThresholdOf(method) != 0) {
    BeginProfile(self, method);
    return;
  }
  {
    const std::lock_guard lock(mutex_);
    Record& record = records_[key];
    record.is_profiling = false;
    if (record.oat_entry && !record.code) method.set_entry(record.oat_entry);
    if (record.failed) countdown = INT32_MAX;
    if (is_idle || record.failed || !record.wants_code) return;
  }
  Request(self, key);
}

OsrEntry Jit::OnHotLoop(Thread* self, Method& method, uint32_t dex_pc, int32_t& countdown) {
  countdown = std::min(kQueuedCountdown, FirstCountdown(method));
  if (!IsAtWork(kInterpretedReportWork)) return nullptr;
  const MethodBody* body = MethodBody::Of(&method);
  if (body->predecoded || body->countdown != &countdown) {
    if (body->predecoded && !BeginProfile(self, method)) return nullptr;
    restart_pc = dex_pc;
    return ContinueInNewBody;
  }
  const CompileKey loop{&method, dex_pc};
  if (const std::optional<CompileKey> key = ChooseForLoop(loop, *body)) Request(self, *key);
  return EntryOf(loop);
}

// Many short runs of a loop need the method compiled, and one long run only the loop.
std::optional<CompileKey> Jit::ChooseForLoop(const CompileKey& loop, const MethodBody& body) {
  const CompileKey whole{loop.method};
  const std::lock_guard lock(mutex_);
  Record& method = records_[whole];
  Record& record = records_[loop];
  method.is_profiling = false;
  if (!method.code && !method.failed) {
    if (HasEverReturned(body)) {
      if (method.oat_entry) loop.method->set_entry(method.oat_entry);
      return whole;
    }
    if (record.code && ++method.reports > kLoopExitLimit) return whole;
  }
  // A call that began before the method's code was ready may be about to end.
  if (method.code && ++record.reports < 3) return std::nullopt;
  return record.wants_code && !record.failed ? std::optional(loop) : std::nullopt;
}

OsrEntry Jit::EntryOf(const CompileKey& loop) {
  const std::lock_guard lock(mutex_);
  const Record& record = records_[loop];
  return record.wants_code ? nullptr : reinterpret_cast<OsrEntry>(record.code->begin());
}

void Jit::OnHotOatCode(Thread* self, Method& method) {
  if (!IsAtWork(kOatReportWork)) return;
  const CompileKey key{&method};
  bool has_left_before = false;
  {
    const std::lock_guard lock(mutex_);
    Record& record = records_[key];
    if (record.code || record.failed || record.is_profiling) return;
    has_left_before = record.oat_entry != nullptr;
    if (!has_left_before) {
      record.oat_entry = method.entry();
      method.set_entry(InterpreterBridge);
    }
  }
  if (has_left_before) {
    Request(self, key);
  } else {
    BeginProfile(self, method);
  }
}

bool Jit::OnHotOatLoop(Thread* self, Method& method) {
  if (!IsAtWork(kOatReportWork)) return false;
  {
    // The loop has outlasted a report, or the compilation of its method.
    const std::lock_guard lock(mutex_);
    const Record& record = records_[{&method}];
    if (record.is_profiling || record.code) return true;
  }
  OnHotOatCode(self, method);
  return false;
}

void Jit::OnOatExit(Thread* self, Method& method) {
  {
    const std::lock_guard lock(mutex_);
    if (++records_[{&method}].reports % kOatExitLimit != 0) return;
  }
  OnHotOatCode(self, method);
}

void Jit::OnExit(Thread* self, const JitCode& code, const InlinePosition& position,
                 uint32_t exits) {
  const CompileKey& key = code.key();
  const CompileKey place{code.MethodOf(position), position.dex_pc};
  if (exits == 1 && runtime_.options->verbose_jit) {
    Log(fmt::format("exit from {} in {}", NameOf(key), NameOf(place)));
  }
  {
    const std::lock_guard lock(mutex_);
    exit_places_.insert({place, position.role});
    Record& record = records_[key];
    if (record.code != &code || record.failed) return;
    const uint32_t limit =
        key.osr_pc ? kLoopExitLimit : kMethodExitLimit << (record.compilations - 1);
    if (exits % limit != 0) return;
    record.wants_code = true;
  }
  // A loop asks for its own code, if it is still running.
  if (!key.osr_pc && !paused_) Request(self, key);
}

History::Usage Jit::UsageOf(Method& method) {
  const MethodBody* body = MethodBody::Of(&method);
  const uint32_t threshold = ThresholdOf(method);
  Usage usage;
  const auto calls_since = [&](uint32_t start) {
    const auto left = static_cast<uint32_t>(std::max(0, *body->countdown / kCallCost));
    return start - std::min(start, left);
  };
  uint32_t profiled = body ? calls_since(threshold) : 0;
  usage.calls = profiled;
  const std::lock_guard lock(mutex_);
  if (const auto found = records_.find({&method}); found != records_.end() && body) {
    const Record& record = found->second;
    usage.calls = std::max(threshold, kDefaultThreshold);
    usage.code_bytes = record.code ? record.code->size() : 0;
    profiled = record.is_profiling ? calls_since(std::min(kProfileCalls, threshold)) : threshold;
  }
  usage.has_profile = body && !body->predecoded && threshold != 0 && body->HasRun(0) &&
                      profiled >= std::min(kTypicalCalls, threshold);
  // An OAT method that has come here from the middle of a loop has never run its start.
  if (body && !body->predecoded && !body->HasRun(0)) usage.has_profile = profiled == threshold;
  return usage;
}

bool Jit::HasExitedAt(Method& method, uint32_t dex_pc, InlinePosition::Role role) {
  const std::lock_guard lock(mutex_);
  return exit_places_.contains({{&method, dex_pc}, role});
}

std::vector<Jit::Compilation> Jit::Compilations() {
  const std::lock_guard lock(mutex_);
  return log_;
}

void Jit::Request(Thread* self, const CompileKey& key) {
  if (!queue_.Add(key, kReportHeat)) {
    unavailable_ = true;
  } else if (ThresholdOf(*key.method) <= kBlockingThreshold) {
    const ScopedSafe safe(self);
    queue_.Await(key);
  }
}

CompileTask Jit::TaskFor(const CompileKey& key) {
  if (ThresholdOf(*key.method) == 0)
    return {key.method, Tier::kBaseline, Speculation::kNone, key.osr_pc};
  const std::lock_guard lock(mutex_);
  return {key.method, Tier::kOptimized, SpeculationAfter(records_[key].compilations), key.osr_pc,
          this};
}

Result<JitCode*> Jit::RunBackend(const CompileTask& task) {
  if (unavailable_) return Fail("there is no compiler");
  if (!backend_) {
    Result<std::unique_ptr<JitBackend>> backend = JitBackend::Create(runtime_);
    if (!backend) {
      unavailable_ = true;
      fmt::print(stderr, "morula: warning: {}; hot code will be interpreted\n",
                 backend.error().message);
      return Fail(backend.error());
    }
    backend_ = *std::move(backend);
  }
  return backend_->Compile(task);
}

void Jit::Compile(const CompileKey& key) {
  const auto start = std::chrono::steady_clock::now();
  const Result<JitCode*> code = RunBackend(TaskFor(key));
  const std::chrono::nanoseconds duration = std::chrono::steady_clock::now() - start;
  if (runtime_.options->verbose_jit) {
    const std::chrono::duration<double, std::milli> time = duration;
    Log(code ? fmt::format("compiled {}: {} bytes in {:.1f} ms", NameOf(key), (*code)->size(),
                           time.count())
             : fmt::format("cannot compile {}: {}", NameOf(key), code.error().message));
  }
  if (code) {
    code_map_.jit_methods.Add(*code);
    if (WantsPerfMap()) AddToPerfMap((*code)->begin(), (*code)->size(), NameOf(key));
  }
  const std::lock_guard lock(mutex_);
  Record& record = records_[key];
  record.failed = !code;
  if (!code) return;
  log_.push_back({key, start, duration, (*code)->size()});
  record.code = *code;
  record.wants_code = false;
  ++record.compilations;
  if (!key.osr_pc) key.method->set_entry(reinterpret_cast<EntryPoint>(record.code->begin()));
}

}  // namespace morula
