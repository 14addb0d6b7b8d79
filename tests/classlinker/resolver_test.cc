#include "classlinker/resolver.h"

#include <gmock/gmock.h>

#include "tests/classlinker/linker_test.h"

namespace morula {
namespace {

using testing::StartsWith;

class Resolve : public LinkerTest {
 protected:
  // Each use gets a class of its own, in `package`, whose DEX has that one reference.
  Class& Referrer(const MemberReference& reference, const std::string& package,
                  const std::string& super) {
    const std::string name = "L" + package + "/User" + std::to_string(++count_) + ";";
    Add({{.name = name, .super = super, .references = {reference}}});
    return *Find(name);
  }

  // The resolved method's owner, or the error.
  std::string Call(const MemberReference& method, InvokeKind kind, const std::string& package = "q",
                   const std::string& super = "Ljava/lang/Object;") {
    const Method* found = Resolver(linker(), Referrer(method, package, super))
                              .ResolveMethod(self(), MethodIndex(0), kind)
                              .value();
    return found ? found->declaring_class->Name() : LinkerWorld::TakeError();
  }

  std::string Access(const MemberReference& field, FieldAccess access) {
    const Field* found = Resolver(linker(), Referrer(field, "q", "Ljava/lang/Object;"))
                             .ResolveField(self(), FieldIndex(0), access)
                             .value();
    return found ? found->declaring_class->Name() : LinkerWorld::TakeError();
  }

  void SetUp() override {
    Add({{.name = "Lp/I;",
          .flags = kInterfaceFlags,
          .fields = {{"k", "I", kAccPublic | kAccStatic | kAccFinal}}},
         {.name = "Lp/A;",
          .fields = {{"k", "I", kAccPublic | kAccStatic}, {"x", "I"}, {"mine", "I", kAccPrivate}},
          .methods = {{"<init>", "()V"},
                      {"open", "()V"},
                      {"family", "()V", kAccProtected},
                      {"local", "()V", 0}}},
         {.name = "Lp/B;",
          .super = "Lp/A;",
          .interfaces = {"Lp/I;"},
          .methods = {{"open", "()V"}}}});
  }

 private:
  int count_ = 0;
};

TEST_F(Resolve, Fields) {
  using enum FieldAccess;
  EXPECT_EQ(Access({"Lp/B;", "x", "I"}, kInstanceGet), "p.A");
  EXPECT_EQ(Access({"Lp/B;", "k", "I"}, kStaticGet), "p.I");
  EXPECT_EQ(Access({"Lp/B;", "x", "J"}, kInstanceGet), "java.lang.NoSuchFieldError: x");
  EXPECT_EQ(Access({"Lp/B;", "x", "I"}, kStaticGet),
            "java.lang.IncompatibleClassChangeError: Expected static field p.B.x");
  EXPECT_EQ(Access({"Lp/A;", "mine", "I"}, kInstanceGet),
            "java.lang.IllegalAccessError: class q.User5 tried to access private field p.A.mine "
            "(origins)");
  EXPECT_THAT(Access({"Lp/I;", "k", "I"}, kStaticPut),
              StartsWith("java.lang.IllegalAccessError: Update to static final field p.I.k"));
}

TEST_F(Resolve, Methods) {
  using enum InvokeKind;
  EXPECT_EQ(Call({"Lp/B;", "open", "()V"}, kVirtual), "p.B");
  EXPECT_EQ(Call({"Lp/I;", "hashCode", "()I"}, kInterface), "java.lang.Object");
  EXPECT_EQ(Call({"[I", "clone", "()Ljava/lang/Object;"}, kVirtual), "java.lang.Object");
  EXPECT_EQ(Call({"Lp/A;", "open", "()V"}, kSuper, "q", "Lp/B;"), "p.B");
  EXPECT_EQ(Call({"Lp/B;", "<init>", "()V"}, kDirect),
            "java.lang.NoSuchMethodError: p.B: method 'void <init>()' not found");
  EXPECT_EQ(Call({"Lp/A;", "open", "()V"}, kStatic),
            "java.lang.IncompatibleClassChangeError: Expected static method 'void p.A.open()'");
  EXPECT_EQ(Call({"Lp/A;", "open", "()V"}, kInterface),
            "java.lang.IncompatibleClassChangeError: Found class p.A, but interface was expected");
}

TEST_F(Resolve, ProtectedAndPackageAccess) {
  const auto denied = StartsWith("java.lang.IllegalAccessError");
  EXPECT_EQ(Call({"Lp/A;", "local", "()V"}, InvokeKind::kVirtual, "p"), "p.A");
  EXPECT_THAT(Call({"Lp/A;", "local", "()V"}, InvokeKind::kVirtual, "q", "Lp/A;"), denied);
  EXPECT_EQ(Call({"Lp/A;", "family", "()V"}, InvokeKind::kVirtual, "q", "Lp/A;"), "p.A");
  EXPECT_THAT(Call({"Lp/A;", "family", "()V"}, InvokeKind::kVirtual), denied);
  EXPECT_THAT(Call({"Lp/B;", "family", "()V"}, InvokeKind::kVirtual, "q", "Lp/A;"), denied);
}

TEST_F(Resolve, PeekingLoadsNothing) {
  const Resolver resolver(linker(), Referrer({"Lp/B;", "open", "()V"}, "q", "Ljava/lang/Object;"));
  EXPECT_EQ(resolver.PeekMethod(MethodIndex(0), InvokeKind::kVirtual), nullptr);
  EXPECT_EQ(LinkerWorld::TakeError(), "");
  EXPECT_EQ(linker().FindLoadedClass("Lp/B;", app), nullptr);
  Method* open = Find("Lp/B;")->FindMethod("open", "()V");
  EXPECT_EQ(resolver.PeekMethod(MethodIndex(0), InvokeKind::kVirtual), open);
}

TEST_F(Resolve, ASharedSignatureTiesTwoLoadersTogether) {
  ClassLoader& other = world.NewLoader();
  world.Add(other, BuildDex({{.name = "LApi;", .methods = {{"take", "(LToken;)V"}}},
                             {.name = "LToken;"}}));
  world.Delegate(app, "LApi;", other);
  Add({{.name = "LToken;"}});
  EXPECT_EQ(Call({"LApi;", "take", "(LToken;)V"}, InvokeKind::kVirtual), "Api");
  ASSERT_TRUE(linker().FindClass(self(), "LToken;", other).ok());
  EXPECT_THAT(ErrorOfFinding("LToken;"),
              StartsWith("java.lang.LinkageError: loader constraint violation"));
}

}  // namespace
}  // namespace morula
