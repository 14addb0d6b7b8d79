// Writes encoded values, and the annotations of a class.
#pragma once

#include <optional>

#include "dexfmt/writer/class_definition.h"
#include "dexfmt/writer/id_tables.h"
#include "dexfmt/writer/section.h"

namespace morula::writer {

// Writes the items of `array` as an encoded_array.
void WriteArray(const Value& array, const IndexMap& indices, Section& out);

struct AnnotationSections {
  Section items{MapItemType::kAnnotation, 1};
  Section sets{MapItemType::kAnnotationSet, 4};
  Section set_lists{MapItemType::kAnnotationSetRefList, 4};
  Section directories{MapItemType::kAnnotationsDirectory, 4};
};

// Returns the class's annotations directory, if it needs one.
std::optional<Section::Item> WriteAnnotations(const ClassDefinition& definition,
                                              const IndexMap& indices, AnnotationSections& out);

}  // namespace morula::writer
