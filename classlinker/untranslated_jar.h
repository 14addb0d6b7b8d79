// A jar whose class files are read one by one, as a folder's are. Translating all of a large jar
// takes longer than a short program runs, and is wasted on one that is rebuilt before its next use.
#pragma once

#include <sys/stat.h>

#include <atomic>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <unordered_map>

#include "classlinker/cache_store.h"
#include "dexfmt/zip_archive.h"

namespace morula {

class UntranslatedJar {
 public:
  // Smaller jars are translated at once.
  static constexpr size_t kLeastBytes = size_t{256} << 10;

  // True if an earlier process took a class from a jar with this key.
  static bool WasUsed(const CacheStore& cache, uint64_t key);

  // `status` is of the file as it was mapped. The cache must outlive it.
  UntranslatedJar(ZipArchive zip, const struct stat& status, const CacheStore& cache, uint64_t key);

  // Nothing if it has no such class. Threads may share it.
  std::optional<Result<SharedBytes>> Read(std::string_view descriptor) const;

 private:
  bool WasOverwritten() const;

  const ZipArchive zip_;
  const std::string path_;
  const struct stat status_;
  const CacheStore& cache_;
  const uint64_t key_;
  // A copy, so that a search does not touch the mapping, which a shorter file would no longer back.
  std::string names_;
  // By internal name, in UTF-8.
  std::unordered_map<std::string_view, const ZipEntry*> entries_;
  mutable std::atomic<bool> is_used_ = false;
};

}  // namespace morula
