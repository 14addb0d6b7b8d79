// Writes encoded values, and the annotations of a class.
#include "dexfmt/writer/value_writer.h"

#include <algorithm>
#include <bit>

namespace morula::writer {
namespace {

// Items beside the DEX indices by which their list is sorted.
using KeyedItems = std::vector<std::pair<uint32_t, Section::Item>>;

void WriteValue(const Value& value, const IndexMap& indices, Section& out);

void WriteHeader(ValueType type, unsigned argument, Section& out) {
  out.U8(argument << 5 | static_cast<uint8_t>(type));
}

void WriteBytes(ValueType type, uint64_t bits, unsigned size, Section& out) {
  WriteHeader(type, size - 1, out);
  out.Append(&bits, size);
}

void WriteSigned(ValueType type, int64_t value, Section& out) {
  WriteBytes(type, value, std::bit_width<uint64_t>(value < 0 ? ~value : value) / 8 + 1, out);
}

void WriteUnsigned(ValueType type, uint64_t value, Section& out) {
  WriteBytes(type, value, (std::bit_width(value | 1) + 7) / 8, out);
}

// Floating-point values drop their low bytes of zero.
void WriteFloatingPoint(ValueType type, uint64_t bits, unsigned size, Section& out) {
  for (; size > 1 && (bits & 0xff) == 0; --size) bits >>= 8;
  WriteBytes(type, bits, size, out);
}

void WriteAnnotation(const Value& annotation, const IndexMap& indices, Section& out) {
  std::vector<std::pair<uint32_t, const Value*>> elements;
  for (const Value& element : annotation.items) {
    elements.emplace_back(indices[element.name], &element);
  }
  std::ranges::sort(elements);
  out.Uleb128(indices.types[annotation.payload]);
  out.Uleb128(elements.size());
  for (auto [name, element] : elements) {
    out.Uleb128(name);
    WriteValue(*element, indices, out);
  }
}

void WriteValue(const Value& value, const IndexMap& indices, Section& out) {
  ValueType type = value.type;
  uint64_t payload = value.payload;
  switch (type) {
    case ValueType::kByte:
    case ValueType::kShort:
    case ValueType::kInt:
    case ValueType::kLong:
      return WriteSigned(type, static_cast<int64_t>(payload), out);
    case ValueType::kChar:
      return WriteUnsigned(type, payload + (value.is_call_site ? indices.first_call_site : 0), out);
    case ValueType::kFloat:
      return WriteFloatingPoint(type, payload, sizeof(float), out);
    case ValueType::kDouble:
      return WriteFloatingPoint(type, payload, sizeof(double), out);
    case ValueType::kMethodType:
      return WriteUnsigned(type, indices.protos[payload], out);
    case ValueType::kMethodHandle:
      return WriteUnsigned(type, indices.method_handles[payload], out);
    case ValueType::kString:
      return WriteUnsigned(type, indices.strings[payload], out);
    case ValueType::kType:
      return WriteUnsigned(type, indices.types[payload], out);
    case ValueType::kField:
    case ValueType::kEnum:
      return WriteUnsigned(type, indices.fields[payload], out);
    case ValueType::kMethod:
      return WriteUnsigned(type, indices.methods[payload], out);
    case ValueType::kArray:
      WriteHeader(type, 0, out);
      return WriteArray(value, indices, out);
    case ValueType::kAnnotation:
      WriteHeader(type, 0, out);
      return WriteAnnotation(value, indices, out);
    case ValueType::kNull:
    case ValueType::kBoolean:
      return WriteHeader(type, payload, out);
  }
}

void SortByKey(KeyedItems& items) { std::ranges::sort(items, {}, &KeyedItems::value_type::first); }

std::optional<Section::Item> WriteSet(const AnnotationSet& set, const IndexMap& indices,
                                      AnnotationSections& out) {
  if (set.empty()) return std::nullopt;
  KeyedItems items;
  for (const Annotation& annotation : set) {
    items.emplace_back(indices.types[annotation.value.payload], out.items.StartItem());
    out.items.U8(static_cast<uint8_t>(annotation.visibility));
    WriteAnnotation(annotation.value, indices, out.items);
  }
  SortByKey(items);
  Section::Item item = out.sets.StartItem();
  out.sets.U32(items.size());
  for (const auto& entry : items) out.sets.Pointer(entry.second);
  return item;
}

Section::Item WriteSetList(std::span<const AnnotationSet> sets, const IndexMap& indices,
                           AnnotationSections& out) {
  Section::Item item = out.set_lists.StartItem();
  out.set_lists.U32(sets.size());
  for (const AnnotationSet& set : sets) out.set_lists.Pointer(WriteSet(set, indices, out));
  return item;
}

}  // namespace

void WriteArray(const Value& array, const IndexMap& indices, Section& out) {
  out.Uleb128(array.items.size());
  for (const Value& item : array.items) WriteValue(item, indices, out);
}

std::optional<Section::Item> WriteAnnotations(const ClassDefinition& definition,
                                              const IndexMap& indices, AnnotationSections& out) {
  std::optional<Section::Item> of_class = WriteSet(definition.annotations, indices, out);
  std::array<KeyedItems, 3> lists;
  auto& [fields, methods, parameters] = lists;
  for (const FieldDefinition& field : definition.fields) {
    if (auto set = WriteSet(field.annotations, indices, out)) {
      fields.emplace_back(indices[field.field], *set);
    }
  }
  for (const MethodDefinition& method : definition.methods) {
    if (auto set = WriteSet(method.annotations, indices, out)) {
      methods.emplace_back(indices[method.method], *set);
    }
    if (!method.parameter_annotations.empty()) {
      parameters.emplace_back(indices[method.method],
                              WriteSetList(method.parameter_annotations, indices, out));
    }
  }
  if (!of_class && fields.empty() && methods.empty() && parameters.empty()) return std::nullopt;

  Section::Item directory = out.directories.StartItem();
  out.directories.Pointer(of_class);
  for (const KeyedItems& list : lists) out.directories.U32(list.size());
  for (KeyedItems& list : lists) {
    SortByKey(list);
    for (auto [index, item] : list) {
      out.directories.U32(index);
      out.directories.Pointer(item);
    }
  }
  return directory;
}

}  // namespace morula::writer
