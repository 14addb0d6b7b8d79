#include "tests/classlinker/linker_test.h"

namespace morula {
namespace {

class Dispatch : public LinkerTest {
 protected:
  // Who declares what a call of `named`.m() runs on a `receiver`.
  std::string Selected(std::string_view receiver, std::string_view named) {
    const Method* method = Find(receiver)->SelectMethod(Find(named)->FindMethod("m", "()V"));
    if (!method) return "unrelated";
    if (method->access_flags & kAccDefaultConflict) return "conflict";
    return (method->IsAbstract() ? "abstract " : "") + method->declaring_class->Name();
  }

  static ClassSpec Interface(const std::string& name, uint32_t method_flags,
                             const std::vector<std::string>& supers = {}) {
    return {.name = name,
            .flags = kInterfaceFlags,
            .interfaces = supers,
            .methods = {{"m", "()V", method_flags}}};
  }
};

TEST_F(Dispatch, MethodsLieInOneArrayDirectThenVirtualThenCopied) {
  Add({Interface("LI;", kAccPublic),
       {.name = "LA;",
        .interfaces = {"LI;"},
        .methods = {{"v", "(JI)D"}, {"<init>", "()V"}, {"s", "()V", kAccStatic | kAccNative}}}});
  const std::span<Method> methods = Find("LA;")->methods();
  ASSERT_EQ(methods.size(), 4U);
  EXPECT_EQ(methods[0].name(), "<init>");
  EXPECT_EQ(methods[1].entry(), LinkerWorld::kStubs.native_stub);
  EXPECT_EQ(methods[2].PrettyName(), "double A.v(long, int)");
  EXPECT_EQ(methods[2].arg_words, 4);
  EXPECT_EQ(methods[2].entry(), LinkerWorld::kStubs.interpreter_bridge);
  EXPECT_TRUE(methods[3].IsCopied());
  EXPECT_EQ(methods[3].Original(), Find("LI;")->FindMethod("m", "()V"));
}

TEST_F(Dispatch, PackagePrivateMethodsAreOverriddenOnlyFromTheirPackage) {
  Add({{.name = "Lp/A;", .methods = {{"m", "()V", 0}}},
       {.name = "Lq/B;", .super = "Lp/A;", .methods = {{"m", "()V", 0}}},
       {.name = "Lp/C;", .super = "Lq/B;", .methods = {{"m", "()V"}}},
       {.name = "Lr/D;", .super = "Lp/C;", .methods = {{"m", "()V"}}}});
  EXPECT_EQ(Selected("Lq/B;", "Lp/A;"), "p.A");
  EXPECT_EQ(Selected("Lp/C;", "Lp/A;"), "p.C");
  EXPECT_EQ(Selected("Lp/C;", "Lq/B;"), "q.B");
  EXPECT_EQ(Selected("Lr/D;", "Lp/A;"), "r.D");
}

TEST_F(Dispatch, TheMostSpecificDefaultWinsButNeverOverAClass) {
  Add({Interface("LTop;", kAccPublic),
       Interface("LLower;", kAccPublic, {"LTop;"}),
       Interface("LAgainAbstract;", kAbstractFlags, {"LTop;"}),
       {.name = "LA;", .interfaces = {"LTop;"}},
       {.name = "LB;", .super = "LA;", .interfaces = {"LLower;"}},
       {.name = "LC;", .super = "LB;", .methods = {{"m", "()V"}}},
       {.name = "LPlain;", .methods = {{"m", "()V"}}},
       {.name = "LD;", .super = "LPlain;", .interfaces = {"LLower;"}},
       {.name = "LE;", .super = "LA;", .interfaces = {"LAgainAbstract;"}}});
  EXPECT_EQ(Selected("LA;", "LTop;"), "Top");
  EXPECT_EQ(Selected("LB;", "LTop;"), "Lower");
  EXPECT_EQ(Selected("LB;", "LA;"), "Lower");
  EXPECT_EQ(Selected("LC;", "LTop;"), "C");
  EXPECT_EQ(Selected("LD;", "LTop;"), "Plain");
  EXPECT_EQ(Selected("LE;", "LTop;"), "abstract AgainAbstract");
  EXPECT_EQ(Selected("LPlain;", "LTop;"), "unrelated");
}

TEST_F(Dispatch, UnrelatedDefaultsConflictUntilOneIsMoreSpecific) {
  Add({Interface("LLeft;", kAccPublic),
       Interface("LRight;", kAccPublic),
       Interface("LBare;", kAbstractFlags),
       Interface("LBoth;", kAccPublic, {"LLeft;", "LRight;"}),
       {.name = "LA;", .interfaces = {"LLeft;", "LRight;"}},
       {.name = "LB;", .super = "LA;", .interfaces = {"LBoth;"}},
       {.name = "LC;", .interfaces = {"LBare;", "LLeft;"}}});
  EXPECT_EQ(Selected("LA;", "LLeft;"), "conflict");
  EXPECT_EQ(Find("LA;")->copied_methods()[0].entry(), LinkerWorld::kStubs.abstract_stub);
  EXPECT_EQ(Selected("LB;", "LRight;"), "Both");
  EXPECT_EQ(Selected("LC;", "LBare;"), "Left");
}

}  // namespace
}  // namespace morula
