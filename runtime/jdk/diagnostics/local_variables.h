// What a method's debug information says about its registers. dexfmt/extension_annotations.h gives
// the conventions by which translated code keeps the JVM's local variables.
#pragma once

#include <cstdint>
#include <optional>
#include <string_view>
#include <vector>

#include "classlinker/method.h"

namespace morula {

class LocalVariables {
 public:
  // The method has code.
  explicit LocalVariables(const Method& method);

  // The JVM's slot. Nothing for a register that holds part of the operand stack.
  std::optional<uint32_t> SlotOf(uint32_t reg) const;
  // Which parameter a slot holds on entry, from 1. 0 for the receiver and for other variables.
  uint32_t ParameterNumberOf(uint32_t slot) const;
  // Empty if the register has no name at `pc`.
  std::string_view NameOf(uint32_t reg, uint32_t pc) const;
  // The bits of dexfmt/instruction_notes.h.
  uint8_t NotesAt(uint32_t pc) const;

 private:
  // From `pc` on, the register has this name, or none.
  struct Naming {
    uint32_t pc;
    uint32_t reg;
    StringIndex name;
  };

  void ReadParameterNames(const uint8_t*& cursor);
  void ReadMarks(const uint8_t*& cursor);
  void ReadProgram(const uint8_t* cursor);
  StringIndex LastName(uint32_t reg) const;

  const Method& method_;
  uint32_t first_parameter_;
  uint32_t first_local_;
  bool parameters_are_moved_ = false;
  std::vector<Naming> namings_;
  std::vector<uint32_t> noted_pcs_;
};

}  // namespace morula
