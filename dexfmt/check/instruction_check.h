// The checks of a method's instructions that need no types: opcodes, sizes, register numbers,
// indices, payloads, and the targets of branches and handlers. Code that passes can be decoded and
// split into blocks safely.
#pragma once

#include <cstdint>
#include <optional>
#include <string>

#include "dexfmt/dex_file.h"

namespace morula {

// Of one method: some thirty times what the largest method of a class file needs.
inline constexpr uint32_t kMaxCodeUnits = 1 << 22;

struct CodeFault {
  uint32_t pc = 0;
  std::string message;
};

// The first fault, if there is any.
std::optional<CodeFault> CheckInstructions(const DexFile& dex, const CodeItem& code);

}  // namespace morula
