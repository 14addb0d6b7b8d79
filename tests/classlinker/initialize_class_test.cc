#include <gmock/gmock.h>

#include <atomic>
#include <barrier>
#include <thread>

#include "classlinker/java_errors.h"
#include "tests/classlinker/linker_test.h"

namespace morula {
namespace {

using Initialize = LinkerTest;
using LinkerRace = LinkerTest;

TEST_F(Initialize, SuperclassesThenInterfacesWithDefaults) {
  Add({{.name = "LTop;", .flags = kInterfaceFlags, .methods = {{"t", "()V"}}},
       {.name = "LBare;", .flags = kInterfaceFlags, .interfaces = {"LTop;"}},
       {.name = "LOther;", .flags = kInterfaceFlags, .methods = {{"o", "()V"}}},
       {.name = "LA;"},
       {.name = "LB;", .super = "LA;", .interfaces = {"LBare;", "LOther;"}}});
  std::vector<std::string> order;
  world.initializer = [&](Class& klass) {
    order.push_back(klass.Name());
    // A recursive request returns at once.
    return linker().EnsureInitialized(self(), Find("LB;"));
  };
  ASSERT_TRUE(linker().EnsureInitialized(self(), Find("LB;")).ok());
  EXPECT_THAT(order, testing::ElementsAre("java.lang.Object", "A", "Top", "Other", "B"));
  EXPECT_FALSE(Find("LBare;")->IsInitialized());
}

TEST_F(Initialize, AFailureIsFinalForTheClassAndItsSubclass) {
  Add({{.name = "LA;"}, {.name = "LB;", .super = "LA;"}});
  world.initializer = [&](Class& klass) -> MayThrow<> {
    if (klass.Name() == "A") return world.Throw(self(), kError, "first");
    return {};
  };
  const auto error_of = [&](std::string_view descriptor) {
    EXPECT_TRUE(linker().EnsureInitialized(self(), Find(descriptor)).threw());
    return LinkerWorld::TakeError();
  };
  EXPECT_EQ(error_of("LB;"), "java.lang.Error: first");
  EXPECT_EQ(error_of("LB;"), "java.lang.NoClassDefFoundError: Could not initialize class B");
  EXPECT_EQ(error_of("LA;"), "java.lang.NoClassDefFoundError: Could not initialize class A");
}

TEST_F(LinkerRace, ThreadsAgreeOnEachClassAndInitialiseItOnce) {
  constexpr size_t kThreads = 4;
  constexpr size_t kClasses = 600;
  std::vector<ClassSpec> classes;
  for (size_t i = 0; i < kClasses; ++i) {
    classes.push_back({.name = "Lp" + std::to_string(i % 40) + "/C" + std::to_string(i) + ";",
                       .methods = {{"m", "()V"}}});
    if (i != 0) classes[i].super = classes[i / 2].name;
  }
  Add(classes);
  std::atomic<size_t> initialized = 0;
  world.initializer = [&](Class&) {
    std::this_thread::yield();
    ++initialized;
    return MayThrow<>();
  };

  std::vector<std::vector<Class*>> seen(kThreads);
  std::barrier start(kThreads);
  std::vector<std::jthread> threads;
  threads.reserve(kThreads);
  for (std::vector<Class*>& mine : seen) {
    threads.emplace_back([&] {
      start.arrive_and_wait();
      for (auto spec = classes.rbegin(); spec != classes.rend(); ++spec) {
        Class* array = Find("[" + spec->name);
        EXPECT_TRUE(linker().EnsureInitialized(self(), array->component_type).ok());
        EXPECT_TRUE(array->component_type->IsInitialized());
        mine.push_back(array);
      }
    });
  }
  threads.clear();
  EXPECT_THAT(seen, testing::Each(seen[0]));
  EXPECT_EQ(initialized, kClasses + 1);
  EXPECT_EQ(app.method_arena().bytes_used(), kClasses * sizeof(Method));
}

}  // namespace
}  // namespace morula
