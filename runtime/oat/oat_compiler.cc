#include "runtime/oat/oat_compiler.h"

#include <atomic>
#include <thread>

#include "classlinker/class_linker.h"
#include "dexfmt/code_item.h"
#include "dexfmt/host_limits.h"
#include "runtime/jdk/boot.h"
#include "runtime/jdk/jdk.h"
#include "runtime/jit/jit.h"
#include "runtime/oat/oat_files.h"
#include "runtime/oat/oat_keys.h"
#include "runtime/oat/oat_linker.h"
#include "runtime/oat/oat_selection.h"

namespace morula {
namespace {

// In code units: enough to spread LLVM's cost for each module, and few enough to share out evenly.
constexpr size_t kBatchSize = 3000;

std::vector<OatBatch> SplitIntoBatches(std::span<Method* const> methods) {
  std::vector<OatBatch> batches;
  size_t size = kBatchSize;
  for (Method* method : methods) {
    if (size >= kBatchSize) {
      batches.emplace_back();
      size = 0;
    }
    batches.back().tasks.push_back({method, Tier::kAheadOfTime, Speculation::kColdOnly});
    size += method->code()->insns_size;
  }
  return batches;
}

Result<> CompileBatches(Runtime& runtime, const OatRequest& request, size_t method_count,
                        std::span<OatBatch> batches, SlotAssigner& slots) {
  std::vector<std::unique_ptr<Compiler>> compilers;
  while (compilers.size() <
         std::min<size_t>(request.jobs ? request.jobs : AvailableProcessors(), batches.size())) {
    Result<std::unique_ptr<Compiler>> compiler = NewCompiler(runtime);
    if (!compiler) return Fail(compiler.error());
    compilers.push_back(std::move(*compiler));
  }
  std::atomic<size_t> next = 0;
  std::mutex progress_mutex;
  size_t done = 0;
  const auto work = [&](Compiler* compiler) {
    for (size_t i = next++; i < batches.size(); i = next++) {
      batches[i].object = compiler->CompileToObject(batches[i].tasks, slots);
      const std::scoped_lock lock(progress_mutex);
      done += batches[i].tasks.size();
      if (request.progress) request.progress(done, method_count);
    }
  };
  std::vector<std::jthread> workers;
  workers.reserve(compilers.size());
  for (const auto& compiler : compilers) workers.emplace_back(work, compiler.get());
  return {};
}

// Code may assume the shape of any class that was loaded when it was compiled.
void AddOutsideClasses(const ClassLoader& loader, OatLinker& linker) {
  for (const Class* klass : loader.DefinedClasses()) {
    if (klass->indexed_dex && !klass->IsHidden() && JdkModuleOf(*klass).empty()) {
      linker.AddClass(*klass);
    }
  }
}

Result<OatReport> StoreOat(const Runtime& runtime, uint64_t key, const std::string& label,
                           const OatContents& contents) {
  const Result<std::vector<uint8_t>> bytes = contents.Encode();
  if (!bytes) return Fail(bytes.error());
  const CacheStore& cache = *runtime.jdk->store.cache;
  const Result<> stored = cache.Store(kOatCacheKind, key, *bytes, label);
  if (!stored) return Fail(stored.error());
  return OatReport{.path = cache.PathOf(kOatCacheKind, key),
                   .methods = contents.entries.size(),
                   .bytes = bytes->size()};
}

Result<OatReport> CompileInBootedVm(Thread* self, const OatRequest& request) {
  Runtime& runtime = *self->runtime;
  const bool is_module = !request.module.empty();
  const uint64_t platform_key = OatPlatformKey(runtime);
  const uint64_t cache_key = is_module ? ModuleOatCacheKey(platform_key, request.module)
                                       : ClassPathOatCacheKey(runtime, platform_key);
  const uint64_t class_path_key = is_module ? 0 : IdentifyClassPath(self).key;
  const Result<OatSelection> selection = SelectForOat(self, request);
  if (!selection) return Fail(selection.error());

  const ScopedSafe safe(self);
  OatLinker linker(runtime);
  AddOutsideClasses(*runtime.jdk->loaders.app(), linker);
  std::vector<OatBatch> batches = SplitIntoBatches(selection->methods);
  const Result<> compiled =
      CompileBatches(runtime, request, selection->methods.size(), batches, linker);
  Result<OatContents> contents = compiled ? linker.Link(batches) : Fail(compiled.error());
  if (!contents) return Fail(contents.error());
  contents->header.platform_key = platform_key;
  contents->header.class_path_key = class_path_key;
  contents->header.filter = request.filter;

  const std::string label = is_module                            ? "jrt:/" + request.module
                            : request.options.class_path.empty() ? request.options.target
                                                                 : request.options.class_path;
  Result<OatReport> report = StoreOat(runtime, cache_key, label, *contents);
  if (!report) return report;
  report->classes = selection->classes.size();
  report->skipped_classes = selection->skipped_classes;
  return report;
}

}  // namespace

Result<OatReport> CompileOat(const OatRequest& request) {
  if (!AllowsOat(request.options)) {
    return Fail("there are no OAT files for a JDK whose classes are patched or added to");
  }
  JavaOptions options = request.options;
  options.verify = true;
  options.jit_threshold.reset();
  options.interpret_only = options.verbose_class = false;
  options.oat = request.module.empty() ? JavaOptions::Oat::kJdkOnly : JavaOptions::Oat::kOff;
  if (!request.module.empty())
    options.properties.emplace_back("jdk.module.addmods.0", request.module);
  // Such a loader is the program's own code.
  std::erase_if(options.properties, [](const auto& property) {
    return property.first == "java.system.class.loader" ||
           property.first == "java.security.manager";
  });

  Result<OatReport> report;
  const Result<> booted =
      Boot(options, {.before_first_class = [](Thread* self) { Jit::Of(self).Pause(); }},
           [&](Thread* self) { report = CompileInBootedVm(self, request); });
  return booted ? report : Fail(booted.error());
}

}  // namespace morula
