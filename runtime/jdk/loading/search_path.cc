// Opens a search path's entries and looks for classes in them.
#include "runtime/jdk/loading/search_path.h"

#include <fmt/core.h>
#include <sys/stat.h>

#include <algorithm>
#include <charconv>

#include "classlinker/class_linker.h"
#include "classlinker/jdk_image.h"
#include "classlinker/link_observer.h"
#include "classlinker/untranslated_jar.h"
#include "dexfmt/descriptors.h"
#include "dexfmt/hash.h"
#include "dexfmt/manifest.h"
#include "dexfmt/mapped_file.h"
#include "dexfmt/mutf8.h"
#include "runtime/jdk/file_descriptors.h"
#include "runtime/options/text_file.h"
#include "runtime/runtime.h"

namespace morula {
namespace {

using Kind = PathEntry::Kind;

std::string DecodePercents(std::string_view text) {
  std::string decoded;
  for (size_t i = 0; i < text.size(); ++i) {
    auto byte = static_cast<uint8_t>(text[i]);
    if (byte == '%' && i + 2 < text.size() &&
        std::from_chars(&text[i + 1], &text[i + 2] + 1, byte, 16).ptr == &text[i + 2] + 1) {
      i += 2;
    }
    decoded += static_cast<char>(byte);
  }
  return decoded;
}

// As URLs resolve it: without looking at symbolic links.
std::string RemoveDotSegments(std::string_view absolute_path) {
  std::string path;
  for (const std::string_view segment : Split(absolute_path, '/')) {
    if (segment == "..") {
      path.resize(path.empty() ? 0 : path.rfind('/'));
    } else if (!segment.empty() && segment != ".") {
      path.append("/").append(segment);
    }
  }
  return path.empty() ? "/" : path;
}

// 0 if it is not a regular file.
uint64_t StampOf(const std::string& path) {
  struct stat status{};
  if (stat(path.c_str(), &status) != 0 || !S_ISREG(status.st_mode)) return 0;
  const int64_t fields[] = {static_cast<int64_t>(status.st_ino), status.st_size,
                            status.st_ctim.tv_sec, status.st_ctim.tv_nsec};
  return HashBytes({reinterpret_cast<const uint8_t*>(fields), sizeof(fields)}) | 1;
}

// `java` passes over a jar that it cannot read without a word, and so do we. For Android's formats
// there is no such precedent, and the class that then goes missing would be a poor clue.
void ReportUnreadable(const PathEntry& entry, const Error& error) {
  if (entry.kind == Kind::kJdkModule || entry.path.ends_with(".apk") ||
      error.message.find(".dex") != std::string::npos) {
    fmt::print(stderr, "morula: {}\n", error.message);
  }
}

FoundClass FindInFolder(ClassSource& folder, std::string_view descriptor) {
  Result<SharedBytes> bytes = MapFile(
      fmt::format("{}/{}.class", folder.path, Mutf8ToUtf8(DescriptorToInternalName(descriptor))));
  if (!bytes) return {};
  return {.source = &folder, .class_file = std::move(*bytes)};
}

FoundClass FindInJar(ClassSource& source, std::string_view descriptor) {
  std::optional<Result<SharedBytes>> bytes = source.container->untranslated()->Read(descriptor);
  if (!bytes) return {};
  if (*bytes) return {.source = &source, .class_file = std::move(**bytes)};
  return {.source = &source,
          .error = ClassError{ClassError::Kind::kClassFormat, bytes->error().message}};
}

FoundClass FindIn(ClassSource& source, std::string_view descriptor, uint32_t hash) {
  if (source.kind == Kind::kForeign) return {.source = &source};
  if (source.kind == Kind::kFolder) return FindInFolder(source, descriptor);
  if (source.container->untranslated()) return FindInJar(source, descriptor);
  if (const DexClass definition = source.container->Find(descriptor, hash)) {
    return {.source = &source, .definition = definition};
  }
  std::optional<ClassError> error = source.container->FindFailure(descriptor);
  return {.source = error ? &source : nullptr, .error = std::move(error)};
}

}  // namespace

PathEntry PathEntry::ForPath(const std::string& path) {
  std::string canonical = CanonicalPath(path.empty() ? "." : path);
  if (canonical.empty()) canonical = RemoveDotSegments(AbsolutePath(path));
  struct stat status{};
  const bool is_folder = stat(canonical.c_str(), &status) == 0 && S_ISDIR(status.st_mode);
  return {is_folder ? Kind::kFolder : Kind::kArchive, std::move(canonical)};
}

PathEntry PathEntry::ForUrl(std::string_view url, std::string_view base) {
  std::string_view file = url;
  if (file.starts_with("file:")) {
    file.remove_prefix(std::string_view("file:").size());
  } else if (file.find(':') < file.find('/')) {
    return {Kind::kForeign, std::string(url)};
  }
  const bool has_host = file.starts_with("//") && !file.starts_with("///");
  const bool is_absolute = file.starts_with('/');
  if (has_host || (!is_absolute && base.empty()) || file.find_first_of("#?") != file.npos) {
    return {Kind::kForeign, std::string(url)};
  }
  const std::string path = DecodePercents(file);
  const bool is_folder = path.ends_with('/') || path == "." || path == ".." || path.ends_with("/.");
  return {is_folder ? Kind::kFolder : Kind::kArchive,
          is_absolute ? path : RemoveDotSegments(std::string(base) + "/../" + path)};
}

std::vector<PathEntry> ParseClassPath(std::string_view class_path) {
  std::vector<PathEntry> entries;
  for (const std::string_view path : Split(class_path, ':')) {
    entries.push_back(PathEntry::ForPath(std::string(path)));
  }
  return entries;
}

SearchPath::SearchPath(const ClassStore& store, Manifests manifests, std::vector<PathEntry> entries)
    : store_(store), manifests_(manifests), size_(entries.size()), entries_(std::move(entries)) {}

SearchPath::~SearchPath() = default;

void SearchPath::Extend(Thread* self, const std::vector<PathEntry>& entries) {
  const ScopedSafe safe(self);
  const std::scoped_lock lock(mutex_);
  for (size_t i = entries_.size(); i < entries.size(); ++i) entries_.push_back(entries[i]);
  all_open_ = false;
  size_ = entries_.size();
}

FoundClass SearchPath::Find(Thread* self, std::string_view descriptor, uint32_t hash) {
  for (ClassSource* source = nullptr; (source = Next(self, source)) != nullptr;) {
    if (FoundClass found = FindIn(*source, descriptor, hash)) return found;
  }
  return {};
}

ClassSource* SearchPath::Next(Thread* self, ClassSource* previous) {
  std::atomic<ClassSource*>& link = previous ? previous->next : first_;
  const bool is_complete = all_open_.load(std::memory_order_acquire);
  ClassSource* source = link.load(std::memory_order_acquire);
  if (source != nullptr || is_complete) return source;
  const ClassLinker& linker = *self->runtime->linker;
  const ScopedPhase phase(linker.observer(), self, LinkPhase::kTranslate, {}, linker.boot_loader());
  const ScopedSafe safe(self);
  return OpenNext(link);
}

ClassSource* SearchPath::OpenNext(std::atomic<ClassSource*>& link) {
  const std::scoped_lock lock(mutex_);
  while (link == nullptr && (!queued_.empty() || next_entry_ < entries_.size())) {
    const PathEntry entry = queued_.empty() ? entries_[next_entry_++] : queued_.back();
    if (!queued_.empty()) queued_.pop_back();
    const auto is_same = [&](const auto& source) { return source->path == entry.path; };
    if (std::ranges::any_of(sources_, is_same)) continue;
    if (std::unique_ptr<ClassSource> source = Open(entry)) {
      if (manifests_ == Manifests::kFollow) QueueManifestClassPath(*source);
      link = sources_.emplace_back(std::move(source)).get();
    } else {
      passed_over_.push_back(entry.path);
    }
  }
  if (link == nullptr) all_open_ = true;
  return link;
}

std::unique_ptr<ClassSource> SearchPath::Open(const PathEntry& entry) {
  auto source = std::make_unique<ClassSource>();
  static_cast<PathEntry&>(*source) = entry;
  source->location = (entry.kind == Kind::kJdkModule ? "jrt:/" : "file:") + entry.path;
  if (entry.kind == Kind::kFolder && !entry.path.ends_with('/')) source->location += '/';
  Result<const DexContainer*> container = nullptr;
  if (entry.kind == Kind::kJdkModule) {
    const auto open = [&] { container = store_.image->OpenModule(entry.path); };
    open();
    // On HotSpot the JDK's classes load however many files the program holds open.
    if (!container) WithSpareDescriptors(open);
  } else if (entry.kind == Kind::kArchive) {
    source->stamp = StampOf(entry.path);
    if (source->stamp == 0) return nullptr;
    const auto open = store_.opens_lazily ? DexContainer::OpenLazily : DexContainer::Open;
    Result<DexContainer> archive = open(entry.path, *store_.cache);
    if (archive) {
      container = archives_.emplace_back(std::make_unique<DexContainer>(std::move(*archive))).get();
    } else {
      container = Fail(archive.error());
    }
  }
  if (!container) {
    ReportUnreadable(entry, container.error());
    return nullptr;
  }
  source->container = *container;
  return source;
}

void SearchPath::QueueManifestClassPath(const ClassSource& jar) {
  if (jar.kind != Kind::kArchive) return;
  const std::string class_path =
      MainAttribute(jar.container->manifest(), "Class-Path").value_or("");
  std::vector<std::string_view> urls = Split(class_path, ' ');
  std::ranges::reverse(urls);
  for (const std::string_view url : urls) {
    if (url.empty()) continue;
    PathEntry entry = PathEntry::ForUrl(url, jar.path);
    if (entry.kind != Kind::kForeign) queued_.push_back(std::move(entry));
  }
}

bool SearchPath::IsCurrent(const std::vector<PathEntry>& entries) const {
  const auto is_archive = [](const auto& source) { return source->kind == Kind::kArchive; };
  return entries == entries_ && passed_over_.empty() && std::ranges::all_of(sources_, is_archive) &&
         HasSameArchives();
}

bool SearchPath::HasSameArchives() const {
  return std::ranges::all_of(sources_, [](const auto& source) {
    return source->kind != Kind::kArchive || source->stamp == StampOf(source->path);
  });
}

}  // namespace morula
