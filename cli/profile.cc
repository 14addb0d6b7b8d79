// `morula profile`: runs a program with -Xprofile, or compares two profiles.
#include <fmt/core.h>
#include <sys/stat.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <cstdlib>

#include "cli/automatic_zygote.h"
#include "cli/commands.h"
#include "cli/option_parser.h"
#include "dexfmt/mapped_file.h"
#include "runtime/options/java_options.h"
#include "runtime/profile/reports.h"
#include "zygote/control.h"

namespace morula {
namespace {

// Asked before the program runs, since that may take long.
bool CanWrite(const std::string& path) {
  struct stat status{};
  if (stat(path.c_str(), &status) != 0) {
    return access(path.substr(0, path.rfind('/') + 1).c_str(), W_OK) == 0;
  }
  errno = EISDIR;
  return !S_ISDIR(status.st_mode) && access(path.c_str(), W_OK) == 0;
}

Result<Words> OptionsFor(const ProfileRequest& request) {
  Words options = {"-Xprofile"};
  for (const auto& [name, member] : ProfileRequest::kReports) {
    if ((request.*member).empty()) continue;
    const std::string path = AbsolutePath(request.*member);
    if (!CanWrite(path)) return Fail(ErrorFromErrno(request.*member));
    options.push_back(fmt::format("-Xprofile:{}={}", name, path));
  }
  return options;
}

int Compare(const std::string& first, const std::string& second) {
  const Result<Profile> before = ReadProfile(first);
  if (!before) return ReportBadInput(before.error());
  const Result<Profile> after = ReadProfile(second);
  if (!after) return ReportBadInput(after.error());
  fmt::print("{}", CompareProfiles(*before, *after));
  return kExitSuccess;
}

[[noreturn]] void RunInChild(Words words, const std::string& socket) {
  if (!socket.empty()) words.insert(words.begin(), {"--socket", socket});
  words.insert(words.begin(), MorulaPath() + "-launch");
  Execute(words);
}

int RunFresh(Words words) {
  words.insert(words.begin(), "run");
  std::vector<char*> arguments(words.size() + 1);
  std::ranges::transform(words, arguments.begin(), [](std::string& word) { return word.data(); });
  return RunCommand(static_cast<int>(words.size()), arguments.data());
}

}  // namespace

int ProfileCommand(int argc, char** argv) {
  OptionParser parser(
      "morula profile",
      "Runs a program, and reports on its class loading, methods and pages when it exits.",
      "morula profile --html report.html -cp app.jar Main\n"
      "morula profile --zygote --json after.json -jar app.jar\n"
      "morula profile --diff before.json after.json");
  ProfileRequest request;
  std::string socket;
  Words arguments;
  bool in_zygote = false;
  bool perf_map = false;
  bool compare = false;
  parser.Add("--json", request.json, "Write the whole profile to this file");
  parser.Add("--html", request.html, "Write a self-contained page to this file");
  parser.Add("--trace", request.trace, "Write a Chrome trace, which Perfetto opens, to this file");
  parser.Add("--preload-list", request.preload_list, "Write the classes to preload to this file");
  parser.AddFlag("--zygote", in_zygote, "Run it in a child of its zygote, started if need be");
  parser.Add("--socket", socket, "Run it in a child of the zygote at this socket");
  parser.AddFlag("--perf-map", perf_map, "Name compiled code for `perf`, in /tmp/perf-PID.map");
  parser.AddFlag("--diff", compare, "Compare two files that --json wrote, given as JAVA_ARGS");
  if (const auto status = parser.ParseBeforeJavaArguments(argc, argv, arguments)) return *status;

  if (compare) {
    return arguments.size() == 2 && argc == 4
               ? Compare(arguments[0], arguments[1])
               : parser.ReportBadUsage("--diff takes two files, and no other option");
  }
  if (arguments.empty()) return parser.ReportBadUsage("there is no program to run");
  Result<Words> words = OptionsFor(request);
  if (!words) return ReportBadInput(words.error());
  words->insert(words->end(), arguments.begin(), arguments.end());
  if (perf_map) setenv("MORULA_PERF_MAP", "1", 1);
  if (!in_zygote && socket.empty()) return RunFresh(std::move(*words));
  if (socket.empty()) {
    // A first launch would run cold, which is not what was asked for.
    if (const auto own = AutomaticSocket(arguments)) (void)AwaitAutomaticZygote(*own, arguments);
  }
  RunInChild(std::move(*words), socket);
}

}  // namespace morula
