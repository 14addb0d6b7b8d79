#include "dexfmt/mapped_file.h"

#include <dirent.h>
#include <fcntl.h>
#include <fmt/core.h>
#include <sys/mman.h>
#include <sys/random.h>
#include <sys/stat.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <climits>
#include <cstdio>
#include <cstdlib>
#include <cstring>

namespace morula {
namespace {

Result<SharedBytes> MapDescriptor(int fd, const std::string& path, struct stat& status) {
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

Result<SharedBytes> MapFile(const std::string& path, struct stat* status) {
  // O_NONBLOCK keeps a FIFO from blocking the open; it is refused afterwards.
  const int fd = open(path.c_str(), O_RDONLY | O_CLOEXEC | O_NONBLOCK);
  if (fd < 0) return Fail(ErrorFromErrno(path));
  struct stat unwanted{};
  Result<SharedBytes> bytes = MapDescriptor(fd, path, status != nullptr ? *status : unwanted);
  close(fd);
  return bytes;
}

Result<> WriteFileAtomically(const std::string& path, std::span<const uint8_t> bytes,
                             unsigned mode) {
  return WriteFileAtomically(path, std::initializer_list<std::span<const uint8_t>>{bytes}, mode);
}

Result<> WriteFileAtomically(const std::string& path,
                             std::initializer_list<std::span<const uint8_t>> parts, unsigned mode) {
  // Process ids repeat across containers that share a folder, so the name is random.
  uint64_t nonce = 0;
  if (getrandom(&nonce, sizeof nonce, 0) < 0) nonce = static_cast<uint64_t>(gettid());
  const std::string temporary = fmt::format("{}.{:016x}.tmp", path, nonce);
  const int fd = open(temporary.c_str(), O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, mode);
  if (fd < 0) return Fail(ErrorFromErrno(path));
  const bool written = std::ranges::all_of(parts, [fd](auto part) { return WriteAll(fd, part); });
  if (close(fd) == 0 && written && std::rename(temporary.c_str(), path.c_str()) == 0) return {};
  Error error = ErrorFromErrno(path);
  unlink(temporary.c_str());
  return Fail(std::move(error));
}

std::vector<std::string> ListFolder(const std::string& path) {
  std::vector<std::string> names;
  DIR* folder = opendir(path.c_str());
  if (folder == nullptr) return names;
  while (const dirent* entry = readdir(folder)) {
    const std::string_view name = entry->d_name;
    if (name != "." && name != "..") names.emplace_back(name);
  }
  closedir(folder);
  std::ranges::sort(names);
  return names;
}

std::string AbsolutePath(const std::string& path) {
  char directory[PATH_MAX];
  if (path.starts_with('/') || getcwd(directory, sizeof directory) == nullptr) return path;
  return fmt::format("{}/{}", &directory[0], path);
}

std::string CanonicalPath(const std::string& path) {
  char resolved[PATH_MAX];
  return realpath(path.c_str(), resolved) != nullptr ? resolved : "";
}

}  // namespace morula
