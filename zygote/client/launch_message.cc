#include "zygote/client/launch_message.h"

#include <fcntl.h>
#include <poll.h>
#include <sys/ioctl.h>
#include <sys/socket.h>

#include <cerrno>
#include <cstring>
#include <iterator>

#include "zygote/client/process_context.h"
#include "zygote/client/raw_syscall.h"

namespace morula {
namespace {

constexpr int kSendTimeoutMillis = 5000;

iovec Bytes(const void* data, size_t size) { return {const_cast<void*>(data), size}; }

// The kernel lays a process's arguments, and its variables, end to end.
iovec AdjacentStrings(std::span<char* const> strings) {
  if (strings.empty()) return {};
  return Bytes(strings.front(), strings.back() + std::strlen(strings.back()) + 1 - strings.front());
}

bool SendWhole(int connection, msghdr& message) {
  while (message.msg_iovlen != 0) {
    long sent = Syscall(SYS_sendmsg, connection, &message, MSG_NOSIGNAL);
    if (sent < 0) {
      pollfd wait{connection, POLLOUT, 0};
      if (sent != -EAGAIN || Syscall(SYS_poll, &wait, 1, kSendTimeoutMillis) <= 0) return false;
      continue;
    }
    message.msg_controllen = 0;
    for (; message.msg_iovlen != 0; ++message.msg_iov, --message.msg_iovlen) {
      iovec& part = *message.msg_iov;
      if (static_cast<size_t>(sent) < part.iov_len) {
        part = Bytes(static_cast<char*>(part.iov_base) + sent, part.iov_len - sent);
        break;
      }
      sent -= static_cast<long>(part.iov_len);
    }
  }
  return true;
}

}  // namespace

bool LaunchMessage::Gather(char* const* environment) {
  while (environment[header_.variable_count]) ++header_.variable_count;
  environment_ = {environment, header_.variable_count};
  const uint32_t table_size = ReadProcessContext(environment, header_.context);
  return table_size != 0 && FindDescriptors(table_size) && InspectStandardStreams() &&
         Syscall(SYS_getcwd, directory_, sizeof directory_) > 0 && directory_[0] == '/';
}

// One poll tells which of many descriptors are open.
bool LaunchMessage::FindDescriptors(uint32_t table_size) {
  constexpr int kBatch = 64;
  for (int first = 0; first < static_cast<int>(table_size); first += kBatch) {
    pollfd batch[kBatch];
    for (int i = 0; i < kBatch; ++i) batch[i] = {first + i, 0, 0};
    if (Syscall(SYS_poll, batch, kBatch, 0) < 0) return false;
    for (const pollfd& entry : batch) {
      if (entry.revents & POLLNVAL) continue;
      if (header_.descriptor_count == kMaxPassedDescriptors) return false;
      descriptors_[header_.descriptor_count++] = entry.fd;
    }
  }
  return true;
}

void DescribeStandardStreams(LaunchHeader& header) {
  for (int fd = 0; fd <= 2; ++fd) {
    winsize size{};
    if (Syscall(SYS_ioctl, fd, TIOCGWINSZ, &size) == 0) header.terminals |= 1U << fd;
    const long flags = Syscall(SYS_fcntl, fd, F_GETFL);
    if (flags >= 0 && (flags & O_APPEND)) header.appending |= 1U << fd;
  }
}

bool LaunchMessage::InspectStandardStreams() {
  DescribeStandardStreams(header_);
  // A background job must stop when it reads its terminal, and only a real one does.
  pid_t foreground = 0;
  return (header_.terminals & 1) == 0 || Syscall(SYS_ioctl, 0, TIOCGPGRP, &foreground) != 0 ||
         foreground == Syscall(SYS_getpgrp);
}

bool LaunchMessage::Send(int connection, RequestKind kind, std::string_view abi,
                         std::span<char* const> options, std::span<char* const> arguments) {
  header_.option_count = options.size();
  header_.argument_count = arguments.size();
  RequestHeader request{.kind = kind};
  const size_t descriptor_bytes = descriptors().size_bytes();
  iovec parts[] = {Bytes(&request, sizeof request),
                   Bytes(&header_, sizeof header_),
                   Bytes(descriptors_, descriptor_bytes),
                   Bytes(abi.data(), abi.size() + 1),
                   Bytes(directory_, directory().size() + 1),
                   AdjacentStrings(options),
                   AdjacentStrings(arguments),
                   AdjacentStrings(environment_)};
  for (const iovec& part : std::span(parts).subspan(1)) request.body_bytes += part.iov_len;

  alignas(cmsghdr) char control[CMSG_SPACE(sizeof descriptors_)];
  auto* rights = reinterpret_cast<cmsghdr*>(control);
  *rights = {CMSG_LEN(descriptor_bytes), SOL_SOCKET, SCM_RIGHTS};
  std::memcpy(CMSG_DATA(rights), descriptors_, descriptor_bytes);
  msghdr message{.msg_iov = parts,
                 .msg_iovlen = std::size(parts),
                 .msg_control = control,
                 .msg_controllen = descriptor_bytes != 0 ? CMSG_SPACE(descriptor_bytes) : 0};
  return SendWhole(connection, message);
}

}  // namespace morula
