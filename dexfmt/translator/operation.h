// DEX instructions over virtual registers, of any number, before they are fitted to their formats.
//
// Virtual registers start with the JVM's local variables, slot for slot. One for the lock of a
// synchronized method follows, and then the operand stack, word for word.
#pragma once

#include <array>
#include <cstdint>
#include <span>

#include "dexfmt/opcodes.h"
#include "dexfmt/translator/value_kind.h"

namespace morula::translator {

// In the order of move, move-wide and move-object.
enum class Width : uint8_t { kNarrow, kWide, kReference };

inline Width WidthOf(ValueKind kind) {
  return kind.IsWide() ? Width::kWide : kind.IsReference() ? Width::kReference : Width::kNarrow;
}

inline Width WidthOfLetter(char letter) { return WidthOf(ValueKind::OfDescriptor({&letter, 1})); }

struct Register {
  int words() const { return width == Width::kWide ? 2 : 1; }
  int end() const { return number + words(); }
  bool Overlaps(Register other) const { return number < other.end() && other.number < end(); }
  bool operator==(const Register&) const = default;

  uint16_t number = 0;
  Width width = Width::kNarrow;
};

// `move` stands for every move, and `const` for every numeric constant. Calls have the opcode of
// their short form.
struct Operation {
  void Add(Register reg) { registers[register_count++] = reg; }
  std::span<Register> Registers() { return {registers.data(), register_count}; }
  std::span<const Register> Registers() const { return {registers.data(), register_count}; }

  Opcode opcode = Opcode::kNop;
  bool has_result = false;  // In the first register.
  uint8_t register_count = 0;
  // If not 0, a call's arguments are so many words from the first register.
  uint8_t range_words = 0;
  uint16_t handlers = 0;  // These four as in writer::Instruction.
  uint16_t line = 0;
  uint8_t notes = 0;
  int64_t operand = 0;
  std::array<Register, 5> registers;
};

}  // namespace morula::translator
