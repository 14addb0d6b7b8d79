#include "classlinker/untranslated_jar.h"

#include "classlinker/jar_reader.h"
#include "dexfmt/descriptors.h"
#include "dexfmt/mutf8.h"

namespace morula {
namespace {

// Empty entries, which say only that a jar has been used.
constexpr std::string_view kUsedKind = "used";

}  // namespace

bool UntranslatedJar::WasUsed(const CacheStore& cache, uint64_t key) {
  return cache.Load(kUsedKind, key).has_value();
}

UntranslatedJar::UntranslatedJar(ZipArchive zip, const CacheStore& cache, uint64_t key)
    : zip_(std::move(zip)), cache_(cache), key_(key) {
  const std::vector<const ZipEntry*> entries = ClassEntriesOf(zip_);
  entries_.reserve(entries.size());
  for (const ZipEntry* entry : entries) entries_.emplace(ClassNameOf(*entry), entry);
}

std::optional<Result<SharedBytes>> UntranslatedJar::Read(std::string_view descriptor) const {
  const auto found = entries_.find(Mutf8ToUtf8(DescriptorToInternalName(descriptor)));
  if (found == entries_.end()) return std::nullopt;
  if (!is_used_.exchange(true)) (void)cache_.Store(kUsedKind, key_, {}, zip_.location());
  return zip_.Extract(*found->second);
}

}  // namespace morula
