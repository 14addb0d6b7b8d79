// Reads zip files: jars and APKs, with zip64.
//
// It is as lenient as Android is. It believes the central directory alone, ignores the "encrypted"
// bit, and allows anything before the first entry (a launcher script) or after the last (a signing
// block). An entry with an unknown compression method is taken as deflated, or else as stored.
#pragma once

#include <cstdint>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "dexfmt/result.h"
#include "dexfmt/shared_bytes.h"

namespace morula {

struct ZipEntry {
  std::string_view name;  // Lies in the archive.
  uint64_t header_offset = 0;
  uint64_t compressed_size = 0;
  uint64_t size = 0;
  uint32_t crc32 = 0;
  uint16_t method = 0;
};

// Immutable, so threads may share it.
class ZipArchive {
 public:
  static constexpr uint64_t kMaxEntrySize = uint64_t{1} << 30;

  static Result<ZipArchive> Open(const std::string& path);
  static Result<ZipArchive> Open(SharedBytes bytes, std::string location);

  const std::string& location() const { return location_; }
  // In the order of the central directory.
  std::span<const ZipEntry> entries() const { return entries_; }
  // Null if there is none. Of entries with the same name, the last counts, as in Java.
  const ZipEntry* Find(std::string_view name) const;

  // The entry's contents, checked against its CRC. A stored entry is not copied.
  Result<SharedBytes> Extract(const ZipEntry& entry) const;

 private:
  ZipArchive(SharedBytes bytes, std::string location, std::vector<ZipEntry> entries);

  SharedBytes bytes_;
  std::string location_;
  std::vector<ZipEntry> entries_;
  std::vector<uint32_t> by_name_;
};

// "classes.dex" for 0, "classes2.dex" for 1, and so on.
std::string MultiDexName(size_t index);

}  // namespace morula
