#include "dexfmt/check/item_reader.h"

#include <algorithm>
#include <cstring>

namespace morula::dex_check {
namespace {

struct ItemKind {
  MapItemType type;
  std::string_view name;
  uint32_t alignment;
  uint32_t least_size;
};

constexpr ItemKind kItemKinds[] = {
    {MapItemType::kHeader, "header", 4, sizeof(DexHeader)},
    {MapItemType::kStringId, "string id", 4, 4},
    {MapItemType::kTypeId, "type id", 4, 4},
    {MapItemType::kProtoId, "proto id", 4, sizeof(ProtoId)},
    {MapItemType::kFieldId, "field id", 4, sizeof(FieldId)},
    {MapItemType::kMethodId, "method id", 4, sizeof(MethodId)},
    {MapItemType::kClassDef, "class definition", 4, sizeof(ClassDef)},
    {MapItemType::kCallSiteId, "call site id", 4, 4},
    {MapItemType::kMethodHandle, "method handle", 4, sizeof(MethodHandleItem)},
    {MapItemType::kMapList, "map", 4, 4},
    {MapItemType::kTypeList, "type list", 4, 4},
    {MapItemType::kAnnotationSetRefList, "annotation set list", 4, 4},
    {MapItemType::kAnnotationSet, "annotation set", 4, 4},
    {MapItemType::kClassData, "class data", 1, 4},
    {MapItemType::kCode, "code item", 4, sizeof(CodeItem)},
    {MapItemType::kStringData, "string data", 1, 2},
    {MapItemType::kDebugInfo, "debug information", 1, 3},
    {MapItemType::kAnnotation, "annotation", 1, 3},
    {MapItemType::kEncodedArray, "encoded array", 1, 1},
    {MapItemType::kAnnotationsDirectory, "annotations directory", 4, 16},
    {MapItemType::kHiddenApiClassData, "hidden API data", 1, 0},
};

const ItemKind& KindOf(MapItemType type) {
  const auto* kind = std::ranges::find(kItemKinds, type, &ItemKind::type);
  if (kind == std::end(kItemKinds)) {
    Reject("the map has the unknown section type {:#x}", static_cast<unsigned>(type));
  }
  return *kind;
}

}  // namespace

void ThrowFault(fmt::string_view format, fmt::format_args arguments) {
  throw Error{fmt::vformat(format, arguments)};
}

std::string_view Cursor::TakeText() {
  const auto* nul = static_cast<const uint8_t*>(std::memchr(position_, 0, end_ - position_));
  const std::span<const char> text = Take<char>((nul != nullptr ? nul : end_) - position_ + 1);
  return {text.data(), text.size() - 1};
}

ItemReader::ItemReader(const DexFile& dex) : dex_(dex) {
  const auto file_size = static_cast<uint32_t>(dex.bytes().size());
  std::vector<MapItem> items;
  std::ranges::copy_if(dex.ListAt<MapItem>(dex.header().map_offset), std::back_inserter(items),
                       [](const MapItem& item) { return item.size != 0; });
  for (size_t i = 0; i < items.size(); ++i) {
    const MapItem& item = items[i];
    const ItemKind& kind = KindOf(item.type);
    const uint32_t end = i + 1 < items.size() ? items[i + 1].offset : file_size;
    if (end > file_size || item.offset + (uint64_t{item.size} * kind.least_size) > end ||
        item.offset > end) {
      Reject("the map's {} section at {:#x} overlaps the next, or ends beyond the file", kind.name,
             item.offset);
    }
    if (!sections_.try_emplace(item.type, Section{item.offset, end}).second) {
      Reject("the map lists the {} section twice", kind.name);
    }
  }
  CheckMapAgainstHeader(items);
  // The files of a container may use each other's data.
  if (dex.version() >= 41) {
    for (const ItemKind& kind : kItemKinds) sections_[kind.type] = {0, file_size};
  }
}

void ItemReader::CheckMapAgainstHeader(std::span<const MapItem> items) const {
  const DexHeader& header = dex_.header();
  const std::pair<MapItemType, DexSection> expected[] = {
      {MapItemType::kHeader, {1, dex_.header_offset()}},
      {MapItemType::kMapList, {1, header.map_offset}},
      {MapItemType::kStringId, header.string_ids},
      {MapItemType::kTypeId, header.type_ids},
      {MapItemType::kProtoId, header.proto_ids},
      {MapItemType::kFieldId, header.field_ids},
      {MapItemType::kMethodId, header.method_ids},
      {MapItemType::kClassDef, header.class_defs},
  };
  for (const auto& [type, section] : expected) {
    const auto item = std::ranges::find(items, type, &MapItem::type);
    const bool agree = item == items.end()
                           ? section.size == 0
                           : item->size == section.size && item->offset == section.offset;
    if (!agree) Reject("the map and the header disagree about the {} section", NameOf(type));
  }
}

std::string_view ItemReader::NameOf(MapItemType type) { return KindOf(type).name; }

ItemReader::Section& ItemReader::SectionOf(MapItemType type, uint32_t offset) {
  Section& section = sections_[type];
  if (offset < section.begin || offset >= section.end) {
    Reject("the {} at {:#x} lies outside its section", NameOf(type), offset);
  }
  if (offset % 4 != 0 && KindOf(type).alignment == 4) {
    Reject("the {} at {:#x} is not aligned", NameOf(type), offset);
  }
  if (section.visited.empty()) section.visited.resize(section.end - section.begin);
  return section;
}

// Items that lay within each other could make a small file take quadratic time.
void ItemReader::Charge(uint32_t bytes) {
  bytes_visited_ += bytes;
  if (bytes_visited_ > dex_.bytes().size()) Reject("its items overlap");
}

void ItemReader::CheckClassType(TypeIndex type, std::string_view role) const {
  CheckType(type.value);
  if (dex_.Descriptor(type)[0] != 'L') {
    Reject("the {} {} is not a class", role, dex_.Descriptor(type));
  }
}

TypeList ItemReader::CheckTypeList(uint32_t offset) {
  VisitOptional(MapItemType::kTypeList, offset, [this](Cursor& cursor) {
    for (const uint16_t type : cursor.TakeList<uint16_t>()) CheckType(type);
  });
  return dex_.ListAt<ShortIndex<TypeIndex>>(offset);
}

}  // namespace morula::dex_check
