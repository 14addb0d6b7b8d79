#include "zygote/os/descriptors.h"

#include <fcntl.h>
#include <sys/socket.h>
#include <sys/stat.h>

#include <algorithm>
#include <cerrno>
#include <cstring>

#include "dexfmt/mapped_file.h"
#include "zygote/protocol.h"

namespace morula {
namespace {

// Linux before 5.9 has no close_range.
void CloseRange(unsigned first, unsigned last) {
  if (first > last || close_range(first, last, 0) == 0) return;
  for (const unsigned fd : ListDescriptors()) {
    if (fd >= first && fd <= last) close(static_cast<int>(fd));
  }
}

}  // namespace

std::vector<int> ListDescriptors() {
  std::vector<int> descriptors;
  for (const std::string& name : ListFolder("/proc/self/fd")) {
    const int fd = std::stoi(name);
    if (fcntl(fd, F_GETFD) >= 0) descriptors.push_back(fd);
  }
  std::ranges::sort(descriptors);
  return descriptors;
}

void CloseDescriptors(int first, std::vector<int> kept) {
  std::ranges::sort(kept);
  for (const int fd : kept) {
    if (fd > first) CloseRange(first, fd - 1);
    first = std::max(first, fd + 1);
  }
  CloseRange(first, ~0U);
}

bool RenumberDescriptors(std::vector<int> from, std::span<const int> to) {
  for (size_t i = 0; i < from.size(); ++i) {
    if (from[i] == to[i]) continue;
    if (const auto in_way = std::ranges::find(from, to[i]); in_way != from.end()) {
      *in_way = dup(to[i]);
    }
    if (dup2(from[i], to[i]) < 0) return false;
    close(std::exchange(from[i], to[i]));
  }
  return true;
}

UniqueFd MoveDescriptor(UniqueFd fd, int lowest) {
  UniqueFd moved(fcntl(fd.get(), F_DUPFD_CLOEXEC, lowest));
  return moved ? std::move(moved) : std::move(fd);
}

bool ReopenDescriptor(int fd) {
  struct stat status{};
  if (fstat(fd, &status) != 0 || !S_ISREG(status.st_mode)) return false;
  const UniqueFd again(open(("/proc/self/fd/" + std::to_string(fd)).c_str(), fcntl(fd, F_GETFL)));
  return again && lseek(again.get(), lseek(fd, 0, SEEK_CUR), SEEK_SET) >= 0 &&
         dup3(again.get(), fd, O_CLOEXEC) >= 0;
}

void SilenceDescriptors(int first, int last) {
  const int null = open("/dev/null", O_RDWR);
  for (int fd = first; fd <= last; ++fd) dup2(null, fd);
  if (null < first || null > last) close(null);
}

Pipe::Pipe() {
  int ends[2] = {-1, -1};
  if (pipe2(ends, O_CLOEXEC) != 0) return;
  reader = UniqueFd(ends[0]);
  writer = UniqueFd(ends[1]);
}

std::string ReadToEnd(int fd) {
  std::string bytes;
  char buffer[4096];
  for (ssize_t size = 0; (size = TEMP_FAILURE_RETRY(read(fd, buffer, sizeof buffer))) > 0;) {
    bytes.append(buffer, size);
  }
  return bytes;
}

bool WriteAll(int fd, std::string_view bytes) {
  while (!bytes.empty()) {
    const ssize_t size = TEMP_FAILURE_RETRY(write(fd, bytes.data(), bytes.size()));
    if (size <= 0) return false;
    bytes.remove_prefix(size);
  }
  return true;
}

bool SendNow(int socket, std::string_view bytes, int passed) {
  iovec part{const_cast<char*>(bytes.data()), bytes.size()};
  msghdr message{.msg_iov = &part, .msg_iovlen = 1};
  alignas(cmsghdr) char control[CMSG_SPACE(sizeof passed)] = {};
  if (passed >= 0) {
    message.msg_control = control;
    message.msg_controllen = sizeof control;
    cmsghdr* rights = CMSG_FIRSTHDR(&message);
    *rights = {CMSG_LEN(sizeof passed), SOL_SOCKET, SCM_RIGHTS};
    std::memcpy(CMSG_DATA(rights), &passed, sizeof passed);
  }
  return sendmsg(socket, &message, MSG_DONTWAIT | MSG_NOSIGNAL) == std::ssize(bytes);
}

ssize_t ReceiveNow(int socket, std::span<char> buffer, std::vector<int>& passed) {
  iovec part{buffer.data(), buffer.size()};
  alignas(cmsghdr) char control[CMSG_SPACE(kMaxPassedDescriptors * sizeof(int))];
  msghdr message{
      .msg_iov = &part, .msg_iovlen = 1, .msg_control = control, .msg_controllen = sizeof control};
  const ssize_t size = recvmsg(socket, &message, MSG_DONTWAIT);
  if (size < 0) return size;
  if (const cmsghdr* rights = CMSG_FIRSTHDR(&message); rights && rights->cmsg_type == SCM_RIGHTS) {
    const auto* first = reinterpret_cast<const int*>(CMSG_DATA(rights));
    passed.insert(passed.end(), first, first + (rights->cmsg_len - CMSG_LEN(0)) / sizeof(int));
  }
  if ((message.msg_flags & MSG_CTRUNC) == 0) return size;
  errno = EMFILE;
  return -1;
}

}  // namespace morula
