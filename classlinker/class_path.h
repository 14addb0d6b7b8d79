// The classes of one class-path element, as DEX: a .dex file, an APK, a jar or a module of the JDK.
#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "classlinker/cache_store.h"
#include "classlinker/indexed_dex.h"
#include "classlinker/sorted_table.h"
#include "dexfmt/classfile/class_error.h"
#include "dexfmt/result.h"

namespace morula {

class UntranslatedJar;

// Immutable, so threads may share it. Moving it keeps its IndexedDex objects where they are.
class DexContainer {
 public:
  // Opens a DEX file, or a zip of class files or classes*.dex, whatever its name. The first time,
  // class files are translated and DEX files checked; after that it costs a stat and a mapping.
  // A multi-release jar gives its classes for Java 17. A zip without classes is no error.
  static Result<DexContainer> Open(const std::string& path, const CacheStore& cache);
  // The same, but a large jar that no process has used yet is left untranslated. The cache must
  // outlive it.
  static Result<DexContainer> OpenLazily(const std::string& path, const CacheStore& cache);
  // The same for bytes that are in no file. They are copied.
  static Result<DexContainer> FromBytes(const SharedBytes& bytes, const std::string& location);
  // `entry` holds an image from container_image.h.
  static Result<DexContainer> FromImage(CacheEntry entry, std::string location);

  const std::string& location() const { return location_; }
  // Equal keys mean equal contents.
  uint64_t key() const { return image_.key; }
  std::span<const IndexedDex> dex_files() const { return dex_files_; }

  // `hash` is HashDescriptor(descriptor).
  DexClass Find(std::string_view descriptor, uint32_t hash) const {
    for (const IndexedDex& dex : dex_files_) {
      if (const ClassDefIndex index = dex.Find(descriptor, hash); index.IsValid()) {
        return {&dex, index};
      }
    }
    return {};
  }

  // If not null, this has the classes, and there are no DEX files.
  const UntranslatedJar* untranslated() const { return untranslated_.get(); }

  // For a class that Find misses: why its class file was refused, if there is one.
  std::optional<ClassError> FindFailure(std::string_view descriptor) const;
  // The descriptors of all such classes.
  std::vector<std::string_view> FailedClasses() const;

  // Sorted, as "java/lang"; the unnamed package is "".
  std::vector<std::string_view> Packages() const;
  bool HasPackage(std::string_view name) const { return packages_.Find(name).has_value(); }

  // The jar's META-INF/MANIFEST.MF as it is; empty if it has none.
  std::string_view manifest() const { return manifest_; }
  // Whether the jar has a signature file, so that its classes have signers.
  bool is_signed() const { return is_signed_; }
  // Whether the jar has class files, which Java's own loaders could read too.
  bool has_class_files() const { return has_class_files_; }

 private:
  DexContainer() = default;

  CacheEntry image_;
  std::string location_;
  std::vector<IndexedDex> dex_files_;
  std::shared_ptr<const UntranslatedJar> untranslated_;
  SortedTable packages_;
  SortedTable failures_;
  std::string_view manifest_;
  bool is_signed_ = false;
  bool has_class_files_ = false;
};

}  // namespace morula
