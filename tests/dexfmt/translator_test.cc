#include "dexfmt/translator/translator.h"

#include <gmock/gmock.h>

#include "dexfmt/check/instruction_check.h"
#include "dexfmt/disassembler.h"
#include "tests/dexfmt/sample_class.h"

namespace morula {
namespace {

using testing::HasSubstr;

TEST(Translator, CopiesSubroutinesAndKeepsHandlers) {
  const DexFile dex = SampleClass().Dex();
  EXPECT_THAT(DisassembleClass(dex, dex.class_defs()[0]),
              testing::AllOf(HasSubstr("sparse-switch v1, {7 -> "),
                             HasSubstr(".catch Ljava/lang/ArithmeticException;"),
                             HasSubstr("add-long/2addr")));
}

TEST(Translator, TellsArraysApartThatDexCannot) {
  const auto error_of = [](std::string_view array, std::string_view code) {
    const auto result = TranslateClass(
        ClassFileBuilder("A").Method("f", "(" + std::string(array) + ")V", code).Bytes());
    return result ? "" : result.error().message;
  };
  EXPECT_EQ(error_of("[I", "2a 03 04 4f b1"), "");
  EXPECT_EQ(error_of("[F", "2a 03 04 4f b1"),
            "Bad type on operand stack: expected an array of integer, found another in A.f([F)V at "
            "offset 3");
  EXPECT_THAT(error_of("[[J", "2a 03 32 03 31 58 b1"), HasSubstr("an array of double"));
  EXPECT_THAT(error_of("[I", "2a 03 33 57 b1"), HasSubstr("in baload"));
}

TEST(Translator, RefusesEveryTruncationAndNewerVersions) {
  std::vector<uint8_t> bytes = SampleClass().Bytes();
  for (size_t size = 0; size < bytes.size(); ++size) {
    const auto result = TranslateClass(SharedBytes::CopyOf({bytes.data(), size}).span());
    ASSERT_FALSE(result) << size;
    EXPECT_EQ(result.error().kind, ClassError::Kind::kClassFormat);
  }
  bytes[7] = 62;
  EXPECT_EQ(TranslateClass(bytes).error().kind, ClassError::Kind::kUnsupportedClassVersion);
}

TEST(Translator, WhatItMakesOfDamagedClassesIsWellFormed) {
  const std::vector<uint8_t> bytes = SampleClass().Bytes();
  int translated = 0;
  for (uint32_t seed = 0; seed < 3000; ++seed) {
    auto result = TranslateClass(Damaged(bytes, seed));
    if (!result) continue;
    ++translated;
    const Result<DexFile> dex = DexFile::Open(SharedBytes(std::move(result->dex)), "out.dex");
    ASSERT_TRUE(dex) << seed << ": " << dex.error().message;
    for (ClassData data = dex->GetClassData(dex->class_defs()[0]); data.HasNextMethod();) {
      const CodeItem* code = dex->GetCode(data.NextMethod().code_offset);
      ASSERT_FALSE(code && CheckInstructions(*dex, *code)) << seed;
    }
  }
  EXPECT_GT(translated, 100);
}

TEST(Translator, AFaultInOneClassLeavesTheNextAlone) {
  // The first underflows while its third block waits. The second's third block is dead code.
  const auto faulty = ClassFileBuilder("A").Method("f", "()V", "03 990005 57 b1 b1").Bytes();
  const auto sound = ClassFileBuilder("B").Method("f", "()V", "b1 b1 57 b1").Bytes();
  const ClassFileInput inputs[] = {{"A", faulty}, {"B", sound}};
  const TranslatedClasses translated = TranslateClasses(inputs, 1);
  EXPECT_EQ(translated.failures.size(), 1U);
  EXPECT_THAT(translated.dex_files, testing::ElementsAre(TranslateClass(sound).value().dex));
}

TEST(Translator, OutputDoesNotDependOnThreads) {
  std::vector<std::vector<uint8_t>> files;
  std::vector<ClassFileInput> inputs;
  for (int i = 0; i < 100; ++i) {
    // The last repeats the first, and one is ill-typed.
    const std::string name = "C" + std::to_string(i % 99);
    files.push_back(ClassFileBuilder(name).Method("f", "()V", i == 50 ? "57" : "b1").Bytes());
    inputs.push_back({name, files.back()});
  }
  const TranslatedClasses alone = TranslateClasses(inputs, 1);
  EXPECT_EQ(TranslateClasses(inputs, 3).dex_files, alone.dex_files);
  ASSERT_EQ(alone.failures.size(), 1U);
  EXPECT_EQ(alone.failures[0].input, 50U);
  EXPECT_EQ(DexFile::Open(SharedBytes(alone.dex_files.at(0)), "").value().num_class_defs(), 98U);
}

}  // namespace
}  // namespace morula
