// Two tricks keep a hit down to a few system calls without ever trusting stale or damaged bytes.
//
// A stamp is a symbolic link to an entry, named after its input file's inode, size and times. It is
// made only when those times are old enough that any later write must change them.
//
// An entry is sealed by setting the nanoseconds of its modification time to a part of its checksum.
// A write breaks the seal, and only then is the checksum computed again.
#include "classlinker/cache_store.h"

#include <fcntl.h>
#include <fmt/core.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

#include <array>
#include <cerrno>
#include <charconv>
#include <cstdlib>
#include <ctime>

#include "classlinker/cache_files.h"
#include "dexfmt/hash.h"
#include "dexfmt/mapped_file.h"

namespace morula {
namespace {

constexpr int64_t kSecond = 1'000'000'000;

int64_t Nanoseconds(const timespec& time) { return (time.tv_sec * kSecond) + time.tv_nsec; }

std::string_view Environment(const char* name) {
  const char* value = std::getenv(name);
  return value != nullptr ? value : "";
}

bool IsPrivateFolder(const std::string& path) {
  struct stat status{};
  return stat(path.c_str(), &status) == 0 && status.st_uid == geteuid() &&
         (status.st_mode & (S_IWGRP | S_IWOTH)) == 0;
}

int64_t SealOf(const CacheTrailer& trailer) {
  return static_cast<int64_t>(trailer.checksum % (kSecond - 1)) + 1;
}

void Seal(const std::string& path, const CacheTrailer& trailer) {
  const timespec times[] = {{0, UTIME_OMIT}, {std::time(nullptr) - 1, SealOf(trailer)}};
  utimensat(AT_FDCWD, path.c_str(), times, 0);
}

std::optional<CacheEntry> MapEntry(const std::string& path) {
  struct stat status{};
  const Result<SharedBytes> file = MapFile(path, &status);
  const std::optional<CacheTrailer> trailer =
      file ? CacheTrailer::Read(file->span()) : std::nullopt;
  if (!trailer) return std::nullopt;
  CacheEntry entry{trailer->key, file->Slice(0, trailer->size)};
  if (status.st_mtim.tv_nsec != SealOf(*trailer)) {
    if (HashBytes(entry.bytes.span(), entry.key) != trailer->checksum) return std::nullopt;
    Seal(path, *trailer);
  }
  return entry;
}

uint64_t StampOf(const struct stat& status, uint64_t salt) {
  const std::array<uint64_t, 7> facts = {status.st_dev,
                                         status.st_ino,
                                         static_cast<uint64_t>(status.st_size),
                                         static_cast<uint64_t>(status.st_mtim.tv_sec),
                                         static_cast<uint64_t>(status.st_mtim.tv_nsec),
                                         static_cast<uint64_t>(status.st_ctim.tv_sec),
                                         static_cast<uint64_t>(status.st_ctim.tv_nsec)};
  return HashBytes({reinterpret_cast<const uint8_t*>(facts.data()), sizeof facts}, salt);
}

// Whether a write at `now` or later must give the file another change time. File times come from
// the clock tick, or from whole and even seconds on old file systems.
bool HasSettled(const struct stat& status, const timespec& now) {
  const int64_t granularity = status.st_ctim.tv_nsec == 0 ? 3 * kSecond : kSecond / 20;
  return Nanoseconds(now) - Nanoseconds(status.st_ctim) > granularity;
}

// Lets one of several racing builders go first. It only saves work, so it gives up after a while,
// in case the holder has been stopped.
class BuildLock {
 public:
  explicit BuildLock(std::string path)
      : path_(std::move(path)), fd_(open(path_.c_str(), O_RDWR | O_CREAT | O_CLOEXEC, 0600)) {
    constexpr int kMostPolls = 3000;
    constexpr int kPollMicroseconds = 10'000;
    for (int i = 0; fd_ >= 0 && i < kMostPolls; ++i) {
      if (flock(fd_, LOCK_EX | LOCK_NB) == 0 || errno != EWOULDBLOCK) break;
      usleep(kPollMicroseconds);
    }
  }
  ~BuildLock() {
    if (fd_ < 0) return;
    unlink(path_.c_str());
    flock(fd_, LOCK_UN);
    close(fd_);
  }
  BuildLock(const BuildLock&) = delete;
  BuildLock& operator=(const BuildLock&) = delete;

 private:
  std::string path_;
  int fd_;
};

std::string DirectoryFromEnvironment() {
  if (const auto chosen = Environment("MORULA_CACHE_DIR"); !chosen.empty()) {
    return std::string(chosen);
  }
  if (const auto xdg = Environment("XDG_CACHE_HOME"); xdg.starts_with('/')) {
    return fmt::format("{}/morula", xdg);
  }
  // A service may have no home. Without any cache, each of its launches would translate the JDK.
  const auto home = Environment("HOME");
  return home.starts_with('/') ? fmt::format("{}/.cache/morula", home)
                               : fmt::format("/tmp/morula-cache-{}", geteuid());
}

}  // namespace

CacheStore CacheStore::FromEnvironment() {
  const std::string_view limit = Environment("MORULA_CACHE_MAX_MB");
  uint32_t megabytes = 0;
  const auto [end, error] = std::from_chars(limit.begin(), limit.end(), megabytes);
  const bool valid = error == std::errc() && end == limit.end();
  return CacheStore(DirectoryFromEnvironment(),
                    valid ? uint64_t{megabytes} << 20 : kDefaultCapacity);
}

CacheStore::CacheStore(std::string directory, uint64_t capacity)
    : directory_(std::move(directory)), capacity_(capacity) {
  // A zygote's children change their working directory.
  if (!directory_.empty()) directory_ = AbsolutePath(directory_);
}

std::string CacheStore::FolderOf(std::string_view kind) const {
  return directory_.empty() ? "" : fmt::format("{}/{}", directory_, kind);
}

std::string CacheStore::PathOf(std::string_view kind, uint64_t key) const {
  return FolderOf(kind) + '/' + CacheFileName(key);
}

Result<> CacheStore::PrepareFolder(std::string_view kind) const {
  if (directory_.empty()) return Fail("there is no cache folder");
  const std::string folder = FolderOf(kind);
  if (IsPrivateFolder(folder)) return {};
  for (size_t end = 0; end != std::string::npos;) {
    end = folder.find('/', end + 1);
    const std::string part = folder.substr(0, end);
    if (mkdir(part.c_str(), 0700) != 0 && errno != EEXIST) return Fail(ErrorFromErrno(part));
  }
  if (!IsPrivateFolder(folder)) return Fail(folder + ": other users can write to it");
  return {};
}

std::optional<SharedBytes> CacheStore::Load(std::string_view kind, uint64_t key) const {
  if (!IsPrivateFolder(FolderOf(kind))) return std::nullopt;
  std::optional<CacheEntry> entry = MapEntry(PathOf(kind, key));
  if (!entry || entry->key != key) return std::nullopt;
  return std::move(entry->bytes);
}

Result<> CacheStore::Store(std::string_view kind, uint64_t key, std::span<const uint8_t> bytes,
                           std::string_view label) const {
  if (auto ok = PrepareFolder(kind); !ok) return ok;
  if (bytes.size() >= capacity_) return Fail(fmt::format("{}: is larger than the cache", label));
  const CacheTrailer trailer{bytes.size(), label.size(), HashBytes(bytes, key), key};
  std::vector<uint8_t> tail(label.begin(), label.end());
  AppendRecord(tail, trailer);
  // Listing the cache costs more than a small entry does, so only some of those trigger it.
  if (bytes.size() >= capacity_ / 8192 || key % 64 == 0) {
    TrimCache(directory_, capacity_ - bytes.size());
  }
  const std::string path = PathOf(kind, key);
  if (auto ok = WriteFileAtomically(path, {bytes, tail}, 0600); !ok) return ok;
  Seal(path, trailer);
  return {};
}

Result<CacheEntry> CacheStore::LoadOrBuild(std::string_view kind, uint64_t key,
                                           std::string_view label, const Builder& build) const {
  if (auto bytes = Load(kind, key)) return CacheEntry{key, std::move(*bytes)};
  std::optional<BuildLock> lock;
  if (PrepareFolder(kind)) {
    lock.emplace(PathOf(kind, key) + ".lock");
    if (auto bytes = Load(kind, key)) return CacheEntry{key, std::move(*bytes)};
  }
  Result<std::vector<uint8_t>> built = build();
  if (!built) return Fail(built.error());
  // The mapped copy is preferred, since its pages are clean and shared.
  if (Store(kind, key, *built, label)) {
    if (auto bytes = Load(kind, key)) return CacheEntry{key, std::move(*bytes)};
  }
  return CacheEntry{key, SharedBytes(std::move(*built))};
}

Result<CacheEntry> CacheStore::LoadOrBuildFromFile(std::string_view kind, const std::string& path,
                                                   uint64_t salt, const FileBuilder& build) const {
  struct stat status{};
  const auto stamp_path = [&] { return PathOf(kind, StampOf(status, salt)) + ".stamp"; };
  if (stat(path.c_str(), &status) != 0) return Fail(ErrorFromErrno(path));
  if (IsPrivateFolder(FolderOf(kind))) {
    if (auto entry = MapEntry(stamp_path())) return std::move(*entry);
  }

  timespec now{};
  clock_gettime(CLOCK_REALTIME, &now);
  const Result<SharedBytes> contents = MapFile(path, &status);
  if (!contents) return Fail(contents.error());
  const uint64_t key = HashBytes(contents->span(), salt);
  Result<CacheEntry> entry = Fail(path + ": is not in the cache");
  if (build) {
    entry = LoadOrBuild(kind, key, AbsolutePath(path), [&] {
      Result<std::vector<uint8_t>> built = build(*contents);
      if (HashBytes(contents->span(), salt) != key)
        built = Fail(path + ": changed while it was read");
      return built;
    });
  } else if (auto bytes = Load(kind, key)) {
    entry = CacheEntry{key, std::move(*bytes)};
  }
  if (entry && HasSettled(status, now) && IsPrivateFolder(FolderOf(kind))) {
    // Without its stamp the entry is still found, by the contents.
    [[maybe_unused]] const int failed = symlink(CacheFileName(key).c_str(), stamp_path().c_str());
  }
  return entry;
}

}  // namespace morula
