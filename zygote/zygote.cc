#include "zygote/zygote.h"

#include <fcntl.h>
#include <sys/prctl.h>

#include <algorithm>

#include "classlinker/class_linker.h"
#include "classlinker/jdk_locator.h"
#include "dexfmt/mapped_file.h"
#include "runtime/jdk/boot.h"
#include "runtime/jit/jit.h"
#include "runtime/options/command_line.h"
#include "runtime/options/text_file.h"
#include "runtime/threads/thread_control.h"
#include "runtime/threads/thread_list.h"
#include "zygote/client/launch_message.h"
#include "zygote/client/process_context.h"
#include "zygote/client/running_hash.h"
#include "zygote/control.h"
#include "zygote/learning/improve.h"
#include "zygote/os/descriptors.h"
#include "zygote/preload/class_path_classes.h"
#include "zygote/preload/preloader.h"
#include "zygote/server/server.h"

namespace morula {
namespace {

// With these, booting runs the program's own code, prints, or reads files that nobody watches.
constexpr std::string_view kUnforkableProperties[] = {
    "java.security.manager",           "java.security.properties",
    "java.system.class.loader",        "java.nio.file.spi.DefaultFileSystemProvider",
    "jdk.module.showModuleResolution", "jdk.module.validation"};

// The boot layer is resolved once, so every file of its modules counts.
void StampModules(const JavaOptions& options, FileStamps& stamps) {
  for (const auto& [name, value] : options.properties) {
    std::string_view paths = value;
    if (name.starts_with("jdk.module.patch.")) {
      paths.remove_prefix(paths.find('=') + 1);
    } else if (name != "jdk.module.path" && name != "jdk.module.upgrade.path" &&
               name != "jdk.boot.class.path.append") {
      continue;
    }
    for (const std::string_view path : Split(paths, ':')) stamps.AddTree(std::string(path));
  }
}

// Makes what is opened meanwhile take numbers that callers seldom have.
std::vector<UniqueFd> OccupyLowDescriptors() {
  std::vector<UniqueFd> placeholders;
  while (true) {
    UniqueFd fd(open("/dev/null", O_RDONLY | O_CLOEXEC));
    if (!fd || fd.get() >= kFirstPreloadDescriptor) return placeholders;
    placeholders.push_back(std::move(fd));
  }
}

class Zygote {
 public:
  Zygote(const ZygoteConfig& config, Listener& listener)
      : config_(config),
        listener_(listener),
        heritage_{.config = config,
                  .store = ProfileStore(config.java_arguments),
                  .learns = config.automatic && IsLearningOn(),
                  .morula = MorulaPath(),
                  .directory = CanonicalPath("."),
                  .pages = PagePlan(config.automatic)} {}

  Result<> Run() {
    const Result<JavaOptions> parsed = ParseZygoteOptions(config_.java_arguments);
    if (!parsed) return Fail(parsed.error());
    if (Result<> planned = Plan(); !planned) return planned;
    const JavaOptions options = BootOptions(*parsed, plan_->preinit);
    if (Result<> surveyed = Survey(options); !surveyed) return surveyed;
    own_descriptors_ = ListDescriptors();
    placeholders_ = OccupyLowDescriptors();
    const auto stay_alone = [](Thread* self) {
      self->runtime->threads->QueueLaunches();
      if (self->runtime->tiering) Jit::Of(self).Pause();
    };
    Result<> outcome;
    const Result<> booted = Boot(options, {.before_first_class = stay_alone},
                                 [&](Thread* self) { outcome = PreloadAndServe(self); });
    return booted ? outcome : booted;
  }

 private:
  Result<> Plan() {
    PreloadPlan& plan = *plan_;
    if (config_.automatic) plan.profile = heritage_.store.Load();
    if (!config_.profile.empty()) {
      const Result<UsageProfile> given = UsageProfile::ReadFile(config_.profile);
      if (!given) return Fail(given.error());
      plan.profile.Merge(*given);
    }
    // Only its user's word lets a program's initialisers run, and only a learner reads ahead.
    plan.preinit = config_.preinit || (config_.automatic && plan.profile.preinit);
    if (!config_.automatic) plan.profile.targets.clear();
    if (!config_.preload_list.empty()) {
      Result<std::vector<ListedClass>> listed = ReadPreloadList(config_.preload_list);
      if (!listed) return Fail(listed.error());
      plan.listed = std::move(*listed);
    }
    heritage_.preinit = plan.preinit;
    heritage_.profile_weight = plan.profile.weight();
    heritage_.targets = plan.profile.targets;
    heritage_.starts_subprocesses = plan.profile.HasClass("Ljava/lang/ProcessImpl;");
    return {};
  }

  // Notes the state of all that the zygote is about to read.
  Result<> Survey(const JavaOptions& options) {
    const Result<JdkInstall> jdk = LocateJdk();
    if (!jdk) return Fail(jdk.error());
    if (ReadProcessContext(environ, heritage_.context) == 0) return Fail("cannot read /proc/self");
    DescribeStandardStreams(streams_);
    heritage_.boot_files.AddInstalled(heritage_.morula);
    heritage_.boot_files.AddInstalled(jdk->home + "/lib/modules");
    heritage_.boot_files.AddInstalled(jdk->home + "/lib/tzdb.dat");
    heritage_.boot_files.AddInstalled(jdk->home + "/conf/security/java.security");
    if (heritage_.preinit) heritage_.boot_files.AddInstalled("/etc/localtime");
    heritage_.time_zone = TimeZoneSetting();
    StampModules(options, heritage_.boot_files);
    for (const std::string_view entry : Split(options.class_path, ':')) {
      if (entry.empty() && options.launch == JavaOptions::Launch::kModule) continue;
      heritage_.class_path_files.Add(entry.empty() ? "." : std::string(entry));
    }
    RunningHash surroundings;
    surroundings << heritage_.boot_files.Hash() << heritage_.context.boot_environment;
    surroundings << options.max_heap_bytes << options.system_assertions;
    for (const auto& [name, value] : options.properties) surroundings << name << value;
    for (const auto& [name, enabled] : options.assertions) surroundings << name << enabled;
    plan_->surroundings = surroundings.value();
    plan_->whole_class_path = !config_.automatic && !options.class_path.empty();
    return {};
  }

  Result<> PreloadAndServe(Thread* self) {
    heritage_.self = self;
    const size_t boot_threads = CountQueuedThreads();
    Result<UsageProfile::Names> read_ahead = Preload(self, *plan_);
    if (!read_ahead) return Fail(read_ahead.error());
    plan_.reset();
    heritage_.read_ahead = std::move(*read_ahead);
    heritage_.has_queued_threads = CountQueuedThreads() > boot_threads;
    heritage_.is_class_path_stamped = StampClassPath(self, heritage_.class_path_files);
    auto* library = new ChildState(self, streams_.terminals);
    if (library->Rehearse(self, streams_.appending).threw()) return Fail("cannot set properties");
    heritage_.library = library;
    PrepareRunMain(self);
    const ZygoteStatus::Figures figures = TakeStock();
    Freeze(self);
    placeholders_.clear();
    std::ranges::set_difference(ListDescriptors(), own_descriptors_,
                                std::back_inserter(heritage_.open_files));
    return Serve(figures);
  }

  size_t CountQueuedThreads() const {
    size_t count = 0;
    heritage_.self->runtime->threads->ForEach([&](const Thread& thread) {
      count += thread.control->start == ThreadControl::Start::kQueued;
    });
    return count;
  }

  ZygoteStatus::Figures TakeStock() {
    ZygoteStatus::Figures figures{.compiled_methods = CountCompiledMethods(heritage_.self)};
    for (const Class* klass : AllClasses(heritage_.self)) {
      if (klass->indexed_dex == nullptr) continue;
      ++figures.loaded_classes;
      if (!klass->IsInitialized()) continue;
      ++figures.initialized_classes;
      if (klass->FindDeclaredField("$assertionsDisabled")) {
        heritage_.asserting_classes.push_back(klass);
      }
    }
    return figures;
  }

  // Gives up the starter's streams and directory.
  Result<> Detach() const {
    (void)std::fflush(nullptr);
    const char* name = config_.log.empty() ? "/dev/null" : config_.log.c_str();
    const UniqueFd log(open(name, O_WRONLY | O_CREAT | O_APPEND, 0600));
    if (!log) return Fail(ErrorFromErrno(name));
    SilenceDescriptors(STDIN_FILENO, STDIN_FILENO);
    for (const int fd : {STDOUT_FILENO, STDERR_FILENO}) dup2(log.get(), fd);
    return chdir("/") == 0 ? Result<>() : Fail(ErrorFromErrno("/"));
  }

  Result<> Serve(const ZygoteStatus::Figures& figures) {
    if (config_.automatic && config_.generation == 0) MakeRoomForZygote();
    if (Result<> opened = listener_.Open(config_); !opened) return opened;
    if (config_.reports_ready || config_.automatic) {
      if (Result<> detached = Detach(); !detached) return detached;
    }
    NotifyInitOfReadiness();
    Server server(heritage_, listener_, figures);
    server.Start();
    if (config_.reports_ready) {
      // A successor no longer depends on its predecessor.
      prctl(PR_SET_PDEATHSIG, 0);
      WriteAll(UniqueFd(kReadyDescriptor).get(), "\n");
    }
    server.Run();
  }

  const ZygoteConfig& config_;
  Listener& listener_;
  Heritage heritage_;
  std::unique_ptr<PreloadPlan> plan_ = std::make_unique<PreloadPlan>();
  LaunchHeader streams_{};
  std::vector<int> own_descriptors_;
  std::vector<UniqueFd> placeholders_;
};

}  // namespace

Result<JavaOptions> ParseZygoteOptions(const std::vector<std::string>& java_arguments) {
  CommandLine command = ParseJavaCommandLine(java_arguments, OptionVariables::FromEnvironment());
  if (command.failed)
    return Fail(command.standard_error.substr(0, command.standard_error.rfind('\n')));
  for (const std::string_view name : kUnforkableProperties) {
    const std::string* value = command.options.FindProperty(name);
    // These values of java.security.manager name no class.
    if (value && *value != "allow" && *value != "disallow") {
      return Fail("a zygote cannot run with the property " + std::string(name));
    }
  }
  return std::move(command.options);
}

Error RunZygote(const ZygoteConfig& config) {
  ResetSignals();
  for (int fd = STDIN_FILENO; fd <= STDERR_FILENO; ++fd) {
    if (fcntl(fd, F_GETFD) < 0) SilenceDescriptors(fd, fd);
  }
  Result<Listener> listener = Listener::Claim(config);
  if (!listener) return listener.error();
  Error error = Zygote(config, *listener).Run().error();
  if (config.generation == 0) listener->Remove();
  return error;
}

}  // namespace morula
