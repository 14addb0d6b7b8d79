// Encodes DEX annotations as the class-file attributes (JVMS 4.7.16 to 4.7.22) that the JDK parses.
// Each function gives a byte array, or null if the class file would have had no such attribute.
#pragma once

#include <optional>
#include <span>

#include "classlinker/may_throw.h"
#include "dexfmt/annotations.h"
#include "runtime/threads/thread.h"

namespace morula {

// `klass` is the class in whose DEX the annotations lie, and whose constant pool they will index.
MayThrow<Array*> EncodeAnnotations(Thread* self, const Class& klass, const AnnotationSet& set);
MayThrow<Array*> EncodeAnnotations(Thread* self, const Class& klass,
                                   std::span<const EncodedValue> annotations);
// `holder` is a TypeAnnotations annotation.
MayThrow<Array*> EncodeTypeAnnotations(Thread* self, const Class& klass,
                                       std::optional<EncodedAnnotation> holder);
MayThrow<Array*> EncodeParameterAnnotations(Thread* self, const Method& method);
MayThrow<Array*> EncodeAnnotationDefault(Thread* self, const Method& method);

}  // namespace morula
