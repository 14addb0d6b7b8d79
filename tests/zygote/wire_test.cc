#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include "zygote/client/socket_choice.h"
#include "zygote/wire/android_request.h"
#include "zygote/wire/launch_request.h"

namespace morula {
namespace {

using namespace std::string_literals;
using testing::ElementsAre;

TEST(AndroidRequest, WaitsForItsLastLineAndLeavesTheNext) {
  std::string input = "1\n--get-pid";
  EXPECT_FALSE(AndroidRequest::Take(input).value());
  input += "\n1\n--query";
  EXPECT_EQ(AndroidRequest::Take(input).value().value().kind, AndroidRequest::Kind::kGetPid);
  EXPECT_EQ(input, "1\n--query");
}

TEST(AndroidRequest, OptionsEndAtTheFirstUnknownWord) {
  std::string input =
      "10\n--runtime-args\n--runtime-flags=4\n--package-name=mail\n--invoke-with\nstrace -f\n"
      "--rlimit=7,10,-1\n--mount-external-default\nMain\n--setuid=0\n\n";
  const AndroidRequest request = AndroidRequest::Take(input).value().value();
  EXPECT_THAT(request.java_arguments, ElementsAre("-ea", "Main", "--setuid=0", ""));
  EXPECT_EQ(request.specialization.nice_name, "mail");
  EXPECT_EQ(request.specialization.invoke_with, "strace -f");
  EXPECT_EQ(request.specialization.limits.at(0).value, (ResourceLimit{10, UINT64_MAX}));
  EXPECT_FALSE(request.specialization.uid);
}

TEST(Specialization, RefusesWhatTheKernelWouldMisread) {
  for (const std::string word : {"--setuid=-1", "--setuid=4294967296", "--setgid=", "--setuid=1,2",
                                 "--setgroups=1,", "--rlimit=16,1,1", "--capabilities=1,2,3"}) {
    std::span<const std::string> words(&word, 1);
    EXPECT_FALSE(Specialization::Take(words)) << word;
  }
}

std::string LaunchBytes(const LaunchHeader& launch, const std::string& rest) {
  const RequestHeader request{.kind = RequestKind::kLaunch,
                              .body_bytes = static_cast<uint32_t>(sizeof launch + rest.size())};
  return std::string(reinterpret_cast<const char*>(&request), sizeof request)
      .append(reinterpret_cast<const char*>(&launch), sizeof launch)
      .append(rest);
}

TEST(LaunchRequest, CountsMustMatchTheStrings) {
  const std::string strings = "x86_64\0/tmp\0Main\0\0A=b\0"s;
  const std::string bytes = LaunchBytes({.argument_count = 2, .variable_count = 1}, strings);
  EXPECT_EQ(ClassifyOpening(bytes), Opening::kPlainLaunch);
  const LaunchRequest request = LaunchRequest::Parse(bytes).value();
  EXPECT_THAT(request.arguments, ElementsAre("Main", ""));
  EXPECT_STREQ(request.variables.at(0), "A=b");
  for (const uint32_t count : {0U, 2U, UINT32_MAX}) {
    EXPECT_FALSE(
        LaunchRequest::Parse(LaunchBytes({.argument_count = 2, .variable_count = count}, strings)));
  }
  for (size_t size = 0; size < bytes.size(); ++size) {
    EXPECT_FALSE(LaunchRequest::Parse(std::string_view(bytes).substr(0, size)));
  }
}

uint64_t KeyOf(std::vector<std::string> arguments, std::string_view directory = "/") {
  std::vector<char*> words;
  words.reserve(arguments.size());
  for (std::string& argument : arguments) words.push_back(argument.data());
  char* const environment[] = {nullptr};
  return KeyOfProgram(words, environment, directory).hash;
}

TEST(ProgramKey, HoldsOnlyWhatAChildCannotAdopt) {
  const uint64_t key = KeyOf({"-cp", "/a.jar", "Main"});
  EXPECT_EQ(key,
            KeyOf({"-Dmine=1", "-verbose:class", "--class-path=/a.jar", "Other", "-Xint"}, "/tmp"));
  EXPECT_NE(key, KeyOf({"-Duser.language=de", "-cp", "/a.jar", "Main"}));
  EXPECT_NE(key, KeyOf({"-Xmx1g", "-cp", "/a.jar", "Main"}));
  EXPECT_NE(KeyOf({"-cp", "a.jar", "Main"}), KeyOf({"-cp", "a.jar", "Main"}, "/tmp"));
}

TEST(ProgramKey, AnEmptyEntryIsTheWorkingDirectory) {
  for (const std::string path : {"", ":/a.jar", "/a.jar::/b.jar", "/a.jar:"}) {
    EXPECT_NE(KeyOf({"-cp", path, "Main"}), KeyOf({"-cp", path, "Main"}, "/tmp")) << path;
  }
}

}  // namespace
}  // namespace morula
