#include "zygote/server/connections.h"

#include <fmt/core.h>
#include <sys/socket.h>

#include <algorithm>
#include <cerrno>

#include "zygote/os/descriptors.h"

namespace morula {
namespace {

constexpr std::chrono::seconds kStallTime{2};

void SendRefusal(int socket, Refusal refusal) {
  SendNow(socket, BytesOf(Reply{ReplyKind::kRefused, static_cast<int32_t>(refusal)}));
}

}  // namespace

void Connections::Add(UniqueFd socket) {
  const std::optional<Peer> peer = Peer::Admit(socket.get(), heritage_.config);
  if (!peer) return SendRefusal(socket.get(), Refusal::kNotAdmitted);
  if (connections_.size() == most_) {
    connections_.erase(std::ranges::min_element(connections_, {}, &Connection::deadline));
  }
  connections_.push_back({std::move(socket), *peer, Clock::now() + kStallTime});
}

Clock::time_point Connections::AddWaits(std::vector<pollfd>& waits) const {
  Clock::time_point first = Clock::time_point::max();
  for (const Connection& connection : connections_) {
    waits.push_back({connection.socket.get(), POLLIN, 0});
    first = std::min(first, connection.deadline);
  }
  return first;
}

bool Connections::IsQuiet() const {
  return std::ranges::all_of(connections_, [](const Connection& connection) {
    return connection.deadline == Clock::time_point::max();
  });
}

void Connections::Serve(std::span<const pollfd> waits) {
  const Clock::time_point now = Clock::now();
  auto connection = connections_.begin();
  for (const pollfd& wait : waits) {
    bool stays = now < connection->deadline;
    if (wait.revents != 0) {
      stays = connection->speaks_android ? ServeAndroid(*connection) : ServeOpening(*connection);
    }
    connection = stays ? std::next(connection) : connections_.erase(connection);
  }
}

bool Connections::ServeOpening(Connection& connection) {
  const int socket = connection.socket.get();
  char bytes[kOpeningBytes];
  const ssize_t size = recv(socket, bytes, sizeof bytes, MSG_PEEK | MSG_DONTWAIT);
  if (size <= 0) return size < 0 && errno == EAGAIN;
  const Opening opening = ClassifyOpening({bytes, static_cast<size_t>(size)});
  if (opening == Opening::kAndroid) {
    connection.speaks_android = true;
    return ServeAndroid(connection);
  }
  if (opening == Opening::kLaunch || opening == Opening::kPlainLaunch) {
    if (!children_.ForkForLaunch(connection.socket, connection.peer)) {
      SendRefusal(socket, Refusal::kExhausted);
    }
    return false;
  }
  // Unread bytes would make the end of the connection an error.
  recv(socket, bytes, sizeof bytes, MSG_DONTWAIT);
  if (opening == Opening::kOtherVersion) {
    SendRefusal(socket, Refusal::kVersion);
  } else if (opening == Opening::kStatus) {
    const std::string status = events_.on_status().Encode();
    const Reply reply{ReplyKind::kData, static_cast<int32_t>(status.size())};
    SendNow(socket, std::string(BytesOf(reply)) + status);
  } else if (opening == Opening::kStop && !connection.peer.is_owner()) {
    SendRefusal(socket, Refusal::kNotAdmitted);
  } else if (opening == Opening::kStop) {
    events_.on_stop(std::move(connection.socket));
  }
  return false;
}

bool Connections::ServeAndroid(Connection& connection) {
  char bytes[4096];
  const ssize_t size = recv(connection.socket.get(), bytes, sizeof bytes, MSG_DONTWAIT);
  if (size <= 0) return size < 0 && errno == EAGAIN;
  if (connection.input.empty()) connection.deadline = Clock::now() + kStallTime;
  connection.input.append(bytes, size);
  while (!connection.input.empty()) {
    Result<std::optional<AndroidRequest>> request = AndroidRequest::Take(connection.input);
    if (request && !*request) return Clock::now() < connection.deadline;
    const Result<std::string> answer =
        request ? Answer(std::move(**request), connection.peer) : Fail(request.error());
    if (!answer) {
      WriteAll(STDERR_FILENO,
               fmt::format("morula: the zygote refuses a request: {}\n", answer.error().message));
    }
    if (!answer || !SendNow(connection.socket.get(), *answer)) return false;
    connection.deadline = Clock::now() + kStallTime;
  }
  // Android's clients keep their connection between requests.
  connection.deadline = Clock::time_point::max();
  return true;
}

Result<std::string> Connections::Answer(AndroidRequest request, const Peer& peer) {
  using Kind = AndroidRequest::Kind;
  if (request.kind == Kind::kQueryAbiList) return AndroidText(kHostAbi);
  if (request.kind == Kind::kGetPid) return AndroidText(std::to_string(getpid()));
  // 1 says that it was done earlier.
  if (request.kind == Kind::kPreloadDefault) return AndroidInteger(1);
  if (request.kind == Kind::kSetting) return AndroidInteger(0);

  Specialization& wish = request.specialization;
  if (const Result<> allowed = peer.Authorize(wish); !allowed) return Fail(allowed.error());
  const pid_t pid =
      children_.Spawn(wish, WithZygoteOptions(heritage_, request.java_arguments), peer.is_owner());
  return AndroidInteger(pid) + static_cast<char>(wish.invoke_with.has_value());
}

}  // namespace morula
