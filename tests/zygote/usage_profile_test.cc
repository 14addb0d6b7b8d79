#include "runtime/usage/usage_profile.h"

#include <gtest/gtest.h>

#include "runtime/options/text_file.h"

namespace morula {
namespace {

UsageProfile Parsed(std::string_view text) { return UsageProfile::Parse(text, "p.txt").value(); }

TEST(UsageProfile, WritesWhatItRead) {
  const std::string text =
      "#morula:preinit\n#morula:target a.Main\n#morula:changes-property user.language\n"
      "Lb/Größe𝒳;\nLa/Main;\nSLa/Main;-><clinit>()V\nHSPLa/Main;->run([IJ)La/B;\n"
      "HLc/**;->**(**)**\n";
  EXPECT_EQ(Parsed(text).ToText(), text);
}

TEST(UsageProfile, ReadsUntidyTextAndAndroidsInlineCaches) {
  const UsageProfile profile =
      Parsed(CleanText("\xef\xbb\xbf# note\r\n\r\n  PLa/B;->f()V+]La/I;La/C;  \r\n[La/B;\r\n"));
  EXPECT_EQ(profile.FlagsOf("La/B;", "f", "()V"), kUsePostStartup);
  EXPECT_EQ(profile.FlagsOf("La/B;", "f", "()I"), 0);
  EXPECT_TRUE(profile.HasClass("[La/B;"));
}

TEST(UsageProfile, MatchesWildcards) {
  const UsageProfile profile = Parsed("HLa/*;->get?(**)**\nSLb/**;->**(**)V\nLc/D?;\n");
  EXPECT_EQ(profile.FlagsOf("La/B;", "getX", "(Lx/Y;)I"), kUseHot);
  EXPECT_EQ(profile.FlagsOf("La/B;", "get", "()I"), 0);
  EXPECT_EQ(profile.FlagsOf("La/b/C;", "getX", "()I"), 0);
  EXPECT_EQ(profile.FlagsOf("Lb/c/D;", "<init>", "()V"), kUseStartup);
  EXPECT_TRUE(profile.HasClass("Lc/D1;"));
  EXPECT_FALSE(profile.HasClass("Lc/D12;"));
}

TEST(UsageProfile, MergingAddsFlagsAndKeepsOrder) {
  UsageProfile profile = Parsed("SLz/Z;->f()V\n");
  const UsageProfile other = Parsed("La/A;\nHLz/Z;->f()V\n");
  profile.Merge(other);
  profile.Merge(other);
  EXPECT_EQ(profile.ToText(), "Lz/Z;\nHSLz/Z;->f()V\nLa/A;\n");
  EXPECT_EQ(profile.weight(), 4U);
}

TEST(UsageProfile, AStarAmongInlineCachesMakesNoPattern) {
  EXPECT_FALSE(Parsed("HLa/B;->f()V+La/*;\n").has_wildcards());
}

TEST(UsageProfile, NamesTheLineOfABadRule) {
  for (const std::string rule : {"a.B", "HSP", "La/B", "La/B;->f()V", "HLa/B;->f", "HLa/B;->()V",
                                 "HLa/B;->f(Q)V", "XLa/B;->f()V"}) {
    const Result<UsageProfile> profile = UsageProfile::Parse("La/A;\n\n" + rule, "p.txt");
    ASSERT_FALSE(profile) << rule;
    EXPECT_TRUE(profile.error().message.starts_with("p.txt:3: ")) << profile.error().message;
  }
}

}  // namespace
}  // namespace morula
