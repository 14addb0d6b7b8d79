// `morula warm`: does at once what a zygote would learn from being used.
#include <fmt/core.h>
#include <sys/wait.h>
#include <unistd.h>

#include "cli/commands.h"
#include "cli/progress_bar.h"
#include "dexfmt/mapped_file.h"
#include "runtime/options/command_line.h"
#include "runtime/options/text_file.h"
#include "zygote/control.h"
#include "zygote/learning/cold_run.h"
#include "zygote/learning/improve.h"

namespace morula {
namespace {

constexpr const char* kWarmUsage =
    "Runs a program once, compiles what it used, and returns when its zygote is ready.\n\n"
    "Usage: morula warm [OPTION...] JAVA_ARGS\n\n"
    "Options:\n"
    "  --preinit              Let the zygote run the program's static initialisers. Every launch\n"
    "                         then shares what they read and did, until the next `morula warm`\n"
    "  --profile FILE         Add a profile in Android's baseline-profile format\n"
    "  --export-profile FILE  Write what has been learned, in that format\n"
    "  --no-run               Use only what has been learned or added\n"
    "  --no-compile           Preload, but compile nothing\n\n"
    "Example:\n"
    "  morula warm -cp app.jar Main input.txt\n"
    "  morula-launch -cp app.jar Main other.txt\n";

struct WarmRequest {
  bool preinit = false;
  bool runs = true;
  bool compiles = true;
  std::string imported;
  std::string exported;
  Words java_arguments;
};

// The arguments of `java` follow without a mark, so no general parser fits.
Result<WarmRequest> ParseWarmOptions(std::span<char*> words) {
  WarmRequest request;
  for (; !words.empty(); words = words.subspan(1)) {
    std::string_view value = words[0];
    const std::string_view name = TakePiece(value, '=');
    if (name == "--preinit") {
      request.preinit = true;
    } else if (name == "--no-run") {
      request.runs = false;
    } else if (name == "--no-compile") {
      request.compiles = false;
    } else if (name == "--profile" || name == "--export-profile") {
      if (value.empty() && words.size() < 2) return Fail(std::string(name) + " needs a file");
      if (value.empty()) value = (words = words.subspan(1))[0];
      (name == "--profile" ? request.imported : request.exported) = value;
    } else {
      break;
    }
  }
  if (words.empty()) return Fail("JAVA_ARGS is required");
  request.java_arguments.assign(words.begin(), words.end());
  return request;
}

// A program that fails has still shown what it uses, unless it never started.
Result<> RunAndLearn(const Words& java_arguments, const ProfileStore& store,
                     const std::string& target) {
  const pid_t pid = fork();
  if (pid == 0) {
    const Error error = RunCold(java_arguments, Learning::kThorough);
    _exit(error.message.empty() ? kExitBadInput : ReportBadInput(error));
  }
  const int status = AwaitProcess(pid);
  if (WIFSIGNALED(status))
    return Fail(fmt::format("{}: died of signal {}", target, WTERMSIG(status)));
  if (!store.Load().targets.contains(target)) {
    return Fail(target + (status != 0 ? ": did not start" : ": the cache cannot keep its profile"));
  }
  if (status != 0) fmt::print(stderr, "morula: {} exited with {}\n", target, WEXITSTATUS(status));
  return {};
}

Result<UsageProfile> Learn(const WarmRequest& request) {
  const ProfileStore store(request.java_arguments);
  const CommandLine command =
      ParseJavaCommandLine(request.java_arguments, OptionVariables::FromEnvironment());
  if (command.failed) return Fail(std::string(Split(command.standard_error, '\n')[0]));
  if (command.options.target.empty()) return Fail("the arguments name no program");
  Result<> learned;
  if (!request.imported.empty()) {
    const Result<UsageProfile> imported = UsageProfile::ReadFile(request.imported);
    learned = imported ? store.Add(*imported) : Fail(imported.error());
  }
  if (learned && request.runs) {
    learned = RunAndLearn(request.java_arguments, store, command.options.target);
  }
  if (learned) learned = store.SetPreinit(request.preinit);
  if (!learned) return Fail(learned.error());
  return store.Load();
}

Result<> ReplaceZygote(const std::string& socket, const Words& java_arguments) {
  if (AwaitZygote(socket)) (void)StopZygote(socket);
  Words options{"--automatic", "--socket", socket, "--"};
  options.insert(options.end(), java_arguments.begin(), java_arguments.end());
  // A launch that starts it first does just as well.
  if (!IsSocketClaimed(socket)) StartZygote(options);
  return AwaitZygote(socket) ? Result<>() : Fail("the program's zygote did not start");
}

Result<> Warm(const WarmRequest& request) {
  const Result<std::string> socket = AutomaticSocket(request.java_arguments);
  if (!socket) return Fail(socket.error());
  const Result<UsageProfile> profile = Learn(request);
  if (!profile) return Fail(profile.error());
  if (!request.exported.empty()) {
    const std::string text = profile->ToText();
    Result<> written = WriteFileAtomically(
        request.exported, {reinterpret_cast<const uint8_t*>(text.data()), text.size()});
    if (!written) return written;
  }
  if (request.compiles) {
    ProgressBar bar("methods");
    const auto show = [&bar](size_t done, size_t total) {
      done < total ? bar.Show(done, total) : bar.Clear();
    };
    const Result<> compiled = CompileProfile(request.java_arguments, *profile, {.progress = show});
    if (!compiled)
      fmt::print(stderr, "morula: nothing was compiled: {}\n", compiled.error().message);
  }
  return ReplaceZygote(*socket, request.java_arguments);
}

}  // namespace

int WarmCommand(int argc, char** argv) {
  if (argc == 2 && (argv[1] == std::string_view("--help") || argv[1] == std::string_view("-h"))) {
    std::fputs(kWarmUsage, stdout);
    return kExitSuccess;
  }
  const Result<WarmRequest> request = ParseWarmOptions({argv + 1, argv + argc});
  if (!request) {
    fmt::print(stderr, "morula warm: {}\nTry `morula warm --help`.\n", request.error().message);
    return kExitBadUsage;
  }
  const Result<> warmed = Warm(*request);
  return warmed ? kExitSuccess : ReportBadInput(warmed.error());
}

}  // namespace morula
