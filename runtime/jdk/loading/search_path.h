// The places in which a loader looks for classes, searched in order and opened as late as possible,
// as the JDK's URLClassPath does it.
#pragma once

#include <atomic>
#include <cstdint>
#include <memory>
#include <mutex>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "classlinker/class_path.h"
#include "runtime/threads/thread.h"

namespace morula {

class JdkImage;

// Where translated classes come from. Both outlive every SearchPath.
struct ClassStore {
  const CacheStore* cache;
  JdkImage* image;
  // See DexContainer::OpenLazily.
  bool opens_lazily = false;
};

// One element of a search path.
struct PathEntry {
  enum class Kind : uint8_t {
    kArchive,  // A jar, APK or DEX file.
    kFolder,
    kJdkModule,
    kForeign,  // A URL that only Java code can read.
  };

  // An archive or a folder, whichever `path` is now.
  static PathEntry ForPath(const std::string& path);
  // Takes an absolute URL, or one relative to the file `base`.
  static PathEntry ForUrl(std::string_view url, std::string_view base = {});

  bool operator==(const PathEntry&) const = default;

  Kind kind;
  // Absolute; the name of a JDK module; or a foreign URL.
  std::string path;
  // The java.net.URL that it came as, if it did. Its loader keeps that alive.
  Object* url = nullptr;
};

// The entries of "a.jar:b". An empty one is the current directory.
std::vector<PathEntry> ParseClassPath(std::string_view class_path);

// An entry that has been opened.
struct ClassSource : PathEntry {
  // As -verbose:class shows it: "file:/a/b.jar", "jrt:/java.base".
  std::string location;
  // Null for a folder or a foreign URL.
  const DexContainer* container = nullptr;
  // The inode, size and times of an archive when it was opened, hashed.
  uint64_t stamp = 0;
  // Its java.util.jar.Manifest, once that has been needed.
  std::atomic<Object*> java_manifest = nullptr;
  std::atomic<ClassSource*> next = nullptr;
};

struct FoundClass {
  explicit operator bool() const { return source != nullptr; }

  ClassSource* source = nullptr;
  // A class in an archive or a module has a definition, unless it did not translate; one in a
  // folder has a class file. With none of the three, the search came to a foreign URL.
  DexClass definition;
  std::optional<ClassError> error;
  std::optional<SharedBytes> class_file;
};

// Threads may share it. A search takes no lock unless it has to open an entry.
class SearchPath {
 public:
  // Only class paths follow the Class-Path attributes of their jars; module paths do not.
  enum class Manifests : uint8_t { kFollow, kIgnore };

  SearchPath(const ClassStore& store, Manifests manifests, std::vector<PathEntry> entries = {});
  ~SearchPath();

  // Adds those of `entries` that lie beyond the ones that it has.
  void Extend(Thread* self, const std::vector<PathEntry>& entries);
  size_t size() const { return size_.load(std::memory_order_acquire); }
  // As they were given. No other thread may extend it meanwhile.
  const std::vector<PathEntry>& entries() const { return entries_; }
  // The archives that it has passed over, as missing or unreadable. The same rule holds.
  const std::vector<std::string>& passed_over() const { return passed_over_; }

  FoundClass Find(Thread* self, std::string_view descriptor, uint32_t hash);
  // The source after `previous`, or the first after null; null at the end.
  ClassSource* Next(Thread* self, ClassSource* previous);

  // True if it has exactly these entries, and all that it has opened are archives that have not
  // changed since. No other thread may use it meanwhile.
  bool IsCurrent(const std::vector<PathEntry>& entries) const;
  // True if no archive that it has opened has changed since.
  bool HasSameArchives() const;

 private:
  ClassSource* OpenNext(std::atomic<ClassSource*>& link);
  std::unique_ptr<ClassSource> Open(const PathEntry& entry);
  void QueueManifestClassPath(const ClassSource& jar);

  const ClassStore store_;
  const Manifests manifests_;
  std::atomic<ClassSource*> first_ = nullptr;
  std::atomic<size_t> size_;
  std::atomic<bool> all_open_ = false;

  // Taken in the safe state, since opening an entry may translate it. Guards what follows.
  std::mutex mutex_;
  std::vector<PathEntry> entries_;
  size_t next_entry_ = 0;
  // Entries from manifests, which go before the rest; the last is opened first.
  std::vector<PathEntry> queued_;
  std::vector<std::string> passed_over_;
  std::vector<std::unique_ptr<ClassSource>> sources_;
  std::vector<std::unique_ptr<DexContainer>> archives_;
};

}  // namespace morula
