// `morula zygote`: starts, questions and stops zygotes.
#include <fmt/core.h>

#include <algorithm>

#include "cli/commands.h"
#include "cli/edit_distance.h"
#include "cli/option_parser.h"
#include "cli/zygote_actions.h"
#include "zygote/learning/cold_run.h"
#include "zygote/learning/improve.h"

namespace morula {
namespace {

// The options that pick one zygote.
class ZygoteChoice {
 public:
  explicit ZygoteChoice(OptionParser& parser) : parser_(parser) {
    parser.Add("--socket", socket_, "The zygote's socket");
    parser.Add("--class-path", class_path_,
               "Without --socket, the zygote that morula-launch uses for this class path,\n"
               "or for the arguments of `java` that follow --");
  }

  std::optional<int> Parse(int argc, char** argv) {
    java_arguments_ = TakeJavaArguments(argc, argv);
    return parser_.Parse(argc, argv);
  }

  // Given no choice, a user with one zygote means that one.
  Result<std::string> Socket() const {
    if (!socket_.empty()) return socket_;
    if (class_path_.empty() && java_arguments_.empty()) {
      const std::vector<FoundZygote> all = ListZygotes();
      if (all.size() == 1) return all[0].socket;
      if (all.empty()) return Fail("no zygote is running");
    }
    return AutomaticSocket(WithClassPath(class_path_, java_arguments_));
  }

 private:
  OptionParser& parser_;
  std::string socket_;
  std::string class_path_;
  Words java_arguments_;
};

int StatusAction(int argc, char** argv) {
  OptionParser parser("morula zygote status", "Describes a zygote.",
                      "morula zygote status -cp app.jar --json");
  ZygoteChoice choice(parser);
  bool as_json = false;
  parser.AddFlag("--json", as_json, "Print JSON");
  if (const std::optional<int> status = choice.Parse(argc, argv)) return *status;
  const Result<std::string> socket = choice.Socket();
  const Result<ZygoteStatus> status = socket ? QueryZygote(*socket) : Fail(socket.error());
  if (!status) return ReportBadInput(status.error());
  PrintZygote({*socket, *status}, as_json);
  return kExitSuccess;
}

int ListAction(int argc, char** argv) {
  OptionParser parser("morula zygote list", "Lists this user's zygotes.", "morula zygote list");
  bool as_json = false;
  parser.AddFlag("--json", as_json, "Print JSON");
  if (const std::optional<int> status = parser.Parse(argc, argv)) return *status;
  PrintZygotes(ListZygotes(), as_json);
  return kExitSuccess;
}

int StopAction(int argc, char** argv) {
  OptionParser parser("morula zygote stop", "Stops a zygote. The programs that it started go on.",
                      "morula zygote stop -cp app.jar\nmorula zygote stop --all");
  ZygoteChoice choice(parser);
  bool all = false;
  parser.AddFlag("--all", all, "Stop all of this user's zygotes");
  if (const std::optional<int> status = choice.Parse(argc, argv)) return *status;
  const Result<std::string> socket = all ? std::string() : choice.Socket();
  if (!socket) return ReportBadInput(socket.error());
  const Result<> stopped = all ? StopAllZygotes() : StopZygote(*socket);
  return stopped ? kExitSuccess : ReportBadInput(stopped.error());
}

// What morula-launch becomes when no zygote takes its launch.
int ColdAction(int argc, char** argv) {
  const bool learns = argc > 1 && argv[1] == std::string_view("--learn");
  const Error error =
      RunCold({argv + 1 + learns, argv + argc}, learns ? Learning::kInBackground : Learning::kOff);
  return error.message.empty() ? kExitBadInput : ReportBadInput(error);
}

int ImproveAction(int argc, char** argv) {
  OptionParser parser("morula zygote improve",
                      "A zygote's own background work. It succeeds if a successor would be better.",
                      "morula zygote improve -- -cp app.jar Main");
  unsigned weight = 0;
  bool has_code = false;
  parser.Add("--preloaded-weight", weight, "The size of the profile that the zygote has preloaded");
  parser.AddFlag("--has-code", has_code, "The zygote uses compiled code for its class path");
  const Words java_arguments = TakeJavaArguments(argc, argv);
  if (const std::optional<int> status = parser.Parse(argc, argv)) return *status;
  return Improve(java_arguments, weight, has_code) ? kExitSuccess : kExitBadInput;
}

constexpr Command kActions[] = {
    {"start", ServeAction, "Start a zygote in the background, and return when it is ready"},
    {"serve", ServeAction, "Be a zygote, in the foreground"},
    {"status", StatusAction, "Describe one zygote"},
    {"list", ListAction, "List this user's zygotes"},
    {"stop", StopAction, "Stop one zygote, or all; running programs go on"},
};

void PrintZygoteUsage(std::FILE* stream) {
  std::fputs(
      "A zygote boots and preloads once, and then forks a child for each morula-launch.\n\n"
      "Usage: morula zygote ACTION [OPTION...]\n\nActions:\n",
      stream);
  for (const Command& action : kActions) {
    fmt::print(stream, "  {:<8}{}\n", action.name, action.summary);
  }
  std::fputs(
      "\nExample:\n"
      "  morula zygote start --socket /tmp/app/zygote -cp app.jar\n"
      "  morula-launch --socket /tmp/app/zygote -cp app.jar Main\n"
      "  morula zygote stop --all\n\n"
      "`morula zygote ACTION --help` lists an action's options.\n",
      stream);
}

}  // namespace

Words TakeJavaArguments(int& argc, char** argv) {
  char** const end = argv + argc;
  char** const mark = std::find(argv, end, std::string_view("--"));
  argc = static_cast<int>(mark - argv);
  return mark == end ? Words() : Words(mark + 1, end);
}

Words WithClassPath(const std::string& class_path, Words java_arguments) {
  if (!class_path.empty()) java_arguments.insert(java_arguments.begin(), {"-cp", class_path});
  return java_arguments;
}

int ZygoteCommand(int argc, char** argv) {
  const std::string_view name = argc > 1 ? argv[1] : "";
  // Only morula-launch and zygotes run these two.
  if (name == "cold") return ColdAction(argc - 1, argv + 1);
  if (name == "improve") return ImproveAction(argc - 1, argv + 1);
  const auto* action = std::ranges::find(kActions, name, &Command::name);
  if (action != std::end(kActions)) return action->run(argc - 1, argv + 1);
  if (name == "--help" || name == "-h") {
    PrintZygoteUsage(stdout);
    return kExitSuccess;
  }
  if (name.empty()) {
    PrintZygoteUsage(stderr);
  } else if (const Command* meant = NearestCommand(name, kActions)) {
    fmt::print(stderr, "morula zygote: unknown action '{}'. Did you mean `morula zygote {}`?\n",
               name, meant->name);
  } else {
    fmt::print(stderr, "morula zygote: unknown action '{}'. `morula zygote --help` lists them.\n",
               name);
  }
  return kExitBadUsage;
}

}  // namespace morula
