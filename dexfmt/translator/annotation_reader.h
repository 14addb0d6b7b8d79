// Turns a class file's annotations into DEX values.
//
// The JVM loads a class whatever its annotations hold, so a malformed attribute is left out.
#pragma once

#include <initializer_list>
#include <optional>
#include <string_view>
#include <utility>
#include <vector>

#include "dexfmt/translator/symbol_pool.h"
#include "dexfmt/writer/class_definition.h"

namespace morula::translator {

class AnnotationReader {
 public:
  explicit AnnotationReader(SymbolPool& pool) : pool_(pool) {}

  // An annotation of `type`. Elements are added with AddElement.
  writer::Value NewAnnotation(std::string_view type);
  // The same with one element.
  writer::Value NewAnnotation(std::string_view type, std::string_view name, writer::Value value);
  void AddElement(writer::Value& annotation, std::string_view name, writer::Value value);

  // What classes, fields and methods share: visible annotations, type annotations and a signature.
  writer::AnnotationSet CommonSet(const classfile::Attributes& attributes);
  std::vector<writer::AnnotationSet> ParameterSets(const classfile::Attributes& attributes);

  std::vector<writer::Value> Visible(const classfile::Attributes& attributes);
  std::optional<writer::Value> TypeAnnotations(const classfile::Attributes& attributes);
  std::optional<writer::Value> Signature(const classfile::Attributes& attributes);
  std::optional<writer::Value> Default(const classfile::Attributes& attributes);

 private:
  std::vector<writer::Value> ReadList(classfile::ClassBytes& in);
  writer::Value ReadAnnotation(classfile::ClassBytes& in, int depth);
  writer::Value ReadValue(classfile::ClassBytes& in, int depth);
  writer::TypeRef ReadClassType(classfile::ClassBytes& in);
  writer::AnnotationSet SetOf(std::vector<writer::Value> visible);
  std::string_view TypeName(const writer::Value& annotation) const;

  SymbolPool& pool_;
};

inline void AddSystemAnnotation(writer::AnnotationSet& set, writer::Value annotation) {
  set.push_back({AnnotationVisibility::kSystem, std::move(annotation)});
}

// An int constant as a value of the type of a shorty letter: Z, B, C, S or I.
writer::Value IntegralValue(char letter, int32_t value);

}  // namespace morula::translator
