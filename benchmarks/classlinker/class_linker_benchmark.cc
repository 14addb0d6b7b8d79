// What it costs to find a loaded class, and to define and link a new one.
#include <benchmark/benchmark.h>

#include "dexfmt/hash.h"
#include "tests/classlinker/linker_world.h"

namespace morula {
namespace {

// Each class overrides most of its superclass's ten methods and implements an interface.
std::vector<ClassSpec> MakeClasses(size_t count) {
  std::vector<ClassSpec> classes = {
      {.name = "Lcom/example/Api;",
       .flags = kInterfaceFlags,
       .methods = {{"method0", "(I)V", kAbstractFlags}, {"fallback", "()V"}}}};
  for (size_t i = 1; i < count; ++i) {
    ClassSpec spec{
        .name = "Lcom/example/part" + std::to_string(i % 50) + "/Type" + std::to_string(i) + ";",
        .interfaces = {classes[0].name},
        .fields = {{"name", "Ljava/lang/String;"}, {"size", "I"}, {"stamp", "J"}}};
    if (i >= 8) spec.super = classes[i / 8].name;
    for (size_t method = 0; method < 10; ++method) {
      spec.methods.push_back({"method" + std::to_string((i + method) % 12), "(I)V"});
    }
    classes.push_back(std::move(spec));
  }
  return classes;
}

void FindAll(LinkerWorld& world, const std::vector<ClassSpec>& classes) {
  for (const ClassSpec& spec : classes) {
    benchmark::DoNotOptimize(
        world.linker().FindClass(LinkerWorld::Self(), spec.name, world.boot()).value());
  }
}

void DefineAndLinkClass(benchmark::State& state) {
  const std::vector<ClassSpec> classes = MakeClasses(state.range(0));
  const IndexedDex dex = BuildDex(classes);
  for ([[maybe_unused]] auto iteration : state) {
    state.PauseTiming();
    auto world = std::make_unique<LinkerWorld>();
    world->Add(world->boot(), dex);
    state.ResumeTiming();
    FindAll(*world, classes);
    state.PauseTiming();
    world.reset();
    state.ResumeTiming();
  }
  state.SetItemsProcessed(state.iterations() * state.range(0));
}
BENCHMARK(DefineAndLinkClass)->Arg(500)->Arg(5000);

// With the descriptor's hash, as FindClass pays for both.
void ClassTableLookup(benchmark::State& state) {
  static const std::vector<ClassSpec> classes = MakeClasses(4096);
  static LinkerWorld* const world = [] {
    auto* loaded = new LinkerWorld;
    loaded->Add(loaded->boot(), BuildDex(classes));
    FindAll(*loaded, classes);
    return loaded;
  }();
  size_t next = 0;
  for ([[maybe_unused]] auto iteration : state) {
    const std::string& name = classes[next++ % 4096].name;
    benchmark::DoNotOptimize(world->boot().FindLoaded(name, HashDescriptor(name)));
  }
  state.SetItemsProcessed(state.iterations());
}
BENCHMARK(ClassTableLookup)->Threads(1)->Threads(2)->UseRealTime();

}  // namespace
}  // namespace morula

BENCHMARK_MAIN();
