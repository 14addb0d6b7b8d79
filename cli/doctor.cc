// `morula doctor`: checks the installation, and says why a command line would run cold.
#include <fmt/core.h>
#include <sys/stat.h>
#include <unistd.h>

#include "classlinker/cache_files.h"
#include "classlinker/cache_store.h"
#include "classlinker/jdk_locator.h"
#include "cli/commands.h"
#include "cli/option_parser.h"
#include "dexfmt/mapped_file.h"
#include "runtime/options/command_line.h"
#include "zygote/control.h"
#include "zygote/learning/profile_store.h"
#include "zygote/zygote.h"

namespace morula {
namespace {

Result<std::string> CheckJdk() {
  const Result<JdkInstall> jdk = LocateJdk();
  if (!jdk) return Fail(jdk.error());
  for (const char* name : {"/lib/modules", "/lib/libjava.so"}) {
    if (access((jdk->home + name).c_str(), R_OK) != 0)
      return Fail(ErrorFromErrno(jdk->home + name));
  }
  return fmt::format("{} in {}", jdk->version, jdk->home);
}

Result<std::string> CheckCache() {
  constexpr const char* kForeign = ": belongs to another user, and is not used";
  const CacheStore cache = CacheStore::FromEnvironment();
  const std::string& folder = cache.directory();
  struct stat status{};
  if (stat(folder.c_str(), &status) != 0) {
    if (errno != ENOENT) return Fail(ErrorFromErrno(folder));
    return folder + " is empty; `morula warm` fills it";
  }
  if (!S_ISDIR(status.st_mode)) return Fail(folder + ": is not a folder");
  if (status.st_uid != geteuid()) return Fail(folder + kForeign);
  for (const std::string& kind : ListFolder(folder)) {
    const std::string path = fmt::format("{}/{}", folder, kind);
    if (stat(path.c_str(), &status) != 0 || !S_ISDIR(status.st_mode)) continue;
    if (status.st_uid != geteuid()) return Fail(path + kForeign);
    if ((status.st_mode & (S_IWGRP | S_IWOTH)) != 0) {
      return Fail(path + ": other users can write to it, so it is not used");
    }
  }
  const std::vector<CacheFile> files = ListCacheFiles(folder);
  return fmt::format("{} has {} entries, {} of {} MiB{}", folder, files.size(),
                     TotalSize(files) >> 20, cache.capacity() >> 20,
                     access(folder.c_str(), W_OK) ? ", read-only" : "");
}

Result<std::string> CheckZygotes() {
  Result<std::string> folder = RuntimeFolder();
  if (!folder) return folder;
  const std::vector<FoundZygote> zygotes = ListZygotes();
  std::string text = fmt::format("{} running, found through {}; learning is {}", zygotes.size(),
                                 *folder, IsLearningOn() ? "on" : "off");
  for (const auto& [socket, status] : zygotes) {
    text += fmt::format("\n{:14}pid {}, {} launches, {} refused: {}", "", status.figures.pid,
                        status.figures.launches, status.figures.refusals, status.program);
  }
  return text;
}

Result<std::string> CheckLauncher() {
  std::string path = MorulaPath() + "-launch";
  if (access(path.c_str(), X_OK) != 0) return Fail(ErrorFromErrno(path));
  return path;
}

bool PrintCheck(std::string_view name, const Result<std::string>& outcome) {
  fmt::print("{:<5}{:<9}{}\n", outcome ? "ok" : "BAD", name,
             outcome ? *outcome : outcome.error().message);
  return outcome.has_value();
}

// Only the launcher itself, and the child that it reaches, know every reason.
bool ExplainLaunch(const std::string& socket, const Words& words) {
  if (socket.empty()) {
    const Result<JavaOptions> options = ParseZygoteOptions(words);
    if (!options) {
      fmt::print("\nThis command line would run cold: {}\n", options.error().message);
      return false;
    }
  }
  fmt::print("\nThis command line ");
  (void)std::fflush(stdout);
  Words command{MorulaPath() + "-launch", "--explain"};
  if (!socket.empty()) command.insert(command.end(), {"--socket", socket});
  command.insert(command.end(), words.begin(), words.end());
  const pid_t pid = fork();
  if (pid == 0) Execute(command);
  if (AwaitProcess(pid) != 0 && socket.empty() &&
      !QueryZygote(AutomaticSocket(words).value_or(""))) {
    fmt::print(
        "A launch, or `morula warm`, starts one. Each class path, set of options, locale, JDK,\n"
        "cgroup and set of namespaces has its own.\n");
  }
  return true;
}

}  // namespace

int DoctorCommand(int argc, char** argv) {
  OptionParser parser(
      "morula doctor",
      "Checks the JDK, the cache and the zygotes. Given a command line, it also says whether\n"
      "morula-launch would run it in a zygote, and if not, why. It runs no program.",
      "morula doctor\nmorula doctor -cp app.jar Main");
  std::string socket;
  Words arguments;
  parser.Add("--socket", socket, "Ask the zygote at this socket");
  if (const auto status = parser.ParseBeforeJavaArguments(argc, argv, arguments)) return *status;
  if (!socket.empty() && arguments.empty())
    return parser.ReportBadUsage("--socket needs JAVA_ARGS");

  bool is_sound = PrintCheck("JDK", CheckJdk());
  is_sound &= PrintCheck("cache", CheckCache());
  is_sound &= PrintCheck("launcher", CheckLauncher());
  is_sound &= PrintCheck("zygotes", CheckZygotes());
  if (!arguments.empty()) is_sound &= ExplainLaunch(socket, arguments);
  return is_sound ? kExitSuccess : kExitBadInput;
}

}  // namespace morula
