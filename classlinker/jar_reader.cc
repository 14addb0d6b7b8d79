#include "classlinker/jar_reader.h"

#include <fmt/core.h>

#include <algorithm>
#include <charconv>
#include <map>
#include <optional>

#include "classlinker/jdk_locator.h"
#include "dexfmt/classfile/class_name.h"
#include "dexfmt/manifest.h"
#include "dexfmt/mutf8.h"
#include "dexfmt/zip_archive.h"

namespace morula {
namespace {

// What the classes of one archive may inflate to.
constexpr uint64_t kMaxInflatedSize = uint64_t{1} << 30;
constexpr uint64_t kMaxManifestSize = uint64_t{16} << 20;

std::string Lowercase(std::string_view text) {
  std::string lower(text);
  for (char& c : lower) c = c >= 'A' && c <= 'Z' ? static_cast<char>(c - 'A' + 'a') : c;
  return lower;
}

bool IsMultiRelease(std::string_view manifest) {
  return Lowercase(MainAttribute(manifest, "Multi-Release").value_or("")) == "true";
}

// Gives the manifest to `builder`, and tells whether the jar is multi-release.
Result<bool> ReadManifest(const ZipArchive& zip, ContainerImageBuilder& builder) {
  const ZipEntry* manifest = nullptr;
  bool is_signed = false;
  for (const ZipEntry& entry : zip.entries()) {
    if (entry.name.find('/') != 8 || entry.name.rfind('/') != 8) continue;
    const std::string name = Lowercase(entry.name);
    if (name == "meta-inf/manifest.mf") manifest = &entry;
    is_signed |= name.starts_with("meta-inf/") && name.ends_with(".sf");
  }
  if (manifest == nullptr) return false;
  if (manifest->size > kMaxManifestSize) {
    return Fail(zip.location() + ": its manifest is larger than the limit of 16 MiB");
  }
  const Result<SharedBytes> text = zip.Extract(*manifest);
  // Android does not read an APK's manifest.
  if (!text && zip.Find(MultiDexName(0)) != nullptr) return false;
  if (!text) return Fail(text.error());
  builder.SetManifest(text->span(), is_signed);
  return IsMultiRelease(text->text());
}

// Removes "META-INF/versions/N/" from `name` and returns N; 0 without that prefix.
int TakeRelease(std::string_view& name) {
  constexpr std::string_view kPrefix = "META-INF/versions/";
  constexpr int kFirstRelease = 8;
  if (!name.starts_with(kPrefix)) return 0;
  int release = 0;
  const char* end = std::from_chars(name.data() + kPrefix.size(), name.end(), release).ptr;
  if (end == name.end() || *end != '/' || release < kFirstRelease) return 0;
  name = {end + 1, name.end()};
  return release;
}

struct Candidate {
  const ZipEntry* entry = nullptr;
  int release = 0;
};

// The entry that a loader would read for each class name.
std::map<std::string_view, Candidate> SelectClassFiles(const ZipArchive& zip, bool multi_release) {
  constexpr std::string_view kSuffix = ".class";
  std::map<std::string_view, Candidate> selected;
  for (const ZipEntry& entry : zip.entries()) {
    if (!entry.name.ends_with(kSuffix)) continue;
    std::string_view name = entry.name.substr(0, entry.name.size() - kSuffix.size());
    const int release = TakeRelease(name);
    if (release > (multi_release ? kJavaFeatureVersion : 0) || name == "module-info") continue;
    Candidate& best = selected[name];
    if (release >= best.release) best = {&entry, release};
  }
  return selected;
}

class JarReader {
 public:
  JarReader(const ZipArchive& zip, ContainerImageBuilder& builder) : zip_(zip), builder_(builder) {}

  Result<> AddClassFiles(bool multi_release) {
    const auto selected = SelectClassFiles(zip_, multi_release);
    for (const auto& [name, candidate] : selected) {
      if (auto ok = Charge(*candidate.entry); !ok) return ok;
    }
    for (const auto& [name, candidate] : selected) Extract(Utf8ToMutf8(name), *candidate.entry);
    return builder_.AddClassFiles(inputs_);
  }

  Result<> AddDexFiles() {
    for (size_t i = 0; const ZipEntry* entry = zip_.Find(MultiDexName(i)); ++i) {
      if (auto ok = Charge(*entry); !ok) return ok;
      const Result<SharedBytes> bytes = zip_.Extract(*entry);
      if (!bytes) return Fail(bytes.error());
      auto ok = builder_.AddForeignDex(*bytes, zip_.location(), "!" + MultiDexName(i));
      if (!ok) return ok;
    }
    return {};
  }

  bool has_classes() const { return !inputs_.empty(); }

 private:
  Result<> Charge(const ZipEntry& entry) {
    if (entry.size > kMaxInflatedSize - inflated_size_) {
      return Fail(zip_.location() + ": its classes inflate to more than the limit of 1 GiB");
    }
    inflated_size_ += entry.size;
    return {};
  }

  void Extract(const std::string& name, const ZipEntry& entry) {
    const Result<SharedBytes> bytes = zip_.Extract(entry);
    if (!bytes) {
      builder_.AddFailure(name, {ClassError::Kind::kClassFormat, bytes.error().message});
      return;
    }
    const std::string_view actual = PeekClassName(bytes->span()).value_or(name);
    if (actual != name) {
      builder_.AddFailure(name, {ClassError::Kind::kNoClassDefFound,
                                 fmt::format("{} (wrong name: {})", name, actual)});
      return;
    }
    contents_.push_back(*bytes);
    inputs_.push_back({name, bytes->span()});
  }

  const ZipArchive& zip_;
  ContainerImageBuilder& builder_;
  uint64_t inflated_size_ = 0;
  std::vector<SharedBytes> contents_;
  std::vector<ClassFileInput> inputs_;
};

}  // namespace

std::string_view ClassNameOf(const ZipEntry& entry) {
  std::string_view name = entry.name.substr(0, entry.name.rfind('.'));
  TakeRelease(name);
  return name;
}

Result<> ReadJarOutline(const ZipArchive& zip, ContainerImageBuilder& builder) {
  uint64_t inflated_size = 0;
  for (const ZipEntry& entry : zip.entries()) {
    if (entry.name.ends_with(".class"))
      inflated_size += std::min<uint64_t>(entry.size, kMaxInflatedSize);
    if (inflated_size >= kMaxInflatedSize || entry.name == "classes.dex") return Fail("");
  }
  builder.NoteClassFiles();
  const Result<bool> multi_release = ReadManifest(zip, builder);
  return multi_release ? Result<>() : Fail(multi_release.error());
}

std::vector<const ZipEntry*> ClassEntriesOf(const ZipArchive& zip) {
  const ZipEntry* manifest = zip.Find("META-INF/MANIFEST.MF");
  const bool multi_release =
      manifest != nullptr && IsMultiRelease(zip.Extract(*manifest).value_or(SharedBytes()).text());
  std::vector<const ZipEntry*> entries;
  for (const auto& [name, candidate] : SelectClassFiles(zip, multi_release)) {
    entries.push_back(candidate.entry);
  }
  return entries;
}

Result<> ReadJar(const SharedBytes& bytes, const std::string& location,
                 ContainerImageBuilder& builder) {
  const Result<ZipArchive> zip = ZipArchive::Open(bytes, location);
  if (!zip) return Fail(zip.error());
  const Result<bool> multi_release = ReadManifest(*zip, builder);
  if (!multi_release) return Fail(multi_release.error());
  JarReader reader(*zip, builder);
  if (auto ok = reader.AddClassFiles(*multi_release); !ok) return ok;
  // To `java`, a DEX file beside class files is a mere resource, so a bad one is no error there.
  Result<> added = reader.AddDexFiles();
  return reader.has_classes() ? Result<>() : added;
}

}  // namespace morula
