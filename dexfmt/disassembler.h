// Writes the contents of a DEX file as text, in a notation close to smali's.
#pragma once

#include <string>
#include <string_view>

#include "dexfmt/dex_file.h"

namespace morula {

// UTF-8, with control characters, backslashes and lone surrogates escaped as in Java.
std::string PrintableText(std::string_view mutf8);

// "Ljava/lang/String;->length()I" and "Ljava/lang/System;->out:Ljava/io/PrintStream;".
std::string DescribeMethod(const DexFile& dex, MethodIndex method);
std::string DescribeField(const DexFile& dex, FieldIndex field);

// "add-int v0, v1, v2". The code has passed CheckInstructions.
std::string DisassembleInstruction(const DexFile& dex, const CodeItem& code, uint32_t pc);

// Lines for the class, its annotations, its fields and its methods with their code.
std::string DisassembleClass(const DexFile& dex, const ClassDef& def);

}  // namespace morula
