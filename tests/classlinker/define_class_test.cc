#include <gmock/gmock.h>

#include <random>
#include <set>

#include "tests/classlinker/linker_test.h"

namespace morula {
namespace {

using DefineClass = LinkerTest;
using testing::MatchesRegex;

TEST_F(DefineClass, FindsEachClassOnceAndRecordsWhoAskedForIt) {
  Add({{.name = "Lp/A;"}});
  Class* klass = Find("Lp/A;");
  ASSERT_NE(klass, nullptr);
  EXPECT_EQ(Find("Lp/A;"), klass);
  EXPECT_EQ(klass->Name(), "p.A");
  EXPECT_EQ(klass->package->name, "p");
  EXPECT_EQ(klass->super_class->loader, &world.boot());
  EXPECT_EQ(linker().FindLoadedClass("Ljava/lang/Object;", app), klass->super_class.get());
  EXPECT_EQ(linker().FindLoadedClass("Lp/A;", world.boot()), nullptr);
}

TEST_F(DefineClass, EachFailureIsTheRightErrorAndNamesTheClass) {
  Add({{.name = "LOrphan;", .super = "LGone;"},
       {.name = "LFinal;", .flags = kAccPublic | kAccFinal},
       {.name = "LBelowFinal;", .super = "LFinal;"},
       {.name = "LI;", .flags = kInterfaceFlags},
       {.name = "LBelowInterface;", .super = "LI;"},
       {.name = "LImplementsClass;", .interfaces = {"LFinal;"}},
       {.name = "Lp/Hidden;", .flags = 0},
       {.name = "LOutsider;", .super = "Lp/Hidden;"},
       {.name = "LBase;", .methods = {{"m", "()V", kAccPublic | kAccFinal}}},
       {.name = "LOverrider;", .super = "LBase;", .methods = {{"m", "()V"}}},
       {.name = "LHen;", .super = "LEgg;"}});
  Add({{.name = "LEgg;", .super = "LHen;"}});
  const std::string incompatible = "java.lang.IncompatibleClassChangeError: class ";
  const std::pair<std::string, std::string> cases[] = {
      {"LOrphan;", "java.lang.NoClassDefFoundError: Gone"},
      {"[LGone;", "java.lang.NoClassDefFoundError: [LGone;"},
      {"LHen;", "java.lang.ClassCircularityError: Hen"},
      {"LBelowFinal;", incompatible + "BelowFinal cannot inherit from final class Final"},
      {"LBelowInterface;", incompatible + "BelowInterface has interface I as super class"},
      {"LImplementsClass;",
       incompatible +
           "ImplementsClass can not implement Final, because it is not an interface (origins)"},
      {"LOverrider;", incompatible + "Overrider overrides final method Base.m()V"},
      {"LOutsider;",
       "java.lang.IllegalAccessError: class Outsider cannot access its superclass p.Hidden "
       "(origins)"},
  };
  for (const auto& [descriptor, error] : cases) {
    EXPECT_EQ(ErrorOfFinding(descriptor), error);
    EXPECT_EQ(ErrorOfFinding(descriptor), error) << "the second time";
  }
}

TEST_F(DefineClass, RefusesADuplicateButNotAHiddenTwin) {
  const IndexedDex dex = BuildDex({{.name = "Lp/A;"}});
  const auto define = [&](uint8_t traits) {
    return linker()
        .DefineClass(self(), app, {&dex, ClassDefIndex(0)}, ClassLinker::OnDuplicate::kThrow,
                     {.traits = traits})
        .value();
  };
  Class* first = define(0);
  EXPECT_EQ(define(0), nullptr);
  EXPECT_EQ(LinkerWorld::TakeError(),
            "java.lang.LinkageError: loader 'test' attempted duplicate class definition for p.A. "
            "(origins)");
  EXPECT_THAT(define(kTraitHidden)->Name(), MatchesRegex("p\\.A/0x[0-9a-f]{16}"));
  EXPECT_EQ(Find("Lp/A;"), first);
}

TEST_F(DefineClass, ArraysFollowTheirComponents) {
  Add({{.name = "LA;"}, {.name = "LB;", .super = "LA;"}});
  EXPECT_TRUE(Find("[[LB;")->IsSubtypeOf(Find("[[LA;")));
  EXPECT_TRUE(Find("[[LB;")->IsSubtypeOf(Find("[Ljava/lang/Cloneable;")));
  EXPECT_TRUE(Find("[I")->IsSubtypeOf(Find("Ljava/io/Serializable;")));
  EXPECT_FALSE(Find("[LA;")->IsSubtypeOf(Find("[LB;")));
  EXPECT_FALSE(Find("[I")->IsSubtypeOf(Find("[Ljava/lang/Object;")));
  EXPECT_FALSE(Find("[I")->IsSubtypeOf(Find("[J")));
  EXPECT_EQ(Find("[[LB;")->loader, &app);
  EXPECT_EQ(Find("[J")->element_shift, 3);
  EXPECT_NE(Find(std::string(255, '[') + "I"), nullptr);
  EXPECT_EQ(Find(std::string(256, '[') + "I"), nullptr);
}

TEST_F(DefineClass, SubclassChecksWorkBeyondTheDisplay) {
  std::vector<ClassSpec> chain = {{.name = "LC0;"}};
  for (int i = 1; i < 20; ++i) chain.push_back({"LC" + std::to_string(i) + ";", chain.back().name});
  Add(chain);
  for (size_t i = 0; i < chain.size(); ++i) {
    for (size_t j = 0; j < chain.size(); ++j) {
      EXPECT_EQ(Find(chain[i].name)->IsSubtypeOf(Find(chain[j].name)), i >= j) << i << " " << j;
    }
  }
}

TEST_F(DefineClass, FieldsFillGapsThatTheSuperclassLeaves) {
  Add({{.name = "LA;", .fields = {{"flag", "Z"}}},
       {.name = "LB;",
        .super = "LA;",
        .fields = {{"wide", "J"}, {"next", "LB;"}, {"unit", "C"}, {"small", "B"}}}});
  const Class* klass = Find("LB;");
  EXPECT_EQ(klass->FindField("flag")->offset, 8U);
  EXPECT_EQ(klass->FindField("small")->offset, 9U);
  EXPECT_EQ(klass->FindField("unit")->offset, 10U);
  EXPECT_EQ(klass->FindField("next")->offset, 12U);
  EXPECT_EQ(klass->FindField("wide")->offset, 16U);
  EXPECT_EQ(klass->instance_size, 24U);
}

void ExpectSoundLayout(const Class& klass) {
  std::set<uint32_t> used;
  std::set<uint32_t> references;
  for (const Class* owner = &klass; owner; owner = owner->super_class) {
    for (const Field& field : owner->instance_fields()) {
      const uint32_t size = 1U << SizeShift(field.type);
      EXPECT_EQ(field.offset % size, 0U);
      EXPECT_GE(field.offset, kObjectHeaderSize);
      EXPECT_LE(field.offset + size, klass.instance_size);
      for (uint32_t i = 0; i < size; ++i) EXPECT_TRUE(used.insert(field.offset + i).second);
      if (field.type == JavaType::kReference) references.insert(field.offset);
    }
  }
  EXPECT_THAT(klass.reference_offsets(), testing::ElementsAreArray(references));
  const StaticsLayout& statics = klass.statics;
  for (const Field& field : klass.static_fields()) {
    EXPECT_GE(field.offset, LinkerWorld::kStaticsOffset);
    EXPECT_LT(field.offset, statics.mirror_size);
    EXPECT_EQ(field.type == JavaType::kReference, field.offset - statics.first_reference_offset <
                                                      statics.reference_count * sizeof(Ref));
  }
}

TEST_F(DefineClass, RandomLayoutsAreAlignedAndNeverOverlap) {
  std::mt19937 random(1);
  const std::string types[] = {"Z", "B", "C", "S", "I", "F", "J", "D", "[I", "LX;"};
  std::vector<ClassSpec> classes;
  for (size_t i = 0; i < 200; ++i) {
    ClassSpec spec{.name = "LC" + std::to_string(i) + ";"};
    if (i % 5 != 0) spec.super = classes[random() % i].name;
    for (size_t field = random() % 12; field > 0; --field) {
      spec.fields.push_back({"f" + std::to_string(field), types[random() % std::size(types)],
                             random() % 3 == 0 ? kAccStatic : 0});
    }
    classes.push_back(spec);
  }
  Add(classes);
  for (const ClassSpec& spec : classes) ExpectSoundLayout(*Find(spec.name));
}

TEST_F(DefineClass, FreezingPutsLaterClassesOnOtherPages) {
  Add({{.name = "LA;", .methods = {{"m", "()V"}}}, {.name = "LB;", .methods = {{"m", "()V"}}}});
  const auto page_of = [](const void* address) {
    return reinterpret_cast<uintptr_t>(address) / kPageSize;
  };
  const Class* before = Find("LA;");
  linker().Freeze();
  const Class* after = Find("LB;");
  EXPECT_NE(page_of(before), page_of(after));
  EXPECT_NE(page_of(before->method_array), page_of(after->method_array));
  EXPECT_EQ(Find("LA;"), before);
  EXPECT_EQ(app.MeasureTable().size, 3U);
}

}  // namespace
}  // namespace morula
