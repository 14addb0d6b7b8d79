// What each JVM opcode takes from the code and the stack, and which DEX opcode does its work.
#pragma once

#include <cstdint>
#include <string_view>

#include "dexfmt/translator/bytecode.h"

namespace morula::translator {

// What follows the opcode in the code.
enum class Immediates : uint8_t {
  kIllegal,
  kNone,
  kByte,
  kShort,
  kLocal,
  kLocalAndIncrement,
  kWide,
  kBranch,
  kFarBranch,
  kTableSwitch,
  kLookupSwitch,
  kShortConstant,
  kConstant,
  kWideConstant,
  kField,
  kMethod,
  kInterfaceMethod,
  kCallSite,
  kClass,
  kElementClass,
  kElementCode,
  kClassAndDimensions,
};

struct BytecodeInfo {
  Action action = Action::kNop;
  Immediates immediates = Immediates::kIllegal;
  std::string_view inputs;
  ValueKind result;
  Opcode opcode = Opcode::kNop;
  int64_t operand = 0;
  uint16_t slot = 0;
};

const BytecodeInfo& InfoOfBytecode(uint8_t jvm_opcode);

// The opcode `steps` after `first` in one of DEX's runs of related opcodes.
constexpr Opcode Offset(Opcode first, int steps) {
  return static_cast<Opcode>(static_cast<int>(first) + steps);
}
constexpr int Steps(Opcode from, Opcode to) {
  return static_cast<int>(to) - static_cast<int>(from);
}

// The variant of aget, iput, sget and their kin that moves the type of a shorty letter.
Opcode AccessOpcode(Opcode plain, char letter);

}  // namespace morula::translator
