// `morula profile`: runs a program with -Xprofile, or compares two profiles.
#include <fmt/core.h>
#include <sys/stat.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <cstdlib>

#include "cli/commands.h"
#include "cli/option_parser.h"
#include "dexfmt/mapped_file.h"
#include "runtime/options/java_options.h"
#include "runtime/profile/reports.h"
#include "zygote/control.h"

namespace morula {
namespace {

// The command's own options end where the arguments of `java` begin.
int CountOwnArguments(int argc, char** argv) {
  int count = 1;
  while (count < argc) {
    const std::string_view word = argv[count];
    const std::string_view name = word.substr(0, word.find('='));
    if (name == "--diff") return argc;
    if (name == "--json" || name == "--html" || name == "--trace" || name == "--preload-list" ||
        name == "--socket") {
      count += name == word ? 2 : 1;
    } else if (word == "--zygote" || word == "--perf-map" || word == "--help" || word == "-h") {
      ++count;
    } else {
      break;
    }
  }
  return std::min(count, argc);
}

// Asked before the program runs, since that may take long.
bool CanWrite(const std::string& path) {
  struct stat status{};
  if (stat(path.c_str(), &status) != 0) {
    return access(path.substr(0, path.rfind('/') + 1).c_str(), W_OK) == 0;
  }
  errno = EISDIR;
  return !S_ISDIR(status.st_mode) && access(path.c_str(), W_OK) == 0;
}

Result<std::vector<std::string>> OptionsFor(const ProfileRequest& request) {
  std::vector<std::string> options = {"-Xprofile"};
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

// A first launch would run cold, which is not what was asked for. A zygote that cannot start says
// why.
void AwaitOwnZygote(const Words& java_arguments) {
  const Result<std::string> socket = AutomaticSocket(java_arguments);
  if (!socket) return;
  Words options{"--automatic", "--socket", *socket, "--"};
  options.insert(options.end(), java_arguments.begin(), java_arguments.end());
  if (IsSocketClaimed(*socket) || StartZygote(options)) (void)AwaitZygote(*socket);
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
  std::vector<std::string> files;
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
  parser.AddFlag("--diff", compare, "Compare two files that --json wrote");
  parser.Add("JAVA_ARGS", files, "What follows `java` on a command line; for --diff, two files");
  const int own = CountOwnArguments(argc, argv);
  if (const std::optional<int> status = parser.Parse(own, argv)) return *status;

  if (compare) {
    return files.size() == 2 && argc == 4
               ? Compare(files[0], files[1])
               : parser.ReportBadUsage("--diff takes two files, and no other option");
  }
  if (own == argc) return parser.ReportBadUsage("there is no program to run");
  Result<std::vector<std::string>> words = OptionsFor(request);
  if (!words) return ReportBadInput(words.error());
  words->insert(words->end(), argv + own, argv + argc);
  if (perf_map) setenv("MORULA_PERF_MAP", "1", 1);
  if (!in_zygote && socket.empty()) return RunFresh(std::move(*words));
  if (socket.empty()) AwaitOwnZygote({argv + own, argv + argc});
  RunInChild(std::move(*words), socket);
}

}  // namespace morula
