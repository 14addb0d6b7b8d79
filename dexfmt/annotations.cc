#include "dexfmt/annotations.h"

#include <algorithm>

namespace morula {
namespace {

enum class MemberList : uint8_t { kFields, kMethods, kParameters };

// The offset that the class's directory gives for `member`, or zero.
uint32_t FindOffset(const DexFile& dex, const ClassDef& def, MemberList list, uint32_t member) {
  const auto* directory = dex.AtOrNull<AnnotationsDirectory>(def.annotations_offset);
  if (directory == nullptr) return 0;
  std::span entries(reinterpret_cast<const MemberAnnotationsEntry*>(directory + 1),
                    directory->fields_size);
  if (list >= MemberList::kMethods) entries = {entries.end(), directory->methods_size};
  if (list >= MemberList::kParameters) entries = {entries.end(), directory->parameters_size};
  const auto found = std::ranges::lower_bound(entries, member, {}, &MemberAnnotationsEntry::member);
  return found != entries.end() && found->member == member ? found->offset : 0;
}

}  // namespace

std::optional<EncodedAnnotation> AnnotationSet::Find(std::string_view descriptor) const {
  for (size_t i = 0; i < size(); ++i) {
    const EncodedAnnotation annotation = (*this)[i].annotation;
    if (dex_->Descriptor(annotation.type()) == descriptor) return annotation;
  }
  return std::nullopt;
}

std::optional<EncodedValue> AnnotationSet::FindValue(std::string_view descriptor,
                                                     std::string_view element,
                                                     ValueType type) const {
  const std::optional<EncodedAnnotation> annotation = Find(descriptor);
  if (!annotation) return std::nullopt;
  const std::optional<EncodedValue> value = annotation->Find(*dex_, element);
  return value && value->type == type ? value : std::nullopt;
}

AnnotationSet ClassAnnotations(const DexFile& dex, const ClassDef& def) {
  const auto* directory = dex.AtOrNull<AnnotationsDirectory>(def.annotations_offset);
  return {dex, directory == nullptr ? 0 : directory->class_annotations_offset};
}

AnnotationSet FieldAnnotations(const DexFile& dex, const ClassDef& def, FieldIndex field) {
  return {dex, FindOffset(dex, def, MemberList::kFields, field.value)};
}

AnnotationSet MethodAnnotations(const DexFile& dex, const ClassDef& def, MethodIndex method) {
  return {dex, FindOffset(dex, def, MemberList::kMethods, method.value)};
}

std::vector<AnnotationSet> ParameterAnnotations(const DexFile& dex, const ClassDef& def,
                                                MethodIndex method) {
  std::vector<AnnotationSet> sets;
  const uint32_t list = FindOffset(dex, def, MemberList::kParameters, method.value);
  for (const uint32_t offset : dex.ListAt<uint32_t>(list)) sets.emplace_back(dex, offset);
  return sets;
}

}  // namespace morula
