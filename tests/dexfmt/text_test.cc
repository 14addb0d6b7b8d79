#include <gtest/gtest.h>

#include <random>

#include "dexfmt/descriptors.h"
#include "dexfmt/disassembler.h"
#include "dexfmt/manifest.h"
#include "dexfmt/mutf8.h"

namespace morula {
namespace {

TEST(Mutf8, SpellsNulAndSurrogatesItsOwnWay) {
  EXPECT_EQ(Utf16ToMutf8(std::u16string(u"\0\U0001f600", 3)), "\xc0\x80\xed\xa0\xbd\xed\xb8\x80");
  EXPECT_EQ(Mutf8ToUtf8("\xed\xa0\xbd\xed\xb8\x80"), "\xf0\x9f\x98\x80");
  EXPECT_EQ(PrintableText("\xed\xa0\xbd\x1b"), "\\ud83d\\u001b");
  for (const char* malformed : {"\x80", "\xc3", "\xe2\x82", "\xf0\x9f\x98\x80", "\xff"}) {
    EXPECT_FALSE(ValidateMutf8(malformed)) << malformed;
  }
}

TEST(Mutf8, RoundTripsAndSortsAsUtf16) {
  constexpr char16_t kUnits[] = {0, 1, 'a', 0x7f, 0x80, 0x7ff, 0x800, 0xd800, 0xdfff, 0xffff};
  std::mt19937 random(1);
  std::u16string previous;
  for (int i = 0; i < 2000; ++i) {
    std::u16string text(random() % 4, 0);
    for (char16_t& unit : text) unit = kUnits[random() % std::size(kUnits)];
    const std::string encoded = Utf16ToMutf8(text);
    ASSERT_EQ(Mutf8ToUtf16(encoded), text);
    ASSERT_EQ(ValidateMutf8(encoded), text.size());
    ASSERT_EQ(CompareMutf8(encoded, Utf16ToMutf8(previous)) <=> 0, text <=> previous);
    previous = text;
  }
}

TEST(Descriptors, AreCheckedAndSpelledOut) {
  for (const char* good : {"I", "V", "[[J", "La/b$c;", "La b;"}) {
    EXPECT_TRUE(IsValidDescriptor(good)) << good;
  }
  for (const char* bad : {"", "[", "[V", "L;", "La", "La//b;", "La.b;", "II", "La;I"}) {
    EXPECT_FALSE(IsValidDescriptor(bad)) << bad;
  }
  EXPECT_FALSE(IsValidFieldDescriptor("V"));
  EXPECT_EQ(FieldDescriptorLength("[La/b;I)V"), 6U);
  EXPECT_TRUE(IsValidInternalName("a/b") && IsValidInternalName("[I"));
  EXPECT_FALSE(IsValidInternalName("a/") || IsValidInternalName("La;") || IsValidInternalName(""));
  EXPECT_EQ(PrettyMethod("La/B;", "f", "(J[La/C;)V"), "void a.B.f(long, a.C[])");
  EXPECT_EQ(PackageOfDescriptor("[[La/b/C;"), "a/b");
  EXPECT_EQ(CountArgumentWords("JIDL"), 4U);
  EXPECT_FALSE(ParseMethodSignature("(V)V"));
  EXPECT_FALSE(ParseMethodSignature("(I"));
}

TEST(Manifest, JoinsLinesAndStopsAtTheFirstSection) {
  constexpr std::string_view kText = "class-path: a.j\r\n ar b.jar\r\n\r\nMain-Class: A\r\n";
  EXPECT_EQ(MainAttribute(kText, "Class-Path"), "a.jar b.jar");
  EXPECT_FALSE(MainAttribute(kText, "Main-Class"));
}

}  // namespace
}  // namespace morula
