// Finds the annotations of classes, fields, methods and parameters.
//
// The structural check vouches for their encoding, not for their meaning: test a value's type
// before using it, even in an annotation that only compilers are meant to write.
#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <string_view>
#include <vector>

#include "dexfmt/dex_file.h"
#include "dexfmt/encoded_value.h"

namespace morula {

enum class AnnotationVisibility : uint8_t { kBuild, kRuntime, kSystem };

struct AnnotationItem {
  AnnotationVisibility visibility;
  EncodedAnnotation annotation;
};

// The annotations of one element, sorted by type index. It must not outlive `dex`.
class AnnotationSet {
 public:
  // An offset of zero gives an empty set.
  AnnotationSet(const DexFile& dex, uint32_t offset)
      : dex_(&dex), offsets_(dex.ListAt<uint32_t>(offset)) {}

  size_t size() const { return offsets_.size(); }
  bool empty() const { return offsets_.empty(); }
  AnnotationItem operator[](size_t i) const {
    const auto* item = dex_->At<uint8_t>(offsets_[i]);
    return {static_cast<AnnotationVisibility>(item[0]), EncodedAnnotation(item + 1)};
  }

  std::optional<EncodedAnnotation> Find(std::string_view descriptor) const;
  // One element of one annotation, if both are there and the value is of `type`.
  std::optional<EncodedValue> FindValue(std::string_view descriptor, std::string_view element,
                                        ValueType type) const;

 private:
  const DexFile* dex_;
  std::span<const uint32_t> offsets_;
};

// Lies in the file. Three lists of MemberAnnotationsEntry follow, each sorted by member.
struct AnnotationsDirectory {
  uint32_t class_annotations_offset;
  uint32_t fields_size;
  uint32_t methods_size;
  uint32_t parameters_size;
};

struct MemberAnnotationsEntry {
  uint32_t member;
  uint32_t offset;
};

AnnotationSet ClassAnnotations(const DexFile& dex, const ClassDef& def);
AnnotationSet FieldAnnotations(const DexFile& dex, const ClassDef& def, FieldIndex field);
AnnotationSet MethodAnnotations(const DexFile& dex, const ClassDef& def, MethodIndex method);
// A set for each parameter that the file lists, which may be fewer than the method has.
std::vector<AnnotationSet> ParameterAnnotations(const DexFile& dex, const ClassDef& def,
                                                MethodIndex method);

}  // namespace morula
