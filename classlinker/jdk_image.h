// The JDK's class library as DEX. A module is translated into the cache when it is first needed.
#pragma once

#include <cstdint>
#include <map>
#include <memory>
#include <mutex>
#include <string>
#include <string_view>
#include <vector>

#include "classlinker/cache_store.h"
#include "classlinker/class_path.h"
#include "classlinker/sorted_table.h"
#include "dexfmt/result.h"

namespace morula {

// Threads may share it. With a warm cache it never opens lib/modules.
class JdkImage {
 public:
  static Result<std::unique_ptr<JdkImage>> Open(const std::string& java_home, CacheStore cache);

  // Changes with the contents of the JDK, and with the translator.
  uint64_t key() const { return index_.key; }

  // "java.base" for "java/lang"; empty if no module has classes in that package.
  std::string_view ModuleOfPackage(std::string_view package) const {
    return packages_.Find(package).value_or("");
  }
  // The modules that have classes, sorted.
  std::vector<std::string_view> ModuleNames() const;

  // Lives as long as this image; its location is "jrt:/java.base". A module without classes gives
  // an empty container.
  Result<const DexContainer*> OpenModule(std::string_view name);
  // Looks in the module that has the class's package. The result is false if it is not there.
  Result<DexClass> Find(std::string_view descriptor, uint32_t hash);

 private:
  JdkImage(std::string path, CacheStore cache, CacheEntry index);

  std::string path_;
  CacheStore cache_;
  CacheEntry index_;
  SortedTable packages_;
  std::mutex mutex_;
  std::map<std::string, DexContainer, std::less<>> modules_;
};

}  // namespace morula
