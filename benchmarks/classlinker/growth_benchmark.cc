// Translating, verifying and loading ten times as much should cost ten times as much: for each
// step, items_per_second should not fall as the argument grows.
#include <benchmark/benchmark.h>

#include "classlinker/verifier/verify_dex.h"
#include "dexfmt/translator/translator.h"
#include "tests/classlinker/linker_world.h"
#include "tests/dexfmt/class_file_builder.h"

namespace morula {
namespace {

// Each step of the method has a loop, a branch and an allocation.
std::vector<uint8_t> MakeClass(const std::string& name, const std::string& super, int64_t steps) {
  ClassFileBuilder builder(name, super);
  const std::string step = "1a 990006 840003 8400ff 1a 9dfff5 1a bd" + builder.Type(name) + "4c";
  std::string code;
  for (int64_t i = 0; i < steps; ++i) code += step;
  return builder.Method("run", "(I)V", code + "b1").Bytes();
}

class Workload {
 public:
  Workload(int64_t classes, int64_t steps) {
    const auto name_of = [](int64_t i) {
      return "p" + std::to_string(i % 50) + "/C" + std::to_string(i);
    };
    for (int64_t i = 0; i < classes; ++i) {
      files_.push_back(MakeClass(name_of(i), i < 8 ? "java/lang/Object" : name_of(i / 8), steps));
      inputs_.push_back({name_of(i), files_.back()});
    }
  }

  std::vector<uint8_t> Translate() const { return TranslateClasses(inputs_, 1).dex_files.at(0); }

 private:
  std::vector<std::vector<uint8_t>> files_;
  std::vector<ClassFileInput> inputs_;
};

void Translate(benchmark::State& state) {
  const Workload workload(state.range(0), state.range(1));
  for ([[maybe_unused]] auto iteration : state) benchmark::DoNotOptimize(workload.Translate());
  state.SetItemsProcessed(state.iterations() * state.range(0) * state.range(1));
}

// The structure and the bytecode.
void Verify(benchmark::State& state) {
  const SharedBytes bytes(Workload(state.range(0), state.range(1)).Translate());
  for ([[maybe_unused]] auto iteration : state) {
    const VerdictTable verdicts = VerifyDex(DexFile::Open(bytes, "").value(), Dialect::kJvm);
    if (!verdicts.FindingsOf(ClassDefIndex(0)).empty()) state.SkipWithError("it does not verify");
  }
  state.SetItemsProcessed(state.iterations() * state.range(0) * state.range(1));
}

void Load(benchmark::State& state) {
  const SharedBytes bytes(Workload(state.range(0), state.range(1)).Translate());
  const IndexedDex dex = IndexedDex::InMemory(DexFile::Open(bytes, "").value());
  for ([[maybe_unused]] auto iteration : state) {
    LinkerWorld world;
    world.Add(world.boot(), dex);
    for (const ClassDef& def : dex.file.class_defs()) {
      const std::string_view descriptor = dex.file.Descriptor(def.type);
      if (world.linker().FindClass(LinkerWorld::Self(), descriptor, world.boot()).threw()) {
        state.SkipWithError("it does not load");
      }
    }
  }
  state.SetItemsProcessed(state.iterations() * state.range(0) * state.range(1));
}

// The longest method is nearly as long as a class file allows.
void Sizes(benchmark::internal::Benchmark* benchmark) {
  benchmark->ArgNames({"classes", "steps"})->Unit(benchmark::kMicrosecond);
  for (const int64_t classes : {100, 1000, 10000}) benchmark->Args({classes, 10});
  for (const int64_t steps : {30, 300, 3000}) benchmark->Args({1, steps});
}

BENCHMARK(Translate)->Apply(Sizes);
BENCHMARK(Verify)->Apply(Sizes);
BENCHMARK(Load)->Apply(Sizes);

}  // namespace
}  // namespace morula

BENCHMARK_MAIN();
