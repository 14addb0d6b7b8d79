#include "zygote/os/file_stamps.h"

#include <sys/stat.h>

#include <algorithm>
#include <chrono>
#include <filesystem>
#include <thread>

#include "zygote/client/running_hash.h"

namespace morula {
namespace {

using namespace std::chrono_literals;
using Watch = FileStamps::Watch;

// It leaves the time that counts, if any does, as the change time of `status`.
uint64_t ReadStamp(const std::string& path, Watch watch, struct stat& status) {
  if (stat(path.c_str(), &status) != 0) return 0;
  RunningHash hash;
  hash << status.st_dev << status.st_ino;
  if (watch == Watch::kModification) status.st_ctim = status.st_mtim;
  if (S_ISDIR(status.st_mode) && watch == Watch::kChangeOfFile) {
    status.st_ctim = {};
    return hash.value();
  }
  return (hash << status.st_size << status.st_ctim.tv_sec << status.st_ctim.tv_nsec).value();
}

// File times come from the clock's tick, or from whole and even seconds on old file systems.
void AwaitSettling(const timespec& changed) {
  const std::chrono::nanoseconds grain = changed.tv_nsec == 0 ? 2s : 20ms;
  const auto age = std::chrono::system_clock::now().time_since_epoch() -
                   std::chrono::seconds(changed.tv_sec) - std::chrono::nanoseconds(changed.tv_nsec);
  if (age > -grain && age < grain) std::this_thread::sleep_for(grain - age);
}

}  // namespace

void FileStamps::AddEntry(const std::string& path, Watch watch) {
  struct stat status{};
  entries_.push_back({path, watch, ReadStamp(path, watch, status)});
  AwaitSettling(status.st_ctim);
}

void FileStamps::Add(const std::string& path) {
  if (std::ranges::find(entries_, path, &Entry::path) == entries_.end())
    AddEntry(path, Watch::kChangeOfFile);
}

void FileStamps::AddTree(const std::string& path) {
  namespace fs = std::filesystem;
  AddEntry(path, Watch::kChange);
  std::error_code error;
  for (fs::recursive_directory_iterator file(path, fs::directory_options::follow_directory_symlink,
                                             error);
       !error && file != fs::recursive_directory_iterator(); file.increment(error)) {
    AddEntry(file->path(), Watch::kChange);
  }
}

bool FileStamps::Unchanged() const {
  return std::ranges::all_of(entries_, [](const Entry& entry) {
    struct stat status{};
    return ReadStamp(entry.path, entry.watch, status) == entry.stamp;
  });
}

uint64_t FileStamps::Hash() const {
  RunningHash hash;
  for (const Entry& entry : entries_) hash << entry.stamp;
  return hash.value();
}

}  // namespace morula
