// Finds a class's and its members' annotations, and decodes the system annotations among them.
#include "runtime/jdk/reflection/class_attributes.h"

#include "dexfmt/extension_annotations.h"

namespace morula {
namespace {

constexpr uint32_t kClassModifiers = 0x7fff & ~kAccSuper;
constexpr uint32_t kFieldModifiers = kAccVisibilityMask | kAccStatic | kAccFinal | kAccVolatile |
                                     kAccTransient | kAccSynthetic | kAccEnum;

template <typename Member>
std::vector<Member*> InDeclaredOrder(const Class& klass, std::span<Member> members,
                                     std::string_view element) {
  std::vector<Member*> ordered;
  if (members.empty()) return ordered;
  const auto order = AnnotationsOf(klass).Find(annotation::kMemberOrder);
  for (const EncodedValue& position : ItemsOf(klass.dex(), order, element)) {
    if (position.bits < members.size()) ordered.push_back(&members[position.bits]);
  }
  if (ordered.size() == members.size()) return ordered;
  ordered.clear();
  for (Member& member : members) ordered.push_back(&member);
  return ordered;
}

}  // namespace

const ClassDef& ClassDefOf(const Class& klass) {
  return klass.dex().GetClassDef(klass.class_def_index);
}

AnnotationSet AnnotationsOf(const Class& klass) {
  return ClassAnnotations(klass.dex(), ClassDefOf(klass));
}

AnnotationSet AnnotationsOf(const Field& field) {
  const Class& klass = *field.declaring_class;
  return FieldAnnotations(klass.dex(), ClassDefOf(klass), field.index());
}

AnnotationSet AnnotationsOf(const Method& method) {
  const Class& klass = *method.declaring_class;
  return MethodAnnotations(klass.dex(), ClassDefOf(klass), method.index());
}

std::optional<std::vector<EncodedValue>> ItemsOf(const DexFile& dex,
                                                 std::optional<EncodedAnnotation> annotation,
                                                 std::string_view element, ValueType type) {
  if (!annotation) return std::nullopt;
  std::vector<EncodedValue> items = ItemsOf(dex, annotation, element);
  std::erase_if(items, [type](const EncodedValue& item) { return item.type != type; });
  return items;
}

std::vector<EncodedValue> ItemsOf(const DexFile& dex, std::optional<EncodedAnnotation> annotation,
                                  std::string_view element) {
  const auto value = annotation ? annotation->Find(dex, element) : std::nullopt;
  if (!value || value->type != ValueType::kArray) return {};
  return value->AsArray().ToVector();
}

std::optional<std::string> JoinSignature(const DexFile& dex,
                                         std::optional<EncodedAnnotation> signature) {
  const auto parts = ItemsOf(dex, signature, "value", ValueType::kString);
  if (!parts) return std::nullopt;
  std::string text;
  for (const EncodedValue& part : *parts) text += dex.String(part.AsString());
  return text;
}

uint32_t ModifiersOf(const Class& klass) {
  if (klass.IsPrimitive()) return kAccPublic | kAccFinal | kAccAbstract;
  if (klass.IsArray()) {
    return (ModifiersOf(*klass.component_type) & kAccVisibilityMask) | kAccFinal | kAccAbstract;
  }
  const auto nested_flags =
      AnnotationsOf(klass).FindValue(annotation::kInnerClass, "accessFlags", ValueType::kInt);
  return (nested_flags && !klass.IsHidden() ? nested_flags->AsInt() : klass.access_flags) &
         kClassModifiers;
}

uint32_t ModifiersOf(const Field& field) { return field.access_flags & kFieldModifiers; }

bool IsRecord(const Class& klass) {
  return klass.IsFinal() && klass.depth == 2 &&
         klass.super_class->descriptor() == "Ljava/lang/Record;" &&
         AnnotationsOf(klass).Find(annotation::kRecord).has_value();
}

bool IsTrustedFinal(const Field& field) {
  const Class& klass = *field.declaring_class;
  return field.IsFinal() && (field.IsStatic() || klass.IsHidden() || IsRecord(klass));
}

std::vector<Field*> DeclaredFieldsInOrder(const Class& klass) {
  return InDeclaredOrder(klass, klass.fields(), "fields");
}

std::vector<Method*> DeclaredMethodsInOrder(const Class& klass) {
  return InDeclaredOrder(klass, klass.declared_methods(), "methods");
}

}  // namespace morula
