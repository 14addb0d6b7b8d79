// The JVM's rules for names and descriptors (JVMS 4.2 and 4.3).
#pragma once

#include <string_view>

namespace morula::classfile {

bool IsModifiedUtf8(std::string_view text);

// "java/lang/String" or "[I", as a CONSTANT_Class has it.
bool IsClassName(std::string_view name);
bool IsFieldName(std::string_view name);
bool IsMethodName(std::string_view name);
bool IsFieldDescriptor(std::string_view descriptor);

// The length of the field descriptor at the start of `text`, or 0 if there is none.
size_t FieldDescriptorLength(std::string_view text);

}  // namespace morula::classfile
