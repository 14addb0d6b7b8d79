// Reads what a class file's attributes said from the system annotations of a class's DEX. See
// dexfmt/extension_annotations.h. An annotation of the wrong shape counts as absent.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "classlinker/class.h"
#include "dexfmt/annotations.h"

namespace morula {

// The class must come from a DEX: it is no array and no primitive type.
const ClassDef& ClassDefOf(const Class& klass);
AnnotationSet AnnotationsOf(const Class& klass);
AnnotationSet AnnotationsOf(const Field& field);
AnnotationSet AnnotationsOf(const Method& method);

// The items of an array element that have the given type. Nothing if there is no such array.
std::optional<std::vector<EncodedValue>> ItemsOf(const DexFile& dex,
                                                 std::optional<EncodedAnnotation> annotation,
                                                 std::string_view element, ValueType type);
// All the items of an array element; none if there is no such array.
std::vector<EncodedValue> ItemsOf(const DexFile& dex, std::optional<EncodedAnnotation> annotation,
                                  std::string_view element);

// The text of a Signature annotation.
std::optional<std::string> JoinSignature(const DexFile& dex,
                                         std::optional<EncodedAnnotation> signature);

// What Class.getModifiers gives.
uint32_t ModifiersOf(const Class& klass);
uint32_t ModifiersOf(const Field& field);
bool IsRecord(const Class& klass);
// True for a final field that not even reflection may write: a static one, or one of a record or a
// hidden class.
bool IsTrustedFinal(const Field& field);

// The members in the order of their declaration.
std::vector<Field*> DeclaredFieldsInOrder(const Class& klass);
std::vector<Method*> DeclaredMethodsInOrder(const Class& klass);

}  // namespace morula
