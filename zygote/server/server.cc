#include "zygote/server/server.h"

#include <fmt/core.h>
#include <sys/resource.h>
#include <sys/signalfd.h>
#include <sys/wait.h>

#include <algorithm>

#include "dexfmt/mapped_file.h"
#include "runtime/options/java_options.h"
#include "runtime/runtime.h"
#include "zygote/os/descriptors.h"

namespace morula {
namespace {

constexpr std::chrono::seconds kCheckInterval{5};

UniqueFd BlockSignalsForReading() {
  sigset_t signals;
  sigemptyset(&signals);
  for (const int number : {SIGCHLD, SIGTERM, SIGINT, SIGHUP, kDismissSignal}) {
    sigaddset(&signals, number);
  }
  sigprocmask(SIG_BLOCK, &signals, nullptr);
  return MoveDescriptor(UniqueFd(signalfd(-1, &signals, SFD_NONBLOCK)), kFirstZygoteDescriptor);
}

}  // namespace

Server::Server(const Heritage& heritage, Listener& listener, const ZygoteStatus::Figures& preloaded)
    : heritage_(heritage),
      listener_(listener),
      preloaded_(preloaded),
      signals_(BlockSignalsForReading()),
      renewal_(heritage, listener),
      children_(heritage, budget_.launches,
                {.on_connection = [this](UniqueFd socket) { connections_.Add(std::move(socket)); },
                 .on_outdated = [this] { NoteOutdated(); },
                 .on_usage = [this] { renewal_.NoteUsage(); },
                 .on_death = [this](pid_t pid, int status) { NoteDeath(pid, status); }}),
      connections_(
          heritage, children_, budget_.connections,
          {.on_status = [this] { return Status(); }, .on_stop = [this](UniqueFd) { Stop(0); }}) {}

Server::Budget Server::ShareOutDescriptors(const ProcessContext& context) {
  constexpr size_t kMaxConnections = 256;
  // For its signals, its children's reports, a successor's pipe and a connection on its way in.
  constexpr size_t kReserved = 8;
  const size_t taken = ListDescriptors().size() + kReserved;
  const size_t left = std::max<size_t>(context.limits[RLIMIT_NOFILE].soft, taken + 4) - taken;
  const size_t connections = std::min(left / 4, kMaxConnections);
  return {connections, left - connections};
}

void Server::Start() {
  const SystemServerConfig& server = heritage_.config.system_server;
  if (!server.main_class.empty()) {
    std::string class_path = heritage_.self->runtime->options->class_path;
    if (!class_path.empty() && !server.class_path.empty()) class_path += ':';
    const Words arguments{"-Dmorula.zygote.socket=" + listener_.path(), "-cp",
                          class_path + server.class_path, server.main_class};
    system_server_ = children_.Spawn({.nice_name = server.name, .uid = server.uid},
                                     WithZygoteOptions(heritage_, arguments), true);
    if (system_server_ < 0) {
      fmt::print(stderr, "morula: {}\n", ErrorFromErrno("cannot start the system server").message);
      Stop(1);
    }
  }
  children_.FillPool(listener_.socket());
}

void Server::Run() {
  enum : uint8_t { kSignals, kReports, kSuccessor, kListener, kFirstConnection };
  std::vector<pollfd> waits;
  while (!is_retired_ || !children_.empty() || !connections_.IsQuiet()) {
    Clock::time_point next = Clock::time_point::max();
    if (!is_retired_) {
      next = std::min({children_.FillPool(listener_.socket()), renewal_.Advance(), CheckPurpose()});
    }
    waits = {{signals_.get(), POLLIN, 0},
             {children_.reports(), POLLIN, 0},
             {renewal_.successor_pipe(), POLLIN, 0},
             {children_.pooled() == 0 ? listener_.socket() : -1, POLLIN, 0}};
    next = std::min(next, connections_.AddWaits(waits));
    poll(waits.data(), waits.size(), MillisUntil(next));
    connections_.Serve(std::span(waits).subspan(kFirstConnection));
    if (waits[kListener].revents != 0) {
      if (UniqueFd socket = listener_.Accept()) connections_.Add(std::move(socket));
    }
    if (waits[kSuccessor].revents != 0 && renewal_.HasSuccessorTakenOver()) Retire();
    if (waits[kReports].revents != 0) children_.ReadReports();
    if (waits[kSignals].revents != 0) ReadSignals();
  }
  _exit(0);
}

void Server::ReadSignals() {
  signalfd_siginfo signal{};
  if (read(signals_.get(), &signal, sizeof signal) != sizeof signal) return;
  if (signal.ssi_signo == SIGCHLD) {
    children_.Reap();
  } else if (signal.ssi_signo != kDismissSignal) {
    Stop(0);
  }
}

void Server::NoteOutdated() {
  if (heritage_.config.automatic) return renewal_.NoteOutdated();
  if (!is_stopping_) Stop(0);
}

// Init is to start both again.
void Server::NoteDeath(pid_t pid, int status) {
  renewal_.NoteDeath(pid, status);
  if (pid != system_server_ || is_stopping_) return;
  system_server_ = 0;
  WriteAll(STDERR_FILENO,
           fmt::format("morula: the system server ended with {} {}, and so the zygote ends\n",
                       WIFSIGNALED(status) ? "signal" : "status",
                       WIFSIGNALED(status) ? WTERMSIG(status) : WEXITSTATUS(status)));
  Stop(1);
}

Clock::time_point Server::CheckPurpose() {
  if (renewal_.has_given_up()) Stop(0);
  const Clock::time_point now = Clock::now();
  if (now < next_check_) return next_check_;
  const std::chrono::seconds limit(heritage_.config.idle_seconds);
  const bool is_idle = limit.count() != 0 && now - children_.last_use() >= limit &&
                       children_.running() == 0 && !renewal_.is_busy();
  if (is_idle || !listener_.IsReachable()) Stop(0);
  return next_check_ =
             now + (limit.count() != 0 ? std::min(limit, kCheckInterval) : kCheckInterval);
}

void Server::Retire() {
  is_retired_ = true;
  listener_.Abandon();
  children_.DismissPool();
}

void Server::Stop(int status) {
  is_stopping_ = true;
  renewal_.Cancel();
  listener_.Remove();
  if (system_server_ > 0) kill(system_server_, SIGTERM);
  children_.DismissPool();
  children_.AwaitDismissed();
  _exit(status);
}

ZygoteStatus Server::Status() const {
  using std::chrono::duration_cast;
  const JavaOptions& options = *heritage_.self->runtime->options;
  const std::string* module = options.FindProperty("jdk.module.main");
  ZygoteStatus status{preloaded_, std::string(renewal_.Describe()),
                      module ? *module : options.class_path};
  ZygoteStatus::Figures& figures = status.figures;
  const Clock::time_point now = Clock::now();
  figures.pid = getpid();
  figures.uptime_seconds = duration_cast<std::chrono::seconds>(now - start_).count();
  figures.idle_millis =
      duration_cast<std::chrono::milliseconds>(now - children_.last_use()).count();
  figures.launches = children_.launches();
  figures.refusals = children_.refusals();
  figures.running = children_.running();
  figures.pooled = children_.pooled();
  figures.generation = heritage_.config.generation;
  figures.automatic = heritage_.config.automatic;
  return status;
}

}  // namespace morula
