// Translates and verifies class files that come one at a time, from a folder or from defineClass,
// and keeps the results for the program's next run.
//
// A file for each class would cost more than it saves, so a program has one cache entry, a pack. It
// maps the hash of a class file to its DEX, lookup table and verdicts. So it is never stale, and
// two programs that share a pack by name merely fill it together.
#pragma once

#include <cstdint>
#include <mutex>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <unordered_map>

#include "classlinker/cache_store.h"
#include "classlinker/indexed_dex.h"
#include "dexfmt/classfile/class_error.h"

namespace morula {

// A DEX file of that one class. Messages call it `name` until its own name has been read.
ClassResult<DexFile> TranslateToDex(std::span<const uint8_t> class_file, std::string_view name);

// Threads may share it.
class ClassFileCache {
 public:
  // The IndexedDex::key that the class file gets.
  static uint64_t KeyOf(std::span<const uint8_t> class_file);

  // The store must outlive it.
  explicit ClassFileCache(const CacheStore& store) : store_(store) {}

  // As TranslateToDex. The first call opens the pack of its `program`, which is a main class or
  // the name of a jar.
  ClassResult<IndexedDex> Translate(std::span<const uint8_t> class_file, std::string_view name,
                                    std::string_view program);

  // Stores the pack, if this process has translated enough to pay for writing it.
  void Save();
  // Forgets the pack and what is not saved, for a zygote whose children run other programs.
  void Close();

 private:
  struct Pack {
    std::string program;
    SharedBytes stored;
    // The records that this process has found or made, by key.
    std::unordered_map<uint64_t, SharedBytes> used;
    size_t used_bytes = 0;
    size_t made_bytes = 0;
    size_t made_records = 0;
  };

  std::optional<SharedBytes> FindRecord(uint64_t key, std::string_view program);
  void AddRecord(uint64_t key, const SharedBytes& record);

  const CacheStore& store_;
  std::mutex mutex_;
  std::optional<Pack> pack_;
};

}  // namespace morula
