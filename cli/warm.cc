// `morula warm`: does at once what a zygote would learn from being used.
#include <fmt/core.h>
#include <sys/stat.h>
#include <sys/wait.h>
#include <unistd.h>

#include <fstream>

#include "cli/automatic_zygote.h"
#include "cli/commands.h"
#include "cli/option_parser.h"
#include "dexfmt/mapped_file.h"
#include "dexfmt/progress_bar.h"
#include "runtime/options/command_line.h"
#include "runtime/options/text_file.h"
#include "zygote/control.h"
#include "zygote/learning/cold_run.h"
#include "zygote/learning/improve.h"

namespace morula {
namespace {

struct WarmRequest {
  bool preinit = false;
  bool skips_run = false;
  bool skips_compiler = false;
  std::string imported;
  std::string exported;
  Words java_arguments;
};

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
  if (learned && !request.skips_run) {
    learned = RunAndLearn(request.java_arguments, store, command.options.target);
  }
  if (learned) learned = store.SetPreinit(request.preinit);
  if (!learned) return Fail(learned.error());
  return store.Load();
}

// A failed write leaves an earlier file as it was. A link, a pipe or a device cannot be replaced.
Result<> Export(const UsageProfile& profile, const std::string& path) {
  const std::string text = profile.ToText();
  if (struct stat status{}; lstat(path.c_str(), &status) != 0 || S_ISREG(status.st_mode)) {
    return WriteFileAtomically(path, AsBytes(text));
  }
  std::ofstream file(path);
  file << text << std::flush;
  return file ? Result<>() : Fail(ErrorFromErrno(path));
}

Result<> ReplaceZygote(const std::string& socket, const Words& java_arguments) {
  if (AwaitZygote(socket)) (void)StopZygote(socket);
  if (!AwaitAutomaticZygote(socket, java_arguments)) {
    return Fail("the program's zygote did not start");
  }
  return {};
}

Result<> Warm(const WarmRequest& request) {
  const Result<std::string> socket = AutomaticSocket(request.java_arguments);
  if (!socket) return Fail(socket.error());
  const Result<UsageProfile> profile = Learn(request);
  if (!profile) return Fail(profile.error());
  if (!request.exported.empty()) {
    if (Result<> written = Export(*profile, request.exported); !written) return written;
  }
  if (!request.skips_compiler) {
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
  OptionParser parser(
      "morula warm",
      "Runs a program once, compiles what it used, and returns when its zygote is ready.",
      "morula warm -cp app.jar Main input.txt\nmorula-launch -cp app.jar Main other.txt");
  WarmRequest request;
  parser.AddFlag("--preinit", request.preinit,
                 "Let the zygote run the program's static initialisers. Every launch then\n"
                 "shares what they read and did, until the next `morula warm`");
  parser.Add("--profile", request.imported, "Add a profile in Android's baseline-profile format");
  parser.Add("--export-profile", request.exported, "Write what has been learned, in that format");
  parser.AddFlag("--no-run", request.skips_run, "Use only what has been learned or added");
  parser.AddFlag("--no-compile", request.skips_compiler, "Preload, but compile nothing");
  if (const auto status = parser.ParseBeforeJavaArguments(argc, argv, request.java_arguments)) {
    return *status;
  }
  if (request.java_arguments.empty()) return parser.ReportBadUsage("JAVA_ARGS is required");
  const Result<> warmed = Warm(request);
  return warmed ? kExitSuccess : ReportBadInput(warmed.error());
}

}  // namespace morula
