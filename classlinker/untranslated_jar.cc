#include "classlinker/untranslated_jar.h"

#include "classlinker/jar_reader.h"
#include "dexfmt/descriptors.h"
#include "dexfmt/mapped_file.h"
#include "dexfmt/mutf8.h"

namespace morula {
namespace {

// Empty entries, which say only that a jar has been used.
constexpr std::string_view kUsedKind = "used";

}  // namespace

bool UntranslatedJar::WasUsed(const CacheStore& cache, uint64_t key) {
  return cache.Load(kUsedKind, key).has_value();
}

UntranslatedJar::UntranslatedJar(ZipArchive zip, const struct stat& status, const CacheStore& cache,
                                 uint64_t key)
    : zip_(std::move(zip)),
      path_(AbsolutePath(zip_.location())),
      status_(status),
      cache_(cache),
      key_(key) {
  const std::vector<const ZipEntry*> entries = ClassEntriesOf(zip_);
  for (const ZipEntry* entry : entries) names_ += ClassNameOf(*entry);
  entries_.reserve(entries.size());
  std::string_view rest = names_;
  for (const ZipEntry* entry : entries) {
    const size_t length = ClassNameOf(*entry).size();
    entries_.emplace(rest.substr(0, length), entry);
    rest.remove_prefix(length);
  }
}

// A file that was removed, or replaced by a rename, stays mapped as it was.
bool UntranslatedJar::WasOverwritten() const {
  struct stat now{};
  return stat(path_.c_str(), &now) == 0 && now.st_dev == status_.st_dev &&
         now.st_ino == status_.st_ino && now.st_size != status_.st_size;
}

std::optional<Result<SharedBytes>> UntranslatedJar::Read(std::string_view descriptor) const {
  const auto found = entries_.find(Mutf8ToUtf8(DescriptorToInternalName(descriptor)));
  if (found == entries_.end()) return std::nullopt;
  if (WasOverwritten()) return Fail(path_ + ": was overwritten while the program ran");
  if (!is_used_.exchange(true)) (void)cache_.Store(kUsedKind, key_, {}, zip_.location());
  return zip_.Extract(*found->second);
}

}  // namespace morula
