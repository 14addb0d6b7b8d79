// Makes a code unit's tables from the labels and stack maps that LLVM left in the object file.
#pragma once

#include "runtime/compiler/unit.h"
#include "runtime/jit/object_file.h"

namespace morula::compiler {

// It also writes each exit's call into `code`, the object's code section.
CodeTables FinishCode(const Unit& unit, const ObjectContents& contents, std::span<uint8_t> code);

}  // namespace morula::compiler
