#include "zygote/child/child.h"

#include <fmt/core.h>
#include <poll.h>
#include <sys/socket.h>

#include <cerrno>
#include <cstring>

#include "runtime/jdk/boot.h"
#include "runtime/jit/jit.h"
#include "runtime/jit/perf_map.h"
#include "runtime/options/command_line.h"
#include "runtime/profile/profiler.h"
#include "runtime/threads/thread_list.h"
#include "zygote/child/exit_path.h"
#include "zygote/client/launch_message.h"
#include "zygote/client/stand_in.h"
#include "zygote/os/descriptors.h"

namespace morula {
namespace {

using namespace std::chrono_literals;

// A client writes as soon as it has connected. The zygote waits for one that does not.
constexpr int kOpeningMillis = 20;
constexpr auto kRequestTime = 2s;

constinit std::atomic<int> pool_listener = -1;

// Whether it comes before accept or during it, the call fails.
void LeavePool(int) { close(pool_listener.exchange(-1)); }

void HandleDismissal(sighandler_t handler) {
  struct sigaction action{};
  action.sa_handler = handler;
  sigaction(kDismissSignal, &action, nullptr);
}

// The caller's streams then arrive under their own numbers.
void CloseStandardStreams() {
  for (int fd = STDIN_FILENO; fd <= STDERR_FILENO; ++fd) close(fd);
}

// Nothing if it is cut short or late.
std::optional<std::string> ReceiveRequest(int connection, std::vector<int>& passed) {
  constexpr size_t kUsualBytes = 8 << 10;
  const Clock::time_point deadline = Clock::now() + kRequestTime;
  std::string bytes(kUsualBytes, 0);
  RequestHeader header;
  size_t have = 0;
  do {
    const ssize_t size = ReceiveNow(connection, std::span(bytes).subspan(have), passed);
    if (size <= 0) {
      pollfd wait{connection, POLLIN, 0};
      if (size == 0 || errno != EAGAIN || poll(&wait, 1, MillisUntil(deadline)) == 0) return {};
      continue;
    }
    // ClassifyOpening has seen the header.
    if (have == 0) std::memcpy(&header, bytes.data(), sizeof header);
    have += size;
    bytes.resize(sizeof header + header.body_bytes);
  } while (have < bytes.size());
  if (have > bytes.size()) return {};
  return bytes;
}

}  // namespace

Child::Child(const Heritage& heritage, int reports, int kept, bool is_sample)
    : heritage_(heritage), pid_(getpid()), is_sample_(is_sample), reports_(reports) {
  std::vector<int> descriptors = heritage.open_files;
  descriptors.insert(descriptors.end(), {reports, kept});
  CloseDescriptors(STDERR_FILENO + 1, std::move(descriptors));
  for (const int fd : heritage.open_files) ReopenDescriptor(fd);
  setsid();
  heritage.library->Reseed(heritage.self);
}

void Child::Report(ChildReport::Kind kind, int connection) const {
  // The zygote may be behind with its reading, or dead.
  pollfd wait{reports_.get(), POLLOUT, 0};
  while (!SendNow(reports_.get(), BytesOf(ChildReport{kind, pid_}), connection) &&
         errno == EAGAIN && poll(&wait, 1, MillisUntil(Clock::now() + kRequestTime)) > 0) {
  }
}

void Child::WaitInPool(pid_t zygote, int listener) {
  pool_listener = listener;
  HandleDismissal(LeavePool);
  SetSignalMask(0);
  TieToParent(zygote, kDismissSignal);
  CloseStandardStreams();
  // With a second thread, each page that is copied would interrupt another processor.
  if (!is_sample_) heritage_.pages.Populate(listener);
  if (!heritage_.has_queued_threads) heritage_.self->runtime->threads->AfterFork(heritage_.self);
  if (!is_sample_) heritage_.pages.TouchWhenIdle(listener);
  while (pool_listener >= 0) {
    UniqueFd connection = AcceptPlainLaunch(listener);
    if (!connection) continue;
    const std::optional<Peer> peer = Peer::Admit(connection.get(), heritage_.config);
    // Another user's launch needs a process that has only one thread.
    if (!peer || !peer->is_owner()) {
      Report(ChildReport::Kind::kHandedOver, connection.get());
      continue;
    }
    HandleDismissal(SIG_DFL);
    LeavePool(0);
    Report(ChildReport::Kind::kTaken, connection.get());
    ServeLaunch(std::move(connection), *peer);
  }
  _exit(0);
}

UniqueFd Child::AcceptPlainLaunch(int listener) {
  heritage_.pages.BeginWait();
  UniqueFd accepted(accept(listener, nullptr, nullptr));
  heritage_.pages.EndWait();
  if (!accepted && errno != EINTR && errno != EAGAIN && errno != ECONNABORTED) {
    _exit(pool_listener < 0 ? 0 : 1);
  }
  if (!accepted) return {};
  UniqueFd connection = MoveDescriptor(std::move(accepted), kFirstZygoteDescriptor);
  // Whoever connects next must not wait for a client that stalls.
  pollfd waits[] = {{connection.get(), POLLIN, 0}, {pool_listener, POLLIN, 0}};
  poll(waits, std::size(waits), kOpeningMillis);
  char opening[kOpeningBytes];
  const ssize_t size = recv(connection.get(), opening, sizeof opening, MSG_PEEK | MSG_DONTWAIT);
  if (size > 0 && ClassifyOpening({opening, static_cast<size_t>(size)}) == Opening::kPlainLaunch) {
    return connection;
  }
  if (size != 0) Report(ChildReport::Kind::kHandedOver, connection.get());
  return {};
}

void Child::Check(MaybeRefusal refusal) const {
  if (!refusal) return;
  Report(ChildReport::Kind::kRefused);
  SendNow(connection_.get(), BytesOf(Reply{ReplyKind::kRefused, static_cast<int32_t>(*refusal)}));
  shutdown(connection_.get(), SHUT_RDWR);
  _exit(1);
}

void Child::EnterDirectory(const std::string& directory) const {
  if (chdir(directory.c_str()) != 0) Check(Refusal::kDirectory);
}

void Child::Commit() {
  if (only_checks_) Check(Refusal::kOnlyChecked);
  reports_.Close();
  if (!connection_) return;
  DieWithClient(connection_.get());
  if (!SendNow(connection_.get(), BytesOf(Reply{ReplyKind::kStarted, pid_}))) _exit(1);
}

void Child::SpecializeOrExit(const Specialization& wish) {
  if (std::exchange(is_specialized_, true)) return;
  // The new user can take control of this process, and the zygote believes both of these.
  if (wish.uid) {
    reports_.Close();
    heritage_.pages.Unmap();
    is_sample_ = false;
  }
  const Result<> specialized = Specialize(wish);
  if (!specialized) {
    Commit();
    fmt::print(stderr, "morula: cannot specialise the process: {}\n", specialized.error().message);
    _exit(1);
  }
  if (wish.nice_name) heritage_.title.SetName(*wish.nice_name);
}

void Child::ServeConnection(UniqueFd connection, const Peer& peer) {
  SetSignalMask(0);
  CloseStandardStreams();
  ServeLaunch(std::move(connection), peer);
}

void Child::ServeLaunch(UniqueFd connection, const Peer& peer) {
  connection_ = std::move(connection);
  std::vector<int> passed;
  const std::optional<std::string> bytes = ReceiveRequest(connection_.get(), passed);
  const Result<LaunchRequest> request = LaunchRequest::Parse(bytes ? *bytes : std::string_view());
  if (!request || passed.size() != request->descriptors.size()) {
    shutdown(connection_.get(), SHUT_RDWR);
    _exit(1);
  }
  const LaunchHeader& caller = request->header;
  only_checks_ = request->only_checks;
  if (request->abi != kHostAbi) Check(Refusal::kAbi);
  std::span<const std::string> options = request->options;
  Result<Specialization> wish = Specialization::Take(options);
  // A cold run has the message for it.
  if (!wish || !options.empty()) Check(Refusal::kOptions);
  if (!peer.Authorize(*wish)) Check(Refusal::kNotAdmitted);

  Check(CompareContext(heritage_, caller, peer.is_owner()));
  Check(AdoptDescriptors(heritage_, std::move(passed), request->descriptors,
                         std::array{&connection_, &reports_}));
  Check(AdoptLimits(heritage_.context, caller.context, peer.is_owner()));
  AdoptEnvironment(heritage_, *request);
  if (!peer.is_owner()) SpecializeOrExit(*wish);
  EnterDirectory(request->directory);

  const Refusal refusal = TryProgram(*wish, request->arguments, request->directory, caller);
  if (request->options.empty() || only_checks_) Check(refusal);
  // The client may lack the privilege to specialise itself.
  SpecializeOrExit(*wish);
  AdoptSignals(heritage_.self, caller.context);
  Commit();
  ExecuteFresh(heritage_.morula, *wish, request->arguments);
}

void Child::Spawn(const Specialization& wish, const Words& java_arguments, bool is_owners) {
  SetSignalMask(0);
  SilenceDescriptors(STDIN_FILENO, STDIN_FILENO);
  if (chdir(heritage_.directory.c_str()) != 0) _exit(1);
  if (!is_owners) SpecializeOrExit(wish);
  LaunchHeader own{};
  DescribeStandardStreams(own);
  TryProgram(wish, java_arguments, heritage_.directory, own);
  SpecializeOrExit(wish);
  Commit();
  ExecuteFresh(heritage_.morula, wish, java_arguments);
}

Refusal Child::TryProgram(const Specialization& wish, const Words& java_arguments,
                          const std::string& directory, const LaunchHeader& caller) {
  if (wish.invoke_with) return Refusal::kOptions;
  const CommandLine command =
      ParseJavaCommandLine(java_arguments, OptionVariables::FromEnvironment());
  if (command.failed) return Refusal::kOptions;
  // Before a class can load and start a map of this process's own.
  InheritPerfMap();
  const AdoptedOptions adopted =
      AdoptOptions(heritage_, {command.options, directory, caller.terminals, caller.appending});
  if (adopted.is_outdated && (heritage_.config.automatic || heritage_.config.is_found_by_key)) {
    Report(ChildReport::Kind::kOutdated);
  }
  if (adopted.refusal) return *adopted.refusal;

  Thread* self = heritage_.self;
  SpecializeOrExit(wish);
  if (wish.uid && heritage_.library->AdoptUser(self, command.options).threw()) {
    return Refusal::kOptions;
  }
  Commit();
  if (connection_) ReportAtExit(heritage_, connection_.get(), is_sample_);
  self->runtime->threads->AfterFork(self);
  AdoptSignals(self, caller.context);
  if (self->runtime->tiering) Jit::Of(self).Unpause();
  command.PrintMessages();
  StartProfiler(self);
  RunMain(self, command.options);
}

}  // namespace morula
