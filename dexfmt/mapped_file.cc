#include "dexfmt/mapped_file.h"

#include <fcntl.h>
#include <fmt/core.h>
#include <sys/mman.h>
#include <sys/random.h>
#include <sys/stat.h>
#include <unistd.h>

#include <cerrno>
#include <cstdio>
#include <cstring>

namespace morula {
namespace {

Result<SharedBytes> MapDescriptor(int fd, const std::string& path) {
  struct stat status{};
  if (fstat(fd, &status) != 0) return Fail(ErrorFromErrno(path));
  if (S_ISDIR(status.st_mode)) return Fail(path + ": Is a directory");
  if (!S_ISREG(status.st_mode)) return Fail(path + ": Not a regular file");
  const auto size = static_cast<size_t>(status.st_size);
  if (size == 0) return SharedBytes();
  void* address = mmap(nullptr, size, PROT_READ, MAP_PRIVATE, fd, 0);
  if (address == MAP_FAILED) return Fail(ErrorFromErrno(path));
  std::shared_ptr<void> owner(address, [size](void* start) { munmap(start, size); });
  return SharedBytes({static_cast<const uint8_t*>(address), size}, std::move(owner));
}

bool WriteAll(int fd, std::span<const uint8_t> bytes) {
  while (!bytes.empty()) {
    const ssize_t written = write(fd, bytes.data(), bytes.size());
    if (written < 0 && errno == EINTR) continue;
    if (written < 0) return false;
    bytes = bytes.subspan(static_cast<size_t>(written));
  }
  return true;
}

}  // namespace

Error ErrorFromErrno(const std::string& path) {
  const char* reason = strerrordesc_np(errno);
  return {fmt::format("{}: {}", path, reason != nullptr ? reason : "Unknown error")};
}

Result<SharedBytes> MapFile(const std::string& path) {
  // O_NONBLOCK keeps a FIFO from blocking the open; it is refused afterwards.
  const int fd = open(path.c_str(), O_RDONLY | O_CLOEXEC | O_NONBLOCK);
  if (fd < 0) return Fail(ErrorFromErrno(path));
  Result<SharedBytes> bytes = MapDescriptor(fd, path);
  close(fd);
  return bytes;
}

Result<> WriteFileAtomically(const std::string& path, std::span<const uint8_t> bytes,
                             unsigned mode) {
  // Process ids repeat across containers that share a folder, so the name is random.
  uint64_t nonce = 0;
  if (getrandom(&nonce, sizeof nonce, 0) < 0) nonce = static_cast<uint64_t>(gettid());
  const std::string temporary = fmt::format("{}.{:016x}.tmp", path, nonce);
  const int fd = open(temporary.c_str(), O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, mode);
  if (fd < 0) return Fail(ErrorFromErrno(path));
  const bool written = WriteAll(fd, bytes);
  if (close(fd) == 0 && written && std::rename(temporary.c_str(), path.c_str()) == 0) return {};
  Error error = ErrorFromErrno(path);
  unlink(temporary.c_str());
  return Fail(std::move(error));
}

}  // namespace morula
