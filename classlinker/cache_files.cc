#include "classlinker/cache_files.h"

#include <fmt/core.h>
#include <sys/stat.h>
#include <unistd.h>

#include <algorithm>
#include <ctime>
#include <string_view>

#include "dexfmt/mapped_file.h"

namespace morula {
namespace {

constexpr size_t kKeyDigits = 16;

// Calls `visit(file, suffix)` for each file whose name starts with a key. An entry has no suffix.
template <typename Visitor>
void ForEachKeyedFile(const std::string& directory, Visitor visit) {
  if (directory.empty()) return;
  for (const std::string& kind : ListFolder(directory)) {
    for (const std::string& name : ListFolder(fmt::format("{}/{}", directory, kind))) {
      if (std::min(name.find_first_not_of("0123456789abcdef"), name.size()) != kKeyDigits) continue;
      const std::string path = fmt::format("{}/{}/{}", directory, kind, name);
      struct stat status{};
      if (lstat(path.c_str(), &status) != 0 || S_ISDIR(status.st_mode)) continue;
      visit(CacheFile{path, kind, static_cast<uint64_t>(status.st_size),
                      std::max(status.st_atime, status.st_mtime)},
            std::string_view(name).substr(kKeyDigits));
    }
  }
}

void RemoveLeftovers(const std::string& directory) {
  constexpr int64_t kHour = 3600;
  const int64_t now = std::time(nullptr);
  ForEachKeyedFile(directory, [now](const CacheFile& file, std::string_view suffix) {
    const int64_t age = now - file.last_used;
    const bool abandoned = (suffix.ends_with(".tmp") || suffix == ".lock") && age > kHour;
    const bool useless =
        suffix == ".stamp" && (age > kHour * 24 * 30 || access(file.path.c_str(), F_OK) != 0);
    if (abandoned || useless) unlink(file.path.c_str());
  });
}

}  // namespace

std::optional<CacheTrailer> CacheTrailer::Read(std::span<const uint8_t> file) {
  if (file.size() < sizeof(CacheTrailer)) return std::nullopt;
  const size_t before = file.size() - sizeof(CacheTrailer);
  const auto trailer = LoadUnaligned<CacheTrailer>(&file[before]);
  if (trailer.magic != kMagic || trailer.size > before ||
      trailer.label_size != before - trailer.size) {
    return std::nullopt;
  }
  return trailer;
}

std::string CacheFileName(uint64_t key) { return fmt::format("{:016x}", key); }

std::vector<CacheFile> ListCacheFiles(const std::string& directory) {
  std::vector<CacheFile> files;
  ForEachKeyedFile(directory, [&files](CacheFile file, std::string_view suffix) {
    if (suffix.empty()) files.push_back(std::move(file));
  });
  std::ranges::sort(files, [](const CacheFile& a, const CacheFile& b) {
    return a.last_used != b.last_used ? a.last_used > b.last_used : a.path < b.path;
  });
  return files;
}

uint64_t TotalSize(const std::vector<CacheFile>& files) {
  uint64_t total = 0;
  for (const CacheFile& file : files) total += file.size;
  return total;
}

std::optional<std::string> ReadCacheLabel(const CacheFile& file) {
  const Result<SharedBytes> bytes = MapFile(file.path);
  const std::optional<CacheTrailer> trailer =
      bytes ? CacheTrailer::Read(bytes->span()) : std::nullopt;
  if (!trailer) return std::nullopt;
  return std::string(bytes->text().substr(trailer->size, trailer->label_size));
}

std::vector<CacheFile> TrimCache(const std::string& directory, uint64_t capacity) {
  std::vector<CacheFile> removed;
  uint64_t total = 0;
  for (CacheFile& file : ListCacheFiles(directory)) {
    total += file.size;
    const bool keep = capacity != 0 && total <= capacity;
    if (!keep && unlink(file.path.c_str()) == 0) removed.push_back(std::move(file));
  }
  RemoveLeftovers(directory);
  return removed;
}

}  // namespace morula
