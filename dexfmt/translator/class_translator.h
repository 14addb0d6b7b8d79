// Translates one class file into the definition that the DEX writer takes.
#pragma once

#include <string_view>

#include "dexfmt/classfile/class_bytes.h"
#include "dexfmt/translator/method_translator.h"
#include "dexfmt/writer/class_definition.h"

namespace morula::translator {

// The result refers to `bytes`. Messages call the class `name` until its own name has been read.
ClassResult<writer::ClassDefinition> TranslateDefinition(classfile::Bytes bytes,
                                                         std::string_view name,
                                                         MethodTranslator& methods);

}  // namespace morula::translator
