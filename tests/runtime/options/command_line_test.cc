#include "runtime/options/command_line.h"

#include <gmock/gmock.h>
#include <gtest/gtest.h>
#include <sys/stat.h>

#include <fstream>

#include "runtime/options/argument_text.h"
#include "runtime/options/text_file.h"

namespace morula {
namespace {

using namespace std::string_literals;
using Launch = JavaOptions::Launch;
using Arguments = std::vector<std::string>;
using testing::ElementsAre;
using testing::HasSubstr;
using testing::Pair;
using testing::StartsWith;

CommandLine Parse(const Arguments& arguments, const OptionVariables& variables = {}) {
  return ParseJavaCommandLine(arguments, variables);
}

std::string WriteFile(const std::string& name, const std::string& bytes) {
  std::string path = testing::TempDir() + "morula-options-" + name;
  std::ofstream(path, std::ios::binary) << bytes;
  return path;
}

TEST(CommandLine, EverythingAfterTheMainClassIsTheProgramsOwn) {
  const JavaOptions options = Parse({"-cp", "a:b", "-Dx=1=2", "p.Main", "-ea", "@f", ""}).options;
  EXPECT_EQ(options.launch, Launch::kClass);
  EXPECT_EQ(options.class_path, "a:b");
  EXPECT_THAT(options.properties, ElementsAre(Pair("x", "1=2")));
  EXPECT_THAT(options.program_arguments, ElementsAre("-ea", "@f", ""));
  EXPECT_THAT(options.vm_arguments, ElementsAre("-Dx=1=2"));
  EXPECT_EQ(options.JavaCommand(), "p.Main -ea @f ");
}

TEST(CommandLine, TheLastClassPathWins) {
  EXPECT_EQ(Parse({"M"}, {.class_path = "env"}).options.class_path, "env");
  EXPECT_EQ(Parse({"--class-path=a", "M"}, {.class_path = "env"}).options.class_path, "a");
  EXPECT_EQ(Parse({"-cp", "a", "-Djava.class.path=b", "M"}).options.class_path, "b");
  const std::string jar = WriteFile("a.jar", "");
  const JavaOptions options = Parse({"-jar", "-cp", "a", jar, "x"}).options;
  EXPECT_EQ(options.launch, Launch::kJar);
  EXPECT_EQ(options.class_path, jar);
}

TEST(CommandLine, WildcardsMatchOnlyJars) {
  const std::string folder = testing::TempDir() + "morula-options-lib";
  mkdir(folder.c_str(), 0700);
  WriteFile("lib/a.jar", "");
  WriteFile("lib/b.zip", "");
  EXPECT_EQ(ExpandWildcards("x:" + folder + "/*::/none/*"), "x:" + folder + "/a.jar::/none/*");
}

TEST(CommandLine, ModuleOptionsBecomeNumberedProperties) {
  const JavaOptions options =
      Parse({"-p", "mods", "--add-opens", "a/b=c", "--add-opens=d/e=f", "-m", "m/p.M", "x"})
          .options;
  EXPECT_EQ(options.launch, Launch::kModule);
  EXPECT_THAT(options.properties,
              ElementsAre(Pair("jdk.module.path", "mods"), Pair("jdk.module.addopens.0", "a/b=c"),
                          Pair("jdk.module.addopens.1", "d/e=f"), Pair("jdk.module.main", "m")));
  EXPECT_THAT(options.program_arguments, ElementsAre("x"));
}

TEST(CommandLine, ASourceFileMustExistUnlessSourceIsGiven) {
  EXPECT_EQ(Parse({"Absent.java"}).options.launch, Launch::kClass);
  EXPECT_EQ(Parse({WriteFile("A.java", "")}).options.launch, Launch::kSourceFile);
  EXPECT_EQ(Parse({"--source", "17", "script"}).options.launch, Launch::kSourceFile);
}

TEST(CommandLine, ReadsSizesAssertionsAndOurOwnFlags) {
  const CommandLine command =
      Parse({"-Xmx1G", "-Xms64m", "-Xss512k", "-ea:a...", "-da", "-esa", "-server", "-Xshare:off",
             "-XX:+UseG1GC", "-Xjitthreshold:0", "-Xjitscope:app", "-Xgcstress:7", "M"});
  const JavaOptions& options = command.options;
  ASSERT_FALSE(command.failed);
  EXPECT_EQ(options.max_heap_bytes, 1U << 30);
  EXPECT_EQ(options.initial_heap_bytes, 64U << 20);
  EXPECT_EQ(options.stack_bytes, 512U << 10);
  ASSERT_EQ(options.assertions.size(), 2U);
  EXPECT_EQ(options.assertions[0].name, "a...");
  EXPECT_FALSE(options.assertions[1].enabled);
  EXPECT_TRUE(options.system_assertions && options.jit_threshold_for_app_only);
  EXPECT_EQ(options.jit_threshold, 0U);
  EXPECT_EQ(options.gc_stress_interval, 7U);
}

TEST(CommandLine, BadOptionsGetJavasMessages) {
  const std::pair<Arguments, std::string> cases[] = {
      {{"-cp"}, "Error: -cp requires class path specification\n"},
      {{"--add-opens"}, "Error: --add-opens requires modules to be specified\n"},
      {{"-foo", "M"}, "Unrecognized option: -foo\nError: Could not create the Java Virtual"},
      {{"-Xmx9999999999999g", "M"}, "Invalid maximum heap size: -Xmx9999999999999g\n"},
      {{"-Xss2g", "M"}, "Invalid thread stack size: -Xss2g\n"},
      {{"-Xgcstress:x", "M"}, "Invalid count: -Xgcstress:x\n"},
      {{"-jar", "/none.jar"}, "Error: Unable to access jarfile /none.jar\n"},
      {{"@/none"}, "Error: could not open `/none'\n"},
      {{"@/"}, "Error: could not read /: Is a directory\n"},
      {{"-javaagent:a.jar", "M"}, "Morula does not support agents: -javaagent:a.jar\n"},
  };
  for (const auto& [arguments, message] : cases) {
    const CommandLine command = Parse(arguments);
    EXPECT_TRUE(command.failed) << message;
    EXPECT_THAT(command.standard_error, StartsWith(message));
  }
  EXPECT_THAT(Parse({"-Xms2g", "-Xmx1g", "M"}).standard_output, HasSubstr("Initial heap size"));
  EXPECT_EQ(Parse({}).options.queries.exit_status, 1);
}

TEST(CommandLine, VariablesApplyInJavasOrder) {
  const CommandLine command = Parse(
      {"-Dc", "M"},
      {.jdk_java_options = "'-Db=x y'", .java_tool_options = "-Da", .overriding_options = "-Dd"});
  EXPECT_THAT(command.options.vm_arguments, ElementsAre("-Da", "-Db=x y", "-Dc", "-Dd"));
  EXPECT_THAT(command.standard_error, StartsWith("NOTE: Picked up JDK_JAVA_OPTIONS: '-Db=x y'\n"));
  for (const char* bad : {"Main", "-jar x", "'-Da"}) {
    EXPECT_TRUE(Parse({"M"}, {.jdk_java_options = bad}).failed) << bad;
  }
}

TEST(ArgumentFile, FollowsTheManualsQuoting) {
  EXPECT_THAT(SplitArgumentFile("a # note\n\n\"b c\"d 'e\\n\\\n   f' c:\\dir \"\" \"open\nlast"),
              ElementsAre("a", "b cd", "e\nf", "c:\\dir", "", "open", "last"));
}

TEST(ArgumentFile, EveryEncodingReadsAlike) {
  for (const std::string& bytes :
       {"-Da=\xc3\xa9\nM"s, "\xef\xbb\xbf-Da=\xc3\xa9\r\n\r\nM\r\n"s,
        "\xff\xfe-\0D\0a\0=\0\xe9\0\r\0\n\0M\0"s, "\xfe\xff\0-\0D\0a\0=\0\xe9\0\n\0M"s,
        "-\0D\0a\0=\0\xe9\0\n\0M\0"s}) {
    const JavaOptions options = Parse({"@" + WriteFile("args", bytes), "x"}).options;
    EXPECT_THAT(options.properties, ElementsAre(Pair("a", "\xc3\xa9")));
    EXPECT_EQ(options.JavaCommand(), "M x");
  }
}

TEST(TextFile, ListsEntriesWithTheirLineNumbers) {
  const std::string text = CleanText("# list\r\n\r\n  a.B \rc\n");
  const std::vector<TextLine> entries = ListEntries(text);
  ASSERT_EQ(entries.size(), 2U);
  EXPECT_EQ(entries[0].text, "a.B");
  EXPECT_EQ(entries[1].number, 4U);
  EXPECT_EQ(CleanText("\xff\xfe\x3d\xd8\x00\xde"s), "\xf0\x9f\x98\x80");
  EXPECT_FALSE(ReadTextFile(WriteFile("binary", "abc\0d"s)));
}

}  // namespace
}  // namespace morula
