// The files of the cache: what ends each entry, and how entries are listed and evicted.
#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <vector>

namespace morula {

// An entry's file holds its bytes, its label, and then this.
struct CacheTrailer {
  static constexpr uint64_t kMagic = 0x31'61'6c'75'72'6f'6d'00;  // "\0morula1"

  // Nothing unless `file` is whole.
  static std::optional<CacheTrailer> Read(std::span<const uint8_t> file);

  uint64_t size;
  uint64_t label_size;
  uint64_t checksum;  // Of the entry's bytes.
  uint64_t key;
  uint64_t magic = kMagic;
};

// Sixteen hexadecimal digits.
std::string CacheFileName(uint64_t key);

struct CacheFile {
  std::string path;
  std::string kind;
  uint64_t size = 0;
  int64_t last_used = 0;  // Seconds since the epoch, as closely as the file system records it.
};

// Every entry, the most recently used first.
std::vector<CacheFile> ListCacheFiles(const std::string& directory);
uint64_t TotalSize(const std::vector<CacheFile>& files);
// Nothing if the entry is damaged.
std::optional<std::string> ReadCacheLabel(const CacheFile& file);

// Removes the entries that were used longest ago until at most `capacity` bytes remain, and what
// dead writers left behind. It touches only files with the cache's own names. Returns what it
// removed.
std::vector<CacheFile> TrimCache(const std::string& directory, uint64_t capacity);

}  // namespace morula
