// tests/classlinker/test_verifier.py has a case for each rejection.
#include "classlinker/verifier/verifier.h"

#include <gmock/gmock.h>

#include <barrier>
#include <thread>

#include "classlinker/verifier/verify_dex.h"
#include "dexfmt/disassembler.h"
#include "tests/classlinker/linker_test.h"
#include "tests/dexfmt/sample_class.h"

namespace morula {
namespace {

TEST(TypeLattice, MergingIsCommutativeAssociativeAndSettles) {
  const DexFile dex = SampleClass().Dex();
  TypeLattice types(dex);
  WorkBudget budget(kMaxWorkPerMethod);
  std::vector<RegisterType> all = {types.object(), types.Of("LA;"), types.Of("LB;"), types.Of("[I"),
                                   RegisterType::kUninitializedThis};
  for (int kind = 0; kind <= RegisterType::kNull; ++kind) {
    all.emplace_back(static_cast<RegisterType::Kind>(kind));
  }
  all.insert(all.end(), {{RegisterType::kUninitialized, 1}, {RegisterType::kUninitialized, 2}});
  const auto merge = [&](RegisterType a, RegisterType b) { return types.Merge(a, b, budget); };
  for (const RegisterType a : all) {
    for (const RegisterType b : all) {
      const RegisterType both = merge(a, b);
      ASSERT_EQ(types.Describe(both), types.Describe(merge(b, a)));
      ASSERT_EQ(merge(both, a), both);
      for (const RegisterType c : all) {
        ASSERT_EQ(types.Describe(merge(both, c)), types.Describe(merge(a, merge(b, c))));
      }
    }
  }
}

TEST(MissingClasses, RefusesWhicheverUseCompletesAPath) {
  std::vector<std::pair<std::string, std::string>> path = {{"", "A"}, {"A", "B"}, {"B", ""}};
  do {
    MissingClasses missing;
    EXPECT_TRUE(missing.AllowFlow(path[0].first, path[0].second));
    EXPECT_TRUE(missing.AllowFlow(path[1].first, path[1].second));
    EXPECT_FALSE(missing.AllowFlow(path[2].first, path[2].second));
    EXPECT_FALSE(missing.AllowFlow(path[2].first, path[2].second));
    EXPECT_TRUE(missing.AllowFlow("C", ""));
  } while (std::ranges::next_permutation(path).found);
}

TEST(VerifyDex, DamagedFilesAreRefusedOrJudged) {
  const DexFile sample = SampleClass().Dex();
  std::map<bool, int> by_soundness;
  for (uint32_t seed = 0; seed < 4000; ++seed) {
    const auto bytes = WithDexChecksum(Damaged(sample.bytes().span(), seed, sizeof(DexHeader)));
    const Result<DexFile> dex = DexFile::Open(SharedBytes(bytes), "a.dex");
    if (!dex) continue;
    ASSERT_THAT(DisassembleClass(*dex, dex->class_defs()[0]), testing::StartsWith(".class"));
    const VerdictTable verdicts = VerifyDex(*dex, Dialect::kAndroid);
    const std::span<const Finding> findings = verdicts.FindingsOf(ClassDefIndex(0));
    ++by_soundness[findings.empty() || findings[0].kind != Finding::Kind::kFault];
  }
  EXPECT_GT(by_soundness[true], 50);
  EXPECT_GT(by_soundness[false], 50);
}

class Verify : public LinkerTest {
 protected:
  Verify() {
    linker().set_verifier(&verifier_);
    app.verifies_classes = true;
    for (const auto& [name, super] : {std::pair("Base", "java/lang/Object"), {"Part", "Base"}}) {
      world.Add(app, IndexedDex::InMemory(ClassFileBuilder(name, super).Dex()));
    }
  }

  // A class with a method that returns its argument.
  void AddCaster(const std::string& name, std::string_view signature) {
    world.Add(app,
              IndexedDex::InMemory(ClassFileBuilder(name).Method("f", signature, "2a b0").Dex()));
  }
  std::string ErrorOfVerifying(const std::string& name) {
    const bool ok = linker().EnsureVerified(self(), Find("L" + name + ";")).ok();
    return ok ? "none" : LinkerWorld::TakeError();
  }

 private:
  Verifier verifier_{linker()};
};

TEST_F(Verify, LoadsOnlyWhatItMustCompare) {
  AddCaster("Same", "(LPart;)LPart;");
  AddCaster("ToInterface", "(LPart;)Ljava/lang/Cloneable;");
  AddCaster("Up", "([LPart;)[LBase;");
  EXPECT_EQ(ErrorOfVerifying("Same"), "none");
  EXPECT_EQ(ErrorOfVerifying("ToInterface"), "none");
  EXPECT_EQ(linker().FindLoadedClass("LPart;", app), nullptr);
  EXPECT_EQ(ErrorOfVerifying("Up"), "none");
  EXPECT_NE(linker().FindLoadedClass("LPart;", app), nullptr);
}

TEST_F(Verify, AClassThatWasMissingMustBeWhatItWasTakenFor) {
  const auto supply = [&](const std::string& name, std::string_view super) {
    world.Add(app, IndexedDex::InMemory(ClassFileBuilder(name, super).Dex()));
    return ErrorOfFinding("L" + name + ";");
  };
  int count = 0;
  for (const char* signature : {"(LHeir;)LBase;", "(LStranger;)LBase;", "(LPart;)LWide;",
                                "(LPart;)LMiddle;", "(LMiddle;)LEnd;", "(LLow;)LHigh;"}) {
    const std::string name = "C" + std::to_string(count++);
    AddCaster(name, signature);
    ASSERT_EQ(ErrorOfVerifying(name), "none");
  }
  EXPECT_EQ(supply("Heir", "Part"), "no error");
  EXPECT_EQ(supply("Stranger", "java/lang/Object"),
            "java.lang.VerifyError: Stranger was missing when code that needs it was verified: "
            "expected Base, found Stranger");
  EXPECT_THAT(supply("Wide", "java/lang/Object"), testing::EndsWith("expected Wide, found Part"));
  // A Part may be in it, by way of a class that is still missing.
  EXPECT_THAT(supply("End", "java/lang/Object"), testing::EndsWith("expected End, found Middle"));
  EXPECT_EQ(supply("High", "java/lang/Object"), "no error");
  EXPECT_EQ(supply("Low", "High"), "no error");
}

TEST_F(Verify, BelievesAStoredVerdictWithoutReadingCode) {
  IndexedDex dex =
      IndexedDex::InMemory(ClassFileBuilder("A").Method("f", "(LBase;)[I", "2a b0").Dex());
  dex.verdicts = VerifyDex(ClassFileBuilder("A").Dex(), Dialect::kJvm);
  world.Add(app, dex);
  EXPECT_EQ(ErrorOfVerifying("A"), "none");
}

TEST_F(Verify, RacingThreadsReachTheSameVerdicts) {
  constexpr int kThreads = 4;
  constexpr int kClasses = 60;
  constexpr const char* kSignatures[] = {"(LBase;)LPart;", "(LPart;)LBase;", "(LGone;)LBase;"};
  for (int i = 0; i < kClasses; ++i) AddCaster("C" + std::to_string(i), kSignatures[i % 3]);
  std::barrier start(kThreads);
  std::vector<std::jthread> threads(kThreads);
  for (std::jthread& thread : threads) {
    thread = std::jthread([&] {
      start.arrive_and_wait();
      for (int i = 0; i < kClasses; ++i) {
        const std::string name = "C" + std::to_string(i);
        EXPECT_EQ(ErrorOfVerifying(name),
                  i % 3 != 0 ? "none"
                             : "java.lang.VerifyError: " + name +
                                   ".f(LBase;)LPart; at offset 0x0000: expected Part, found Base");
      }
    });
  }
}

}  // namespace
}  // namespace morula
