// `morula zygote start` and `morula zygote serve`.
#include <pwd.h>
#include <unistd.h>

#include <charconv>

#include "cli/commands.h"
#include "cli/option_parser.h"
#include "cli/zygote_actions.h"
#include "zygote/server/listener.h"
#include "zygote/zygote.h"

namespace morula {
namespace {

constexpr unsigned kDefaultIdleSeconds = 900;
constexpr unsigned kMaxPoolSize = 100;
constexpr unsigned kUnset = ~0U;

Result<uid_t> FindUser(const std::string& text) {
  uid_t uid = 0;
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), uid);
  if (error == std::errc() && *end == 0 && uid != kUnset) return uid;
  const passwd* account = getpwnam(text.c_str());
  if (account == nullptr) return Fail(text + ": no such user");
  return account->pw_uid;
}

class ServeOptions {
 public:
  explicit ServeOptions(OptionParser& parser) {
    config_.idle_seconds = kUnset;
    if (const char* path = std::getenv("SYSTEMSERVERCLASSPATH")) {
      config_.system_server.class_path = path;
    }
    parser.Add("--socket", config_.socket,
               "Where to listen; by default, where morula-launch looks for this class path");
    parser.Add("--class-path", class_path_, "Classes to preload");
    parser.Add("--preload-classes", config_.preload_list,
               "More classes to load and initialise, a name on each line");
    parser.Add("--profile", config_.profile, "A baseline profile of what to preload and link");
    parser.AddFlag("--preinit", config_.preinit,
                   "Run the program's static initialisers too; all children share what they did");
    parser.Add("--pool", config_.pool_size, "How many children wait, already forked (2)");
    parser.Add("--idle-timeout", config_.idle_seconds, "End after this many idle seconds");
    parser.Add("--log", config_.log, "With `start`, a file for its output and its apps'");
    parser.AddFlag("--json", as_json_, "With `start`, print the zygote's status as JSON");
    AddServiceOptions(parser);
  }

  Result<ZygoteConfig> Finish(const Words& java_arguments) {
    config_.java_arguments = WithClassPath(class_path_, java_arguments);
    if (config_.idle_seconds == kUnset) {
      config_.idle_seconds =
          config_.automatic ? CountFromEnvironment("MORULA_IDLE_SECONDS", kDefaultIdleSeconds) : 0;
    }
    if (const Result<> found = FindUsers(); !found) return Fail(found.error());
    if (config_.socket.empty() && FindInheritedSocket(config_.socket_name) < 0) {
      const Result<std::string> socket = AutomaticSocket(config_.java_arguments);
      if (!socket) return Fail(socket.error());
      config_.socket = *socket;
      config_.is_found_by_key = true;
    }
    return config_;
  }

  bool as_json() const { return as_json_; }
  bool names_socket() const { return !config_.socket.empty(); }
  bool has_valid_pool() const {
    return config_.pool_size >= 1 && config_.pool_size <= kMaxPoolSize;
  }

 private:
  void AddServiceOptions(OptionParser& parser) {
    SystemServerConfig& server = config_.system_server;
    parser.Add("--start-system-server", server.main_class,
               "Fork this class first, and end when it ends");
    parser.Add("--system-server-class-path", server.class_path,
               "Its class path, after the zygote's; by default $SYSTEMSERVERCLASSPATH");
    parser.Add("--system-server-uid", server_user_, "Its user, who is admitted and may pick users");
    parser.Add("--system-server-name", server.name, "Its name in `ps` (system_server)");
    parser.Add("--allow-uid", allowed_users_, "As root, admit this user too; may be repeated");
    parser.Add("--socket-name", config_.socket_name,
               "Take the socket that ANDROID_SOCKET_<name> names (zygote)");
    parser.AddFlag("--ignore-cgroup", config_.ignores_cgroup,
                   "Take launches from other cgroups; the children stay in this one");
    parser.AddFlag("--automatic", config_.automatic,
                   "Be a zygote of morula-launch's: learn, renew, and end when idle");
    parser.AddFlag("--report-ready", config_.reports_ready, "Internal: answer on descriptor 3");
    parser.Add("--generation", config_.generation, "Internal: succeed another zygote");
  }

  Result<> FindUsers() {
    if (!server_user_.empty()) allowed_users_.push_back(server_user_);
    for (const std::string& name : allowed_users_) {
      const Result<uid_t> uid = FindUser(name);
      if (!uid) return Fail(uid.error());
      if (*uid != geteuid() && geteuid() != 0) {
        return Fail(name + ": only root's zygote can serve another user");
      }
      if (name == server_user_) config_.system_server.uid = *uid;
      if (*uid != geteuid()) config_.allowed_uids.push_back(*uid);
    }
    return {};
  }

  ZygoteConfig config_;
  std::string class_path_;
  std::string server_user_;
  Words allowed_users_;
  bool as_json_ = false;
};

}  // namespace

int ServeAction(int argc, char** argv) {
  const std::string action = argv[0];
  const Words given(argv + 1, argv + argc);
  OptionParser parser(
      "morula zygote " + action,
      std::string(action == "start" ? "Starts a zygote, and returns when it is ready."
                                    : "Runs a zygote in the foreground.") +
          " Options of `java` may follow --.",
      "morula zygote " + action + " --socket /tmp/app/zygote -cp app.jar -- -Xmx1g");
  ServeOptions options(parser);
  const Words java_arguments = TakeJavaArguments(argc, argv);
  if (const std::optional<int> status = parser.Parse(argc, argv)) return *status;
  if (!options.has_valid_pool()) return parser.ReportBadUsage("--pool must be from 1 to 100");
  const bool names_socket = options.names_socket();
  const Result<ZygoteConfig> config = options.Finish(java_arguments);
  if (!config) return ReportBadInput(config.error());
  if (action == "serve") return ReportBadInput(RunZygote(*config));

  if (config->socket.empty())
    return parser.ReportBadUsage("only `serve` takes an inherited socket");
  // A launch may have started the same zygote already.
  if ((names_socket || !IsSocketClaimed(config->socket)) && !StartZygote(given)) {
    return kExitBadInput;
  }
  if (names_socket && !options.as_json()) return kExitSuccess;
  const Result<ZygoteStatus> status = AwaitZygote(config->socket);
  if (!status) return ReportBadInput(status.error());
  if (options.as_json()) PrintZygote({config->socket, *status}, true);
  return kExitSuccess;
}

}  // namespace morula
