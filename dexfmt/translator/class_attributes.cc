// Reads nesting, nests, records, defaults, declared exceptions and parameter names.
#include "dexfmt/translator/class_attributes.h"

#include <set>

#include "dexfmt/extension_annotations.h"
#include "dexfmt/translator/annotation_reader.h"

namespace morula::translator {
namespace {

using classfile::Attribute;
using classfile::Attributes;
using classfile::ClassBytes;
using writer::Value;

// The JVM ignores the other flags of an InnerClasses entry.
constexpr uint16_t kInnerClassFlags = 0x761f;

// Builds the annotation set of one class or method.
class SetBuilder {
 public:
  SetBuilder(const Attributes& attributes, SymbolPool& pool)
      : attributes_(attributes), pool_(pool), reader_(pool), set_(reader_.CommonSet(attributes)) {}

  writer::AnnotationSet Finish() { return std::move(set_); }

  void AddClassList(Attribute attribute, std::string_view type, std::string_view element) {
    std::optional<ClassBytes> in = attributes_.Find(attribute);
    if (!in) return;
    Value classes = Value::Array({});
    for (uint16_t count = in->U2(); count > 0; --count) classes.items.push_back(Class(in->U2()));
    Add(type, element, std::move(classes));
  }

  void AddNestHost() {
    if (auto in = attributes_.Find(Attribute::kNestHost)) {
      Add(annotation::kNestHost, "host", Class(in->U2()));
    }
  }

  void AddMethodParameters();
  void AddNesting();
  void AddRecord();
  void AddDefaults();

 private:
  void Add(std::string_view type, std::string_view element, Value value) {
    AddSystemAnnotation(set_, reader_.NewAnnotation(type, element, std::move(value)));
  }
  // One more element for the annotation last added.
  void And(std::string_view element, Value value) {
    reader_.AddElement(set_.back().value, element, std::move(value));
  }
  Value Class(uint16_t index) { return Value::Of(pool_.Class(index)); }
  Value StringOrNull(uint16_t index) {
    return index == 0 ? Value::Null() : Value::Of(pool_.String(index));
  }
  bool IsThisClass(uint16_t index) const {
    return index != 0 && pool_.constants().ClassName(index) == pool_.file().name;
  }
  uint16_t AddInnerClasses(ClassBytes in);

  const Attributes& attributes_;
  SymbolPool& pool_;
  AnnotationReader reader_;
  writer::AnnotationSet set_;
};

void SetBuilder::AddMethodParameters() {
  std::optional<ClassBytes> in = attributes_.Find(Attribute::kMethodParameters);
  if (!in) return;
  Value names = Value::Array({});
  Value flags = Value::Array({});
  for (uint8_t count = in->U1(); count > 0; --count) {
    names.items.push_back(StringOrNull(in->U2()));
    flags.items.push_back(Value::Int(in->U2()));
  }
  Add(annotation::kMethodParameters, "names", std::move(names));
  And("accessFlags", std::move(flags));
}

// Returns the class of which this one is a member, or 0.
uint16_t SetBuilder::AddInnerClasses(ClassBytes in) {
  std::optional<uint16_t> declaring;
  Value members = Value::Array({});
  for (uint16_t count = in.U2(); count > 0; --count) {
    const uint16_t inner = in.U2();
    const uint16_t outer = in.U2();
    const uint16_t name = in.U2();
    const uint16_t flags = in.U2();
    if (IsThisClass(outer)) members.items.push_back(Class(inner));
    if (declaring || !IsThisClass(inner)) continue;
    declaring = outer;
    Add(annotation::kInnerClass, "name", StringOrNull(name));
    And("accessFlags", Value::Int(flags & kInnerClassFlags));
  }
  if (!members.items.empty()) Add(annotation::kMemberClasses, "value", std::move(members));
  return declaring.value_or(0);
}

void SetBuilder::AddNesting() {
  std::optional<ClassBytes> inner_classes = attributes_.Find(Attribute::kInnerClasses);
  const uint16_t declaring = inner_classes ? AddInnerClasses(*inner_classes) : 0;
  if (declaring != 0) Add(annotation::kEnclosingClass, "value", Class(declaring));
  std::optional<ClassBytes> in = attributes_.Find(Attribute::kEnclosingMethod);
  if (!in) return;
  const writer::TypeRef owner = pool_.Class(in->U2());
  if (const uint16_t method = in->U2(); method != 0) {
    auto [name, descriptor] = pool_.constants().GetNameAndType(method);
    Add(annotation::kEnclosingMethod, "value",
        Value::Of(pool_.symbols().Add(
            writer::Symbols::Method{owner, pool_.MethodName(name), pool_.Proto(descriptor)})));
  } else if (declaring == 0) {
    Add(annotation::kEnclosingClass, "value", Value::Of(owner));
    AddSystemAnnotation(set_, reader_.NewAnnotation(annotation::kLocalClass));
  }
}

void SetBuilder::AddRecord() {
  std::optional<ClassBytes> in = attributes_.Find(Attribute::kRecord);
  if (!in) return;
  std::vector<Value> names, types, signatures, annotations, visibilities, type_annotations;
  bool has_type_annotations = false;
  for (uint16_t count = in->U2(); count > 0; --count) {
    names.push_back(Value::Of(pool_.String(in->U2())));
    types.push_back(Value::Of(pool_.FieldType(in->U2())));
    Attributes attributes;
    attributes.Read(*in, pool_.constants(), pool_.file().major_version);
    signatures.push_back(reader_.Signature(attributes).value_or(Value::Null()));
    annotations.push_back(Value::Array(reader_.Visible(attributes)));
    const Value visible = Value::Byte(static_cast<int8_t>(AnnotationVisibility::kRuntime));
    visibilities.push_back(Value::Array(std::vector(annotations.back().items.size(), visible)));
    type_annotations.push_back(reader_.TypeAnnotations(attributes).value_or(Value::Null()));
    has_type_annotations |= type_annotations.back().type != ValueType::kNull;
  }
  Add(annotation::kRecord, "componentNames", Value::Array(std::move(names)));
  And("componentTypes", Value::Array(std::move(types)));
  And("componentSignatures", Value::Array(std::move(signatures)));
  And("componentAnnotations", Value::Array(std::move(annotations)));
  And("componentAnnotationVisibilities", Value::Array(std::move(visibilities)));
  if (has_type_annotations) {
    Add(annotation::kComponentTypeAnnotations, "value", Value::Array(std::move(type_annotations)));
  }
}

void SetBuilder::AddDefaults() {
  Value defaults{ValueType::kAnnotation, writer::Raw(pool_.Class(pool_.file().this_class))};
  std::set<std::string_view> names;
  for (const classfile::Member& method : pool_.file().methods) {
    std::optional<Value> value = reader_.Default(method.attributes);
    if (!value) continue;
    const std::string_view name = pool_.constants().Utf8(method.name);
    if (names.insert(name).second) reader_.AddElement(defaults, name, std::move(*value));
  }
  if (!names.empty()) Add(annotation::kAnnotationDefault, "value", std::move(defaults));
}

}  // namespace

writer::AnnotationSet AnnotationsOfClass(SymbolPool& pool) {
  SetBuilder builder(pool.file().attributes, pool);
  builder.AddNesting();
  builder.AddNestHost();
  builder.AddClassList(Attribute::kNestMembers, annotation::kNestMembers, "classes");
  builder.AddClassList(Attribute::kPermittedSubclasses, annotation::kPermittedSubclasses, "value");
  builder.AddRecord();
  builder.AddDefaults();
  return builder.Finish();
}

writer::AnnotationSet AnnotationsOfMethod(const classfile::Member& method, SymbolPool& pool) {
  SetBuilder builder(method.attributes, pool);
  builder.AddClassList(Attribute::kExceptions, annotation::kThrows, "value");
  builder.AddMethodParameters();
  return builder.Finish();
}

}  // namespace morula::translator
