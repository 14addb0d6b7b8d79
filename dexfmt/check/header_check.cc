#include "dexfmt/check/header_check.h"

#include <fmt/core.h>

#include <string_view>

#include "dexfmt/dex_file.h"

namespace morula {
namespace {

constexpr uint32_t kOldestVersion = 35;
constexpr uint32_t kContainerVersion = 41;
constexpr uint32_t kMaxShortIndices = 0x10000;

struct Table {
  const char* name;
  DexSection section;
  size_t item_size;
  uint32_t max_items = kNoIndex;
};

Result<> CheckTable(const Table& table, uint32_t limit) {
  const auto [size, offset] = table.section;
  if (size > table.max_items) {
    return Fail(fmt::format("{} {} are more than a DEX file can hold", size, table.name));
  }
  if (offset + (uint64_t{size} * table.item_size) > limit) {
    return Fail(fmt::format("the {} {} at {:#x} end beyond the file", size, table.name, offset));
  }
  if (size != 0 && (offset % 4 != 0 || offset < sizeof(DexHeader))) {
    return Fail(fmt::format("the {} have the bad offset {:#x}", table.name, offset));
  }
  return {};
}

Result<> CheckMap(std::span<const uint8_t> bytes, uint32_t offset, uint32_t limit) {
  if (auto ok = CheckTable({"map", {1, offset}, 4}, limit); !ok) return ok;
  const auto count = LoadUnaligned<uint32_t>(&bytes[offset]);
  if (auto ok = CheckTable({"map items", {count, offset + 4}, sizeof(MapItem)}, limit); !ok) {
    return ok;
  }
  const std::span items(reinterpret_cast<const MapItem*>(bytes.data() + offset + 4), count);
  for (const MapItem& item : items) {
    Result<> ok;
    if (item.type == MapItemType::kCallSiteId) {
      ok = CheckTable({"call sites", {item.size, item.offset}, 4}, limit);
    } else if (item.type == MapItemType::kMethodHandle) {
      ok =
          CheckTable({"method handles", {item.size, item.offset}, sizeof(MethodHandleItem)}, limit);
    }
    if (!ok) return ok;
  }
  return {};
}

Result<> CheckTables(std::span<const uint8_t> bytes, const DexHeader& header, uint32_t limit) {
  const Table tables[] = {
      {"string ids", header.string_ids, sizeof(uint32_t)},
      {"type ids", header.type_ids, sizeof(StringIndex), kMaxShortIndices},
      {"proto ids", header.proto_ids, sizeof(ProtoId), kMaxShortIndices},
      {"field ids", header.field_ids, sizeof(FieldId)},
      {"method ids", header.method_ids, sizeof(MethodId)},
      {"class definitions", header.class_defs, sizeof(ClassDef), kMaxShortIndices},
  };
  for (const Table& table : tables) {
    if (auto ok = CheckTable(table, limit); !ok) return ok;
  }
  return CheckMap(bytes, header.map_offset, limit);
}

// The size of the file or, from version 041, of the container that holds it.
Result<uint32_t> CheckSizes(std::span<const uint8_t> bytes, const DexHeader& header,
                            uint32_t header_offset) {
  const bool in_container = DexVersionOf(header) >= kContainerVersion;
  const size_t header_size = in_container ? sizeof(DexContainerHeader) : sizeof(DexHeader);
  if (header.header_size < header_size || header.file_size < header.header_size) {
    return Fail(fmt::format("bad header size {} in a file of {} bytes", header.header_size,
                            header.file_size));
  }
  const uint64_t end = uint64_t{header_offset} + header.file_size;
  if (end > bytes.size()) {
    return Fail(fmt::format("truncated DEX file: it has {} of {} bytes", bytes.size(), end));
  }
  if (!in_container) {
    if (header_offset != 0) return Fail("only DEX version 041 may follow another DEX file");
    return header.file_size;
  }
  const auto& container = static_cast<const DexContainerHeader&>(header);
  if (container.container_size > bytes.size()) {
    return Fail(fmt::format("truncated DEX container: it has {} of {} bytes", bytes.size(),
                            container.container_size));
  }
  if (container.header_offset != header_offset || end > container.container_size) {
    return Fail(fmt::format("the header at {:#x} disagrees with its container", header_offset));
  }
  return container.container_size;
}

}  // namespace

uint32_t DexVersionOf(const DexHeader& header) {
  uint32_t version = 0;
  for (const char digit : std::string_view(header.magic + 4, 3)) {
    if (digit < '0' || digit > '9') return 0;
    version = (version * 10) + (digit - '0');
  }
  return header.magic[7] == '\0' ? version : 0;
}

Result<uint32_t> CheckDexHeader(std::span<const uint8_t> bytes, uint32_t header_offset) {
  if (header_offset % 4 != 0 || header_offset > bytes.size() ||
      !DexFile::HasMagic(bytes.subspan(header_offset))) {
    return Fail(bytes.empty() ? "not a DEX file: it is empty" : "not a DEX file: bad magic number");
  }
  if (bytes.size() - header_offset < sizeof(DexHeader)) {
    return Fail(fmt::format("truncated DEX file: {} bytes hold no whole header", bytes.size()));
  }
  const auto& header = *reinterpret_cast<const DexHeader*>(&bytes[header_offset]);
  const uint32_t version = DexVersionOf(header);
  if (version < kOldestVersion || version > kContainerVersion) {
    return Fail(fmt::format("unsupported DEX version {:03}: 035 to 041 are supported", version));
  }
  if (header.endian_tag != DexHeader::kEndianTag) {
    return Fail(fmt::format("unsupported byte order: the endian tag is {:#x}", header.endian_tag));
  }
  Result<uint32_t> limit = CheckSizes(bytes, header, header_offset);
  if (!limit) return limit;
  if (auto ok = CheckTables(bytes, header, *limit); !ok) return Fail(ok.error());
  return limit;
}

}  // namespace morula
