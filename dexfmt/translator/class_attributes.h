// Expresses the attributes of classes and methods as the annotations of extension_annotations.h.
#pragma once

#include "dexfmt/translator/symbol_pool.h"
#include "dexfmt/writer/class_definition.h"

namespace morula::translator {

// Both throw ClassError.
writer::AnnotationSet AnnotationsOfClass(SymbolPool& pool);
writer::AnnotationSet AnnotationsOfMethod(const classfile::Member& method, SymbolPool& pool);

}  // namespace morula::translator
