// Reads the annotation attributes of JVMS 4.7.16 to 4.7.22.
#include "dexfmt/translator/annotation_reader.h"

#include <algorithm>
#include <numeric>

#include "dexfmt/extension_annotations.h"
#include "dexfmt/mutf8.h"

namespace morula::translator {
namespace {

using classfile::Attribute;
using classfile::Attributes;
using classfile::ClassBytes;
using classfile::RefuseFormat;
using classfile::Tag;
using writer::Value;

constexpr int kMaxDepth = 32;

// What `read` makes of an attribute, or an empty result if that is absent or malformed.
template <typename Result>
Result ReadLeniently(const Attributes& attributes, Attribute attribute, auto read) {
  std::optional<ClassBytes> body = attributes.Find(attribute);
  if (!body) return {};
  try {
    return read(*body);
  } catch (const ClassError&) {
    return {};
  }
}

// The indices of `items` in the order of their names, and of arrival among equal names.
std::vector<uint32_t> SortedByName(const std::vector<Value>& items, auto name_of) {
  std::vector<uint32_t> order(items.size());
  std::iota(order.begin(), order.end(), 0);
  std::ranges::sort(order, [&](uint32_t a, uint32_t b) {
    const int comparison = CompareMutf8(name_of(items[a]), name_of(items[b]));
    return comparison != 0 ? comparison < 0 : a < b;
  });
  return order;
}

// DEX allows no name twice. The last one stays, as in the JDK's parser.
void DropRepeats(std::vector<Value>& items, auto name_of) {
  if (items.size() < 2) return;
  const std::vector<uint32_t> order = SortedByName(items, name_of);
  for (size_t i = 1; i < order.size(); ++i) {
    Value& earlier = items[order[i - 1]];
    if (name_of(earlier) == name_of(items[order[i]])) earlier = Value::Null();
  }
  std::erase_if(items, [](const Value& item) { return item.type == ValueType::kNull; });
}

// Collects the permutations of an AnnotationOrder annotation.
struct DeclaredOrder {
  void AddList(const std::vector<Value>& items, auto name_of) {
    const size_t base = positions.size();
    positions.resize(base + items.size());
    int32_t position = 0;
    for (uint32_t declared : SortedByName(items, name_of)) {
      differs |= std::cmp_not_equal(declared, position);
      positions[base + declared] = Value::Int(position++);
    }
  }
  void AddNested(const Value& value) {
    if (value.type == ValueType::kAnnotation) {
      AddList(value.items, [&](const Value& element) { return symbols.Text(element.name); });
    }
    for (const Value& item : value.items) AddNested(item);
  }

  const writer::Symbols& symbols;
  std::vector<Value> positions;
  bool differs = false;
};

// Passes a type annotation's target_type, target_info and type_path, and returns their bytes.
Value ReadTarget(ClassBytes& in) {
  const classfile::Bytes start = in.rest();
  const uint8_t type = in.U1();
  if (type == 0x40 || type == 0x41) {
    in.Take(size_t{6} * in.U2());  // The ranges of a local variable.
  } else if (type <= 0x01 || type == 0x16) {
    in.Take(1);  // A type parameter or a formal parameter.
  } else if (type < 0x13 || type > 0x15) {
    in.Take(type >= 0x47 ? 3 : 2);
  }
  in.Take(size_t{2} * in.U1());
  Value bytes = Value::Array({});
  for (uint8_t byte : start.first(start.size() - in.rest().size())) {
    bytes.items.push_back(Value::Byte(static_cast<int8_t>(byte)));
  }
  return bytes;
}

}  // namespace

Value IntegralValue(char letter, int32_t value) {
  switch (letter) {
    case 'Z':
      return {ValueType::kBoolean, value != 0};
    case 'B':
      return Value::Byte(static_cast<int8_t>(value));
    case 'C':
      return {ValueType::kChar, static_cast<uint16_t>(value)};
    case 'S':
      return {ValueType::kShort, static_cast<uint64_t>(static_cast<int16_t>(value))};
    default:
      return Value::Int(value);
  }
}

Value AnnotationReader::NewAnnotation(std::string_view type) {
  return {ValueType::kAnnotation, writer::Raw(pool_.TypeOf(type))};
}

Value AnnotationReader::NewAnnotation(std::string_view type, std::string_view name, Value value) {
  Value annotation = NewAnnotation(type);
  AddElement(annotation, name, std::move(value));
  return annotation;
}

void AnnotationReader::AddElement(Value& annotation, std::string_view name, Value value) {
  value.name = pool_.symbols().AddString(name);
  annotation.items.push_back(std::move(value));
}

std::string_view AnnotationReader::TypeName(const Value& annotation) const {
  return pool_.symbols().Text(static_cast<writer::TypeRef>(annotation.payload));
}

writer::TypeRef AnnotationReader::ReadClassType(ClassBytes& in) {
  const writer::TypeRef type = pool_.FieldType(in.U2());
  if (!pool_.symbols().Text(type).starts_with('L')) RefuseFormat("Bad annotation type");
  return type;
}

Value AnnotationReader::ReadAnnotation(ClassBytes& in, int depth) {
  Value annotation{ValueType::kAnnotation, writer::Raw(ReadClassType(in))};
  for (uint16_t count = in.U2(); count > 0; --count) {
    const writer::StringRef name = pool_.String(in.U2());
    annotation.items.emplace_back(ReadValue(in, depth + 1)).name = name;
  }
  DropRepeats(annotation.items, [&](const Value& item) { return pool_.symbols().Text(item.name); });
  return annotation;
}

Value AnnotationReader::ReadValue(ClassBytes& in, int depth) {
  if (depth > kMaxDepth) RefuseFormat("Annotations are nested too deeply");
  const classfile::ConstantPool& constants = pool_.constants();
  switch (const char tag = static_cast<char>(in.U1())) {
    case 'Z':
    case 'B':
    case 'C':
    case 'S':
    case 'I':
      return IntegralValue(tag, static_cast<int32_t>(constants.Bits(in.U2(), Tag::kInteger)));
    case 'J':
      return {ValueType::kLong, constants.Bits(in.U2(), Tag::kLong)};
    case 'F':
      return {ValueType::kFloat, constants.Bits(in.U2(), Tag::kFloat)};
    case 'D':
      return {ValueType::kDouble, constants.Bits(in.U2(), Tag::kDouble)};
    case 's':
      return Value::Of(pool_.String(in.U2()));
    case 'c': {
      const uint16_t index = in.U2();
      return Value::Of(constants.Utf8(index) == "V" ? pool_.TypeOf("V") : pool_.FieldType(index));
    }
    case 'e': {
      const writer::TypeRef type = ReadClassType(in);
      const writer::Symbols::Field constant{type, pool_.FieldName(in.U2()), type};
      return {ValueType::kEnum, writer::Raw(pool_.symbols().Add(constant))};
    }
    case '@':
      return ReadAnnotation(in, depth);
    case '[': {
      Value array = Value::Array({});
      for (uint16_t count = in.U2(); count > 0; --count) {
        array.items.push_back(ReadValue(in, depth + 1));
      }
      return array;
    }
    default:
      RefuseFormat("Bad annotation value");
  }
}

std::vector<Value> AnnotationReader::ReadList(ClassBytes& in) {
  std::vector<Value> list;
  for (uint16_t count = in.U2(); count > 0; --count) {
    Value annotation = ReadAnnotation(in, 0);
    // These would be taken for attributes.
    const std::string_view type = TypeName(annotation);
    if (type.starts_with("Ldalvik/annotation/") || type.starts_with("Lmorula/annotation/"))
      continue;
    list.push_back(std::move(annotation));
  }
  DropRepeats(list, [&](const Value& annotation) { return TypeName(annotation); });
  return list;
}

writer::AnnotationSet AnnotationReader::SetOf(std::vector<Value> visible) {
  writer::AnnotationSet set;
  if (visible.empty()) return set;
  DeclaredOrder order{pool_.symbols()};
  order.AddList(visible, [&](const Value& annotation) { return TypeName(annotation); });
  for (Value& annotation : visible) {
    order.AddNested(annotation);
    set.push_back({AnnotationVisibility::kRuntime, std::move(annotation)});
  }
  if (order.differs) {
    AddSystemAnnotation(set, NewAnnotation(annotation::kAnnotationOrder, "value",
                                           Value::Array(std::move(order.positions))));
  }
  return set;
}

writer::AnnotationSet AnnotationReader::CommonSet(const Attributes& attributes) {
  writer::AnnotationSet set = SetOf(Visible(attributes));
  if (auto types = TypeAnnotations(attributes)) AddSystemAnnotation(set, std::move(*types));
  if (auto signature = Signature(attributes)) AddSystemAnnotation(set, std::move(*signature));
  return set;
}

std::vector<writer::AnnotationSet> AnnotationReader::ParameterSets(const Attributes& attributes) {
  return ReadLeniently<std::vector<writer::AnnotationSet>>(
      attributes, Attribute::kRuntimeVisibleParameterAnnotations, [&](ClassBytes& in) {
        std::vector<writer::AnnotationSet> sets(in.U1());
        for (writer::AnnotationSet& set : sets) set = SetOf(ReadList(in));
        return sets;
      });
}

std::vector<Value> AnnotationReader::Visible(const Attributes& attributes) {
  return ReadLeniently<std::vector<Value>>(attributes, Attribute::kRuntimeVisibleAnnotations,
                                           [&](ClassBytes& in) { return ReadList(in); });
}

std::optional<Value> AnnotationReader::TypeAnnotations(const Attributes& attributes) {
  return ReadLeniently<std::optional<Value>>(
      attributes, Attribute::kRuntimeVisibleTypeAnnotations, [&](ClassBytes& in) {
        Value targets = Value::Array({});
        Value annotations = Value::Array({});
        for (uint16_t count = in.U2(); count > 0; --count) {
          targets.items.push_back(ReadTarget(in));
          annotations.items.push_back(ReadAnnotation(in, 0));
        }
        Value holder = NewAnnotation(annotation::kTypeAnnotations, "value", std::move(annotations));
        AddElement(holder, "targets", std::move(targets));
        return holder;
      });
}

std::optional<Value> AnnotationReader::Signature(const Attributes& attributes) {
  std::optional<ClassBytes> body = attributes.Find(Attribute::kSignature);
  if (!body) return std::nullopt;
  return NewAnnotation(annotation::kSignature, "value",
                       Value::Array({Value::Of(pool_.String(body->U2()))}));
}

std::optional<Value> AnnotationReader::Default(const Attributes& attributes) {
  return ReadLeniently<std::optional<Value>>(attributes, Attribute::kAnnotationDefault,
                                             [&](ClassBytes& in) { return ReadValue(in, 0); });
}

}  // namespace morula::translator
