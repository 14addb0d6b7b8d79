// The on-disk cache: a folder for each kind of entry, and in it a file for each 64-bit key.
//
// The cache is disposable. Entries are written by rename, a damaged one counts as missing, and a
// cache that is read-only, full, or another user's only makes things slower. Threads and processes
// may use it at once.
#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "dexfmt/result.h"
#include "dexfmt/shared_bytes.h"

namespace morula {

struct CacheEntry {
  uint64_t key = 0;
  SharedBytes bytes;  // Starts on a page when it is mapped from the cache.
};

class CacheStore {
 public:
  using Builder = std::function<Result<std::vector<uint8_t>>()>;
  using FileBuilder = std::function<Result<std::vector<uint8_t>>(const SharedBytes& contents)>;

  static constexpr uint64_t kDefaultCapacity = uint64_t{2} << 30;

  // In MORULA_CACHE_DIR, else $XDG_CACHE_HOME/morula, else ~/.cache/morula. MORULA_CACHE_MAX_MB
  // sets the capacity.
  static CacheStore FromEnvironment();
  // With an empty `directory` nothing is stored. Folders are made when they are first needed.
  explicit CacheStore(std::string directory = {}, uint64_t capacity = kDefaultCapacity);

  const std::string& directory() const { return directory_; }
  uint64_t capacity() const { return capacity_; }
  // Where an entry is or would be. The file holds the entry's bytes and then a trailer.
  std::string PathOf(std::string_view kind, uint64_t key) const;

  std::optional<SharedBytes> Load(std::string_view kind, uint64_t key) const;
  // `label` tells `morula cache list` what the entry was made from. When the cache passes its
  // capacity, the entries that were used longest ago go.
  Result<> Store(std::string_view kind, uint64_t key, std::span<const uint8_t> bytes,
                 std::string_view label) const;

  // Loads an entry, or else builds and stores it. Of racing processes only one builds. Fails only
  // if `build` does.
  Result<CacheEntry> LoadOrBuild(std::string_view kind, uint64_t key, std::string_view label,
                                 const Builder& build) const;
  // The same, keyed by `salt` and the contents of the file at `path`. The file is not read again
  // while its inode, size and times prove that it is unchanged. Without `build`, a missing entry is
  // a failure.
  Result<CacheEntry> LoadOrBuildFromFile(std::string_view kind, const std::string& path,
                                         uint64_t salt, const FileBuilder& build) const;

 private:
  std::string FolderOf(std::string_view kind) const;
  Result<> PrepareFolder(std::string_view kind) const;

  std::string directory_;
  uint64_t capacity_;
};

}  // namespace morula
