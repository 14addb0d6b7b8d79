#include "dexfmt/zip_archive.h"

#include <fmt/core.h>
#include <zlib.h>

#include <algorithm>
#include <numeric>
#include <optional>

#include "dexfmt/inflate.h"
#include "dexfmt/mapped_file.h"
#include "dexfmt/zip_format.h"

namespace morula {
namespace {

using Bytes = std::span<const uint8_t>;

bool Contains(Bytes bytes, uint64_t offset, uint64_t size) {
  return offset <= bytes.size() && size <= bytes.size() - offset;
}

template <typename Record>
std::optional<Record> RecordAt(Bytes bytes, uint64_t offset) {
  if (!Contains(bytes, offset, sizeof(Record))) return std::nullopt;
  const auto record = LoadUnaligned<Record>(&bytes[offset]);
  if (record.signature != Record::kSignature) return std::nullopt;
  return record;
}

struct Directory {
  Bytes bytes;
  uint64_t prefix_size;  // What was put before the archive without adjusting its offsets.
};

// The directory that the end record at `end` describes, if there is one.
std::optional<Directory> DirectoryFor(Bytes bytes, const zip::EndRecord& record, uint64_t end) {
  uint64_t size = record.directory_size;
  uint64_t offset = record.directory_offset;
  if (const auto locator = RecordAt<zip::EndLocator64>(bytes, end - sizeof(zip::EndLocator64))) {
    const uint64_t adjacent = end - sizeof(zip::EndLocator64) - sizeof(zip::EndRecord64);
    for (const uint64_t position : {uint64_t{locator->record_offset}, adjacent}) {
      if (const auto record64 = RecordAt<zip::EndRecord64>(bytes, position)) {
        size = record64->directory_size;
        offset = record64->directory_offset;
        end = position;
        break;
      }
    }
  }
  if (!Contains(bytes.first(end), offset, size)) return std::nullopt;
  for (const uint64_t start : {end - size, offset}) {
    if (size == 0 || RecordAt<zip::CentralHeader>(bytes, start)) {
      return Directory{bytes.subspan(start, size), start - offset};
    }
  }
  return std::nullopt;
}

Result<Directory> FindDirectory(Bytes bytes) {
  if (bytes.empty()) return Fail("not a zip file: it is empty");
  constexpr size_t kLongestTail = sizeof(zip::EndRecord) + UINT16_MAX;
  const size_t lowest = bytes.size() - std::min(bytes.size(), kLongestTail);
  for (size_t end = bytes.size(); end-- > lowest;) {
    const auto record = RecordAt<zip::EndRecord>(bytes, end);
    if (!record) continue;
    if (const auto directory = DirectoryFor(bytes, *record, end)) return *directory;
  }
  if (!RecordAt<zip::LocalHeader>(bytes, 0)) return Fail("not a zip file");
  return Fail("truncated or damaged zip file: it has no central directory");
}

void ReadZip64Fields(Bytes extra, ZipEntry& entry) {
  while (extra.size() >= 4) {
    const auto tag = LoadUnaligned<uint16_t>(extra.data());
    const size_t size = std::min<size_t>(LoadUnaligned<uint16_t>(&extra[2]), extra.size() - 4);
    Bytes values = extra.subspan(4, size);
    extra = extra.subspan(4 + size);
    if (tag != zip::kZip64ExtraTag) continue;
    for (uint64_t* field : {&entry.size, &entry.compressed_size, &entry.header_offset}) {
      if (*field != zip::kSeeZip64 || values.size() < 8) continue;
      *field = LoadUnaligned<uint64_t>(values.data());
      values = values.subspan(8);
    }
  }
}

// The directory's size counts, not its number of entries, which some writers let wrap around.
Result<std::vector<ZipEntry>> ReadEntries(const Directory& directory) {
  std::vector<ZipEntry> entries;
  for (Bytes rest = directory.bytes; rest.size() >= sizeof(zip::CentralHeader);) {
    const auto header = RecordAt<zip::CentralHeader>(rest, 0);
    const zip::EntryFields fields = header ? header->fields : zip::EntryFields();
    rest = rest.subspan(sizeof(zip::CentralHeader));
    const size_t tail = size_t{fields.name_length} + fields.extra_length;
    if (!header || tail + header->comment_length > rest.size()) {
      return Fail(fmt::format("damaged zip file: bad directory entry {}", entries.size()));
    }
    ZipEntry entry{{reinterpret_cast<const char*>(rest.data()), fields.name_length},
                   header->header_offset,
                   fields.compressed_size,
                   fields.size,
                   fields.crc32,
                   fields.method};
    ReadZip64Fields(rest.subspan(fields.name_length, fields.extra_length), entry);
    entry.header_offset += directory.prefix_size;
    entries.push_back(entry);
    rest = rest.subspan(tail + header->comment_length);
  }
  return entries;
}

Result<SharedBytes> Decompress(const SharedBytes& archive, const ZipEntry& entry) {
  if (entry.size > ZipArchive::kMaxEntrySize) {
    return Fail(fmt::format("its {} bytes are more than the limit of 1 GiB", entry.size));
  }
  const auto header = RecordAt<zip::LocalHeader>(archive.span(), entry.header_offset);
  if (!header) return Fail("its local header is missing");
  const uint64_t start = entry.header_offset + sizeof(zip::LocalHeader) +
                         header->fields.name_length + header->fields.extra_length;
  if (entry.method != zip::kStored && Contains(archive.span(), start, entry.compressed_size)) {
    const Bytes input = archive.span().subspan(start, entry.compressed_size);
    if (auto output = Inflate(input, entry.size, DeflateWrapper::kNone)) {
      return SharedBytes(std::move(*output));
    }
    if (entry.method == zip::kDeflated) return Fail("its compressed data is damaged");
  }
  if (entry.method == zip::kDeflated || !Contains(archive.span(), start, entry.size)) {
    return Fail("its data ends beyond the file");
  }
  return archive.Slice(start, entry.size);
}

}  // namespace

ZipArchive::ZipArchive(SharedBytes bytes, std::string location, std::vector<ZipEntry> entries)
    : bytes_(std::move(bytes)),
      location_(std::move(location)),
      entries_(std::move(entries)),
      by_name_(entries_.size()) {
  std::iota(by_name_.begin(), by_name_.end(), 0);
  std::ranges::sort(by_name_, {}, [this](uint32_t i) { return std::pair(entries_[i].name, ~i); });
}

Result<ZipArchive> ZipArchive::Open(const std::string& path) {
  Result<SharedBytes> bytes = MapFile(path);
  if (!bytes) return Fail(bytes.error());
  return Open(std::move(*bytes), path);
}

Result<ZipArchive> ZipArchive::Open(SharedBytes bytes, std::string location) {
  const Result<Directory> directory = FindDirectory(bytes.span());
  if (!directory) return Fail(location + ": " + directory.error().message);
  Result<std::vector<ZipEntry>> entries = ReadEntries(*directory);
  if (!entries) return Fail(location + ": " + entries.error().message);
  return ZipArchive(std::move(bytes), std::move(location), std::move(*entries));
}

const ZipEntry* ZipArchive::Find(std::string_view name) const {
  const auto found =
      std::ranges::lower_bound(by_name_, name, {}, [this](uint32_t i) { return entries_[i].name; });
  return found != by_name_.end() && entries_[*found].name == name ? &entries_[*found] : nullptr;
}

Result<SharedBytes> ZipArchive::Extract(const ZipEntry& entry) const {
  Result<SharedBytes> contents = Decompress(bytes_, entry);
  if (contents && crc32_z(0, contents->data(), contents->size()) == entry.crc32) return contents;
  std::string reason = contents ? "its CRC is wrong" : contents.error().message;
  if (entry.method != zip::kStored && entry.method != zip::kDeflated) {
    reason = fmt::format("its compression method {} is unsupported", entry.method);
  }
  return Fail(fmt::format("{}: cannot extract {}: {}", location_, entry.name, reason));
}

std::string MultiDexName(size_t index) {
  return index == 0 ? "classes.dex" : fmt::format("classes{}.dex", index + 1);
}

}  // namespace morula
