#include "zygote/control.h"

#include <fcntl.h>
#include <fmt/core.h>
#include <sys/file.h>
#include <sys/socket.h>
#include <sys/stat.h>

#include <algorithm>
#include <charconv>
#include <cstring>
#include <filesystem>

#include "dexfmt/mapped_file.h"
#include "zygote/client/process_context.h"
#include "zygote/client/socket_address.h"
#include "zygote/config.h"
#include "zygote/learning/profile_store.h"
#include "zygote/os/descriptors.h"

namespace morula {
namespace {

constexpr unsigned kDefaultMaxZygotes = 8;
constexpr timeval kAnswerTime{5, 0};
constexpr unsigned kPollMicroseconds = 10'000;
constexpr std::string_view kLockSuffix = ".lock";

// Gives all that the zygote sends until it ends the connection.
Result<std::string> Ask(const std::string& socket, RequestKind kind) {
  const int connected = ConnectToPath(socket.c_str());
  const UniqueFd connection(connected);
  if (!connection)
    return Fail(fmt::format("no zygote at {}: {}", socket, std::strerror(-connected)));
  if (!IsPeerTrusted(connected)) return Fail(socket + ": the socket belongs to another user");
  fcntl(connected, F_SETFL, 0);
  setsockopt(connected, SOL_SOCKET, SO_RCVTIMEO, &kAnswerTime, sizeof kAnswerTime);
  SendNow(connected, BytesOf(RequestHeader{.kind = kind}));
  errno = 0;
  std::string answer = ReadToEnd(connected);
  if (errno == EAGAIN) return Fail(fmt::format("the zygote at {} does not answer", socket));
  Reply reply{};
  answer.copy(reinterpret_cast<char*>(&reply), sizeof reply);
  if (reply.kind == ReplyKind::kRefused) {
    return Fail(fmt::format("{}: {}", socket, DescribeRefusal(static_cast<Refusal>(reply.value))));
  }
  return answer.erase(0, sizeof reply);
}

// The sockets that the runtime folder has a socket, a lock or a link for.
std::vector<std::string> KnownSockets() {
  const Result<std::string> folder = RuntimeFolder();
  if (!folder) return {};
  std::vector<std::string> sockets;
  for (const std::string& name : ListFolder(*folder)) {
    std::string path = *folder + '/' + name;
    std::error_code error;
    if (name.ends_with(".link")) {
      const std::string target = std::filesystem::read_symlink(path, error);
      if (!std::filesystem::is_socket(target, error)) unlink(path.c_str());
      path = target;
    }
    if (name.ends_with(".sock.lock")) {
      sockets.push_back(path.substr(0, path.size() - kLockSuffix.size()));
    } else if (std::filesystem::is_socket(path, error)) {
      sockets.push_back(std::move(path));
    }
  }
  std::ranges::sort(sockets);
  sockets.erase(std::ranges::unique(sockets).begin(), sockets.end());
  return sockets;
}

void RemoveIfDead(const std::string& socket) {
  const std::string path = socket + std::string(kLockSuffix);
  const UniqueFd lock(open(path.c_str(), O_RDONLY | O_CLOEXEC));
  if (!lock || flock(lock.get(), LOCK_EX | LOCK_NB) != 0) return;
  std::error_code error;
  if (std::filesystem::is_socket(socket, error)) unlink(socket.c_str());
  unlink(path.c_str());
}

}  // namespace

Result<std::string> RuntimeFolder() {
  PathText folder;
  FindRuntimeFolder(environ, folder);
  if (EnsurePrivateFolder(folder.c_str())) return AbsolutePath(folder.c_str());
  return Fail(fmt::format("{}: is not a folder that only this user can enter", folder.view()));
}

Result<std::string> AutomaticSocket(const Words& java_arguments) {
  if (Result<std::string> folder = RuntimeFolder(); !folder) return folder;
  ProcessContext context{};
  if (ReadProcessContext(environ, context) == 0) return Fail("cannot read /proc/self");
  const ProgramKey key = KeyOfArguments(java_arguments);
  if (!key.repeatable) return Fail("an argument file is not a regular file");
  PathText path;
  ChooseSocket(key.hash, context, environ, path);
  return AbsolutePath(path.c_str());
}

bool StartZygote(const Words& serve_options) {
  Words command{MorulaPath(), "zygote", "serve", "--report-ready"};
  command.insert(command.end(), serve_options.begin(), serve_options.end());
  (void)std::fflush(nullptr);
  Pipe ready;
  const pid_t pid = ready ? fork() : -1;
  if (pid < 0) {
    fmt::print(stderr, "morula: {}\n", ErrorFromErrno("cannot start a zygote").message);
    return false;
  }
  if (pid == 0) {
    setsid();
    const UniqueFd writer = MoveDescriptor(std::move(ready.writer), kReadyDescriptor + 1);
    dup2(writer.get(), kReadyDescriptor);
    Execute(command);
  }
  ready.writer.Close();
  char byte = 0;
  if (TEMP_FAILURE_RETRY(read(ready.reader.get(), &byte, 1)) == 1) return true;
  AwaitProcess(pid);
  return false;
}

bool IsSocketClaimed(const std::string& socket) {
  const UniqueFd lock(open((socket + std::string(kLockSuffix)).c_str(), O_RDONLY | O_CLOEXEC));
  return lock && flock(lock.get(), LOCK_SH | LOCK_NB) != 0;
}

Result<ZygoteStatus> AwaitZygote(const std::string& socket) {
  while (true) {
    const bool is_starting = IsSocketClaimed(socket) && !UniqueFd(ConnectToPath(socket.c_str()));
    if (!is_starting) return QueryZygote(socket);
    usleep(kPollMicroseconds);
  }
}

Result<ZygoteStatus> QueryZygote(const std::string& socket) {
  const Result<std::string> answer = Ask(socket, RequestKind::kStatus);
  if (!answer) return Fail(answer.error());
  std::optional<ZygoteStatus> status = ZygoteStatus::Decode(*answer);
  if (!status) return Fail(fmt::format("no zygote at {}: it gives no status", socket));
  return std::move(*status);
}

Result<> StopZygote(const std::string& socket) {
  Result<std::string> answer = Ask(socket, RequestKind::kStop);
  if (!answer) return Fail(answer.error());
  // The request may have reached a zygote that had just handed the socket on.
  if (IsSocketClaimed(socket)) (void)Ask(socket, RequestKind::kStop);
  return {};
}

std::vector<FoundZygote> ListZygotes() {
  std::vector<FoundZygote> found;
  for (std::string& socket : KnownSockets()) {
    RemoveIfDead(socket);
    if (Result<ZygoteStatus> status = QueryZygote(socket)) {
      found.push_back({std::move(socket), std::move(*status)});
    }
  }
  return found;
}

Result<> StopAllZygotes() {
  Result<> outcome;
  for (const std::string& socket : KnownSockets()) {
    RemoveIfDead(socket);
    if (!AwaitZygote(socket)) continue;
    if (Result<> stopped = StopZygote(socket); !stopped && IsSocketClaimed(socket)) {
      outcome = std::move(stopped);
    }
  }
  return outcome;
}

void MakeRoomForZygote() {
  std::vector<FoundZygote> others = ListZygotes();
  std::erase_if(others, [](const FoundZygote& other) { return !other.status.figures.automatic; });
  std::ranges::sort(others, {}, [](const auto& other) { return other.status.figures.idle_millis; });
  const size_t most = std::max(1U, CountFromEnvironment("MORULA_MAX_ZYGOTES", kDefaultMaxZygotes));
  for (size_t i = most - 1; i < others.size(); ++i) (void)StopZygote(others[i].socket);
}

unsigned CountFromEnvironment(const char* name, unsigned otherwise) {
  const char* value = std::getenv(name);
  const std::string_view text = value ? value : "";
  unsigned count = 0;
  const auto [end, error] = std::from_chars(text.begin(), text.end(), count);
  return error == std::errc() && end == text.end() ? count : otherwise;
}

}  // namespace morula
