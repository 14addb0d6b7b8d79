// The records of a zip file, for its reader and writer.
#pragma once

#include <cstdint>

namespace morula::zip {

inline constexpr uint16_t kStored = 0;
inline constexpr uint16_t kDeflated = 8;
// A field with this value has its true one in a zip64 record.
inline constexpr uint32_t kSeeZip64 = 0xffffffff;
inline constexpr uint16_t kZip64ExtraTag = 1;

// What the local and the central header of an entry have in common.
struct [[gnu::packed]] EntryFields {
  uint16_t version_needed = 20;
  uint16_t flags = 0x800;  // The name is UTF-8.
  uint16_t method = kStored;
  uint16_t time = 0;
  uint16_t date = 0x0041;  // 1980-02-01, so that equal inputs give equal files.
  uint32_t crc32 = 0;
  uint32_t compressed_size = 0;
  uint32_t size = 0;
  uint16_t name_length = 0;
  uint16_t extra_length = 0;
};

struct [[gnu::packed]] LocalHeader {
  static constexpr uint32_t kSignature = 0x04034b50;
  uint32_t signature = kSignature;
  EntryFields fields;
};

struct [[gnu::packed]] CentralHeader {
  static constexpr uint32_t kSignature = 0x02014b50;
  uint32_t signature = kSignature;
  uint16_t version_made_by = 20;
  EntryFields fields;
  uint16_t comment_length = 0;
  uint16_t disk = 0;
  uint16_t internal_attributes = 0;
  uint32_t external_attributes = 0;
  uint32_t header_offset = 0;
};

struct [[gnu::packed]] EndRecord {
  static constexpr uint32_t kSignature = 0x06054b50;
  uint32_t signature = kSignature;
  uint32_t disks = 0;
  uint16_t entries_on_disk = 0;
  uint16_t entries = 0;
  uint32_t directory_size = 0;
  uint32_t directory_offset = 0;
  uint16_t comment_length = 0;
};

struct [[gnu::packed]] EndRecord64 {
  static constexpr uint32_t kSignature = 0x06064b50;
  uint32_t signature = kSignature;
  uint64_t remaining_size = 44;
  uint16_t version_made_by = 45;
  uint16_t version_needed = 45;
  uint64_t disks = 0;
  uint64_t entries_on_disk = 0;
  uint64_t entries = 0;
  uint64_t directory_size = 0;
  uint64_t directory_offset = 0;
};

struct [[gnu::packed]] EndLocator64 {
  static constexpr uint32_t kSignature = 0x07064b50;
  uint32_t signature = kSignature;
  uint32_t disk = 0;
  uint64_t record_offset = 0;
  uint32_t disk_count = 1;
};

}  // namespace morula::zip
