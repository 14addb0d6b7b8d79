// Lays out a DEX file: writes each section apart, places them, and joins them under a header.
#include "dexfmt/writer/dex_writer.h"

#include <zlib.h>

#include <algorithm>
#include <cstddef>
#include <utility>

#include "dexfmt/access_flags.h"
#include "dexfmt/hash.h"
#include "dexfmt/writer/code_writer.h"
#include "dexfmt/writer/section.h"
#include "dexfmt/writer/value_writer.h"

namespace morula::writer {
namespace {

constexpr uint32_t kHeaderSize = sizeof(DexHeader);
constexpr size_t kSignatureOffset = offsetof(DexHeader, signature);
constexpr size_t kSignatureEnd = offsetof(DexHeader, file_size);

using OptionalItem = std::optional<Section::Item>;

// The members for which `wanted` holds, in the order of their indices.
template <typename Member>
auto SortedMembers(const std::vector<Member>& members, auto index_of, auto wanted) {
  std::vector<std::pair<uint32_t, const Member*>> sorted;
  for (const Member& member : members) {
    if (wanted(member.access_flags)) sorted.emplace_back(index_of(member), &member);
  }
  std::ranges::sort(sorted);
  return sorted;
}

Value ZeroOf(std::string_view descriptor) {
  constexpr std::string_view kLetters = "ZBCSIJFD";
  constexpr ValueType kTypes[] = {ValueType::kBoolean, ValueType::kByte,  ValueType::kChar,
                                  ValueType::kShort,   ValueType::kInt,   ValueType::kLong,
                                  ValueType::kFloat,   ValueType::kDouble};
  size_t i = kLetters.find(descriptor[0]);
  return i == std::string_view::npos ? Value::Null() : Value{kTypes[i]};
}

// DEX wants each class after those of its supertypes that are in the same file.
std::vector<uint32_t> SupertypesFirst(std::span<const ClassDefinition* const> classes,
                                      std::span<const IndexMap> indices, size_t type_count) {
  std::vector<uint32_t> unvisited(type_count, kNoIndex);
  for (uint32_t i = 0; i < classes.size(); ++i) unvisited[indices[i][classes[i]->type]] = i;
  std::vector<uint32_t> order;
  std::vector<std::pair<uint32_t, uint32_t>> path;  // A class, and its next supertype to visit.
  auto visit = [&](uint32_t type) {
    if (unvisited[type] != kNoIndex) path.emplace_back(std::exchange(unvisited[type], kNoIndex), 0);
  };
  for (uint32_t root = 0; root < classes.size(); ++root) {
    visit(indices[root][classes[root]->type]);
    while (!path.empty()) {
      uint32_t i = path.back().first;
      uint32_t next = path.back().second++;
      std::span<const TypeRef> interfaces = classes[i]->symbols.Get(classes[i]->interfaces);
      if (next < interfaces.size()) {
        visit(indices[i][interfaces[next]]);
      } else if (next == interfaces.size()) {
        if (auto superclass = classes[i]->superclass) visit(indices[i][*superclass]);
      } else {
        order.push_back(i);
        path.pop_back();
      }
    }
  }
  return order;
}

bool HasInterfaceCode(const ClassDefinition& definition) {
  return (definition.access_flags & kAccInterface) &&
         std::ranges::any_of(definition.methods, [](const MethodDefinition& method) {
           return !(method.access_flags & (kAccAbstract | kAccConstructor));
         });
}

// Whether `text` has a character that names may contain only from version 040.
bool HasSpace(std::string_view text) { return text.find(' ') != std::string_view::npos; }

class FileBuilder {
 public:
  FileBuilder(const IdTables& ids, size_t class_count, size_t call_site_count) : ids_(ids) {
    WriteIds();
    // Class data holds code offsets in a form of varying length, so the code is placed first.
    data_offset_ = kHeaderSize + sizeof(ClassDef) * class_count + 4 * call_site_count;
    for (const Section* section : IdSections()) data_offset_ += section->size();
  }

  void WriteCallSites(const Symbols& symbols, const IndexMap& indices) {
    for (const Value& call_site : symbols.call_sites()) {
      call_site_ids_.StartItem();
      call_site_ids_.Pointer(arrays_.StartItem());
      WriteArray(call_site, indices, arrays_);
    }
  }

  void WriteClass(const ClassDefinition& definition, const IndexMap& indices) {
    if (HasInterfaceCode(definition)) version_ = std::max(version_, 37);
    class_defs_.StartItem();
    class_defs_.U32(indices[definition.type]);
    class_defs_.U32(definition.access_flags);
    class_defs_.U32(definition.superclass ? indices[*definition.superclass] : kNoIndex);
    class_defs_.Pointer(type_list_items_[indices[definition.interfaces]]);
    class_defs_.U32(definition.source_file ? indices[*definition.source_file] : kNoIndex);
    class_defs_.Pointer(WriteAnnotations(definition, indices, annotations_));
    auto index_of = [&](const FieldDefinition& field) { return indices[field.field]; };
    auto statics = SortedMembers(definition.fields, index_of, IsStaticField);
    auto others = SortedMembers(definition.fields, index_of, std::not_fn(IsStaticField));
    class_defs_.Pointer(WriteClassData(definition, indices, statics, others));
    class_defs_.Pointer(WriteStaticValues(definition.symbols, indices, statics));
  }

  std::vector<uint8_t> Join();

 private:
  using Fields = std::vector<std::pair<uint32_t, const FieldDefinition*>>;

  static bool IsStaticField(uint32_t flags) { return flags & kAccStatic; }
  static bool IsDirectMethod(uint32_t flags) {
    return flags & (kAccStatic | kAccPrivate | kAccConstructor);
  }

  std::array<Section*, 8> IdSections() {
    return {&string_ids_, &type_ids_,   &proto_ids_,     &field_ids_,
            &method_ids_, &class_defs_, &call_site_ids_, &method_handles_};
  }

  void WriteIds();
  void WriteStrings();
  void WriteMemberIds(std::span<const IdTables::Triple> members, Section& out);
  OptionalItem WriteClassData(const ClassDefinition& definition, const IndexMap& indices,
                              const Fields& statics, const Fields& others);
  OptionalItem WriteStaticValues(const Symbols& symbols, const IndexMap& indices,
                                 const Fields& statics);
  void WriteHeader(uint32_t file_size);

  const IdTables& ids_;
  int version_ = 35;
  uint32_t data_offset_ = 0;
  std::vector<OptionalItem> type_list_items_;

  Section header_{MapItemType::kHeader, 4};
  Section string_ids_{MapItemType::kStringId, 4};
  Section type_ids_{MapItemType::kTypeId, 4};
  Section proto_ids_{MapItemType::kProtoId, 4};
  Section field_ids_{MapItemType::kFieldId, 4};
  Section method_ids_{MapItemType::kMethodId, 4};
  Section class_defs_{MapItemType::kClassDef, 4};
  Section call_site_ids_{MapItemType::kCallSiteId, 4};
  Section method_handles_{MapItemType::kMethodHandle, 4};
  Section code_{MapItemType::kCode, 4};
  Section type_lists_{MapItemType::kTypeList, 4};
  Section string_data_{MapItemType::kStringData, 1};
  Section class_data_{MapItemType::kClassData, 1};
  Section arrays_{MapItemType::kEncodedArray, 1};
  AnnotationSections annotations_;
  Section debug_info_{MapItemType::kDebugInfo, 1};
  Section map_{MapItemType::kMapList, 4};
  CodeWriter code_writer_{code_, debug_info_};
};

void FileBuilder::WriteIds() {
  WriteStrings();
  for (uint32_t descriptor : ids_.types()) {
    type_ids_.StartItem();
    type_ids_.U32(descriptor);
    if (HasSpace(ids_.strings()[descriptor])) version_ = 40;
  }
  for (const std::u32string& list : ids_.type_lists()) {
    type_list_items_.push_back(list.empty() ? OptionalItem() : type_lists_.StartItem());
    if (!list.empty()) type_lists_.U32(list.size());
    for (char32_t type : list) type_lists_.U16(type);
  }
  for (auto [return_type, parameters, shorty] : ids_.protos()) {
    proto_ids_.StartItem();
    proto_ids_.U32(shorty);
    proto_ids_.U32(return_type);
    proto_ids_.Pointer(type_list_items_[parameters]);
  }
  WriteMemberIds(ids_.fields(), field_ids_);
  WriteMemberIds(ids_.methods(), method_ids_);
  for (const IdTables::Triple& handle : ids_.method_handles()) {
    method_handles_.StartItem();
    method_handles_.U32(handle[0]);
    method_handles_.U32(handle[1]);
    version_ = std::max(version_, 38);
  }
}

void FileBuilder::WriteStrings() {
  for (std::string_view text : ids_.strings()) {
    string_ids_.StartItem();
    string_ids_.Pointer(string_data_.StartItem());
    // Each UTF-16 unit has one byte that is no continuation.
    string_data_.Uleb128(std::ranges::count_if(text, [](char c) { return (c & 0xc0) != 0x80; }));
    string_data_.Append(text.data(), text.size());
    string_data_.U8(0);
  }
}

void FileBuilder::WriteMemberIds(std::span<const IdTables::Triple> members, Section& out) {
  for (auto [owner, name, type] : members) {
    out.StartItem();
    out.U16(owner);
    out.U16(type);
    out.U32(name);
    if (HasSpace(ids_.strings()[name])) version_ = 40;
  }
}

OptionalItem FileBuilder::WriteClassData(const ClassDefinition& definition, const IndexMap& indices,
                                         const Fields& statics, const Fields& others) {
  if (definition.fields.empty() && definition.methods.empty()) return std::nullopt;
  auto index_of = [&](const MethodDefinition& method) { return indices[method.method]; };
  auto directs = SortedMembers(definition.methods, index_of, IsDirectMethod);
  auto virtuals = SortedMembers(definition.methods, index_of, std::not_fn(IsDirectMethod));
  Section::Item item = class_data_.StartItem();
  for (size_t count : {statics.size(), others.size(), directs.size(), virtuals.size()}) {
    class_data_.Uleb128(count);
  }
  for (const Fields* fields : {&statics, &others}) {
    uint32_t previous = 0;
    for (auto [index, field] : *fields) {
      class_data_.Uleb128(index - std::exchange(previous, index));
      class_data_.Uleb128(field->access_flags);
    }
  }
  const Symbols& symbols = definition.symbols;
  for (const auto* methods : {&directs, &virtuals}) {
    uint32_t previous = 0;
    for (auto [index, method] : *methods) {
      class_data_.Uleb128(index - std::exchange(previous, index));
      class_data_.Uleb128(method->access_flags);
      size_t count = symbols.Get(symbols.Get(symbols.Get(method->method).proto).parameters).size();
      class_data_.Uleb128(
          method->code ? data_offset_ + code_writer_.Write(*method->code, count, indices).offset
                       : 0);
    }
  }
  return item;
}

OptionalItem FileBuilder::WriteStaticValues(const Symbols& symbols, const IndexMap& indices,
                                            const Fields& statics) {
  size_t count = statics.size();
  while (count > 0 && !statics[count - 1].second->initial_value) --count;
  if (count == 0) return std::nullopt;
  Value array = Value::Array({});
  for (auto [index, field] : std::span(statics).first(count)) {
    array.items.push_back(
        field->initial_value.value_or(ZeroOf(symbols.Text(symbols.Get(field->field).type))));
  }
  Section::Item item = arrays_.StartItem();
  WriteArray(array, indices, arrays_);
  return item;
}

void FileBuilder::WriteHeader(uint32_t file_size) {
  std::string magic = "dex\n0" + std::to_string(std::max(version_, code_writer_.version()));
  header_.Append(magic.c_str(), magic.size() + 1);
  while (header_.size() < kSignatureEnd) header_.U32(0);
  for (uint32_t word :
       {file_size, kHeaderSize, DexHeader::kEndianTag, 0U, 0U, map_.file_offset()}) {
    header_.U32(word);
  }
  for (const Section* section :
       {&string_ids_, &type_ids_, &proto_ids_, &field_ids_, &method_ids_, &class_defs_}) {
    header_.U32(section->count());
    header_.U32(section->file_offset());
  }
  header_.U32(file_size - data_offset_);
  header_.U32(data_offset_);
}

void Seal(std::span<uint8_t> file) {
  uint64_t hash = HashBytes(file.subspan(kSignatureEnd));
  std::memcpy(&file[kSignatureOffset], &hash, sizeof hash);
  uint32_t checksum = adler32_z(1, &file[kSignatureOffset], file.size() - kSignatureOffset);
  std::memcpy(&file[offsetof(DexHeader, checksum)], &checksum, sizeof checksum);
}

std::vector<uint8_t> FileBuilder::Join() {
  header_.StartItem();
  map_.StartItem();
  std::vector<Section*> sections = {&header_};
  std::ranges::copy(IdSections(), std::back_inserter(sections));
  // What start-up reads comes first, and what only reflection and stack traces read comes last.
  sections.insert(sections.end(), {&code_, &type_lists_, &string_data_, &class_data_, &arrays_,
                                   &annotations_.directories, &annotations_.set_lists,
                                   &annotations_.sets, &annotations_.items, &debug_info_, &map_});
  std::erase_if(sections, [](const Section* section) { return section->count() == 0; });
  uint32_t offset = kHeaderSize;
  map_.U32(sections.size());
  for (Section* section : sections) {
    if (section != &header_) offset = section->Place(offset);
    map_.U32(static_cast<uint16_t>(section->type()));
    map_.U32(section->count());
    map_.U32(section->file_offset());
  }
  std::vector<uint8_t> file(map_.file_offset() + map_.size());
  WriteHeader(file.size());
  for (const Section* section : sections) section->CopyTo(file);
  Seal(file);
  return file;
}

}  // namespace

bool DexWriter::Add(const ClassDefinition& definition) {
  if (!ids_.Fits(definition.symbols) && !empty()) return false;
  IndexMap indices = ids_.Merge(definition.symbols);
  // A first class may fit once its equal symbols have been merged.
  if (!ids_.Fits(Symbols())) {
    ids_ = {};
    return false;
  }
  classes_.push_back(&definition);
  indices_.push_back(std::move(indices));
  return true;
}

std::vector<uint8_t> DexWriter::Finish() && {
  ids_.Sort(indices_);
  size_t call_sites = 0;
  for (const ClassDefinition* definition : classes_) {
    call_sites += definition->symbols.call_sites().size();
  }
  FileBuilder file(ids_, classes_.size(), call_sites);
  for (size_t i = 0; i < classes_.size(); ++i) {
    file.WriteCallSites(classes_[i]->symbols, indices_[i]);
  }
  for (uint32_t i : SupertypesFirst(classes_, indices_, ids_.types().size())) {
    file.WriteClass(*classes_[i], indices_[i]);
  }
  return file.Join();
}

}  // namespace morula::writer
