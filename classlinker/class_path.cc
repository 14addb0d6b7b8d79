#include "classlinker/class_path.h"

#include "classlinker/container_image.h"
#include "classlinker/jar_reader.h"
#include "classlinker/untranslated_jar.h"
#include "dexfmt/hash.h"
#include "dexfmt/mapped_file.h"

namespace morula {

Result<DexContainer> DexContainer::Open(const std::string& path, const CacheStore& cache) {
  Result<CacheEntry> entry = cache.LoadOrBuildFromFile(
      "dex", path, kImageMakerHash,
      [&path](const SharedBytes& contents) { return BuildContainerImage(contents, path); });
  if (!entry) return Fail(entry.error());
  return FromImage(std::move(*entry), path);
}

Result<DexContainer> DexContainer::OpenLazily(const std::string& path, const CacheStore& cache) {
  if (Result<CacheEntry> entry = cache.LoadOrBuildFromFile("dex", path, kImageMakerHash, {})) {
    return FromImage(std::move(*entry), path);
  }
  struct stat status{};
  const Result<SharedBytes> bytes = MapFile(path, &status);
  if (!bytes || bytes->size() < UntranslatedJar::kLeastBytes || DexFile::HasMagic(bytes->span())) {
    return Open(path, cache);
  }
  // Not the key of its translation, whose DEX files compiled code may rely on.
  const uint64_t key = HashBytes(bytes->span(), ~kImageMakerHash);
  Result<ZipArchive> zip = ZipArchive::Open(*bytes, path);
  ContainerImageBuilder outline(ContainerImageBuilder::Origin::kOutside);
  if (!zip || UntranslatedJar::WasUsed(cache, key) || !ReadJarOutline(*zip, outline)) {
    return Open(path, cache);
  }
  Result<DexContainer> container = FromImage({key, SharedBytes(std::move(outline).Finish())}, path);
  if (container)
    container->untranslated_ =
        std::make_shared<UntranslatedJar>(std::move(*zip), status, cache, key);
  return container;
}

Result<DexContainer> DexContainer::FromBytes(const SharedBytes& bytes,
                                             const std::string& location) {
  Result<std::vector<uint8_t>> image = BuildContainerImage(bytes, location);
  if (!image) return Fail(image.error());
  return FromImage({HashBytes(bytes.span(), kImageMakerHash), SharedBytes(std::move(*image))},
                   location);
}

Result<DexContainer> DexContainer::FromImage(CacheEntry entry, std::string location) {
  using Header = ContainerImageHeader;
  const auto slice = [&](Header::Range range) {
    return entry.bytes.Slice(range.offset, range.size);
  };
  const auto& header = *reinterpret_cast<const Header*>(entry.bytes.data());
  const std::span records(reinterpret_cast<const Header::Dex*>(slice(header.dex_files).data()),
                          header.dex_files.size / sizeof(Header::Dex));
  DexContainer container;
  for (const Header::Dex& record : records) {
    Result<DexFile> file = DexFile::Open(
        slice(record.file), location + std::string(slice(record.location_suffix).text()),
        DexTrust::kTrusted, record.header_offset);
    if (!file) return Fail(file.error());
    std::optional<LookupTable> lookup = LookupTable::FromBytes(slice(record.lookup_table), *file);
    if (!lookup) return Fail(location + ": its cache entry is damaged; run `morula cache clean`");
    const uint64_t key = HashText(std::to_string(container.dex_files_.size()), entry.key);
    container.dex_files_.push_back({std::move(*file), std::move(*lookup), key,
                                    VerdictTable(slice(record.verdicts)), record.is_foreign != 0});
  }
  container.packages_ = SortedTable(slice(header.packages).span());
  container.failures_ = SortedTable(slice(header.failures).span());
  container.manifest_ = slice(header.manifest).text();
  container.is_signed_ = header.is_signed != 0;
  container.has_class_files_ = header.has_class_files != 0;
  container.location_ = std::move(location);
  container.image_ = std::move(entry);
  return container;
}

std::optional<ClassError> DexContainer::FindFailure(std::string_view descriptor) const {
  const std::optional<std::string_view> text = failures_.Find(descriptor);
  if (!text) return std::nullopt;
  return ClassError{static_cast<ClassError::Kind>(text->front()), std::string(text->substr(1))};
}

std::vector<std::string_view> DexContainer::FailedClasses() const { return failures_.Keys(); }

std::vector<std::string_view> DexContainer::Packages() const { return packages_.Keys(); }

}  // namespace morula
