// One class as the DEX writer takes it: instructions with labels, and references into its Symbols.
#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <vector>

#include "dexfmt/annotations.h"
#include "dexfmt/opcodes.h"
#include "dexfmt/writer/symbols.h"

namespace morula::writer {

// An index into MethodCode::labels.
using Label = uint32_t;

// The registers already fit the opcode's format. The writer only widens const-string and branches.
struct Instruction {
  Opcode opcode = Opcode::kNop;
  uint8_t register_count = 0;
  uint16_t handlers = 0;  // 1 + an index into MethodCode::handler_lists, or 0 for none.
  uint16_t line = 0;      // 0 for none.
  uint8_t notes = 0;      // See instruction_notes.h.
  std::array<uint16_t, 5> registers{};  // vA, vB, vC or the arguments; a range has only its first.
  // A literal, a reference, a Label or an index into MethodCode::switches. invoke-polymorphic has
  // its method in the low half and its prototype in the high half.
  int64_t operand = 0;
};

// The keys ascend, and in a packed switch they are consecutive.
struct SwitchCase {
  int32_t key;
  Label target;
};

struct Handler {
  std::optional<TypeRef> type;  // Only the last of a list may catch everything.
  Label target;

  bool operator==(const Handler&) const = default;
};

struct LocalVariable {
  uint16_t reg;
  StringRef name;
  TypeRef type;
  uint32_t first_instruction;
  uint32_t end_instruction;
};

struct MethodCode {
  uint16_t registers = 0;
  uint16_t ins = 0;
  std::vector<Instruction> instructions;
  std::vector<uint32_t> labels;  // Indices into `instructions`.
  std::vector<std::vector<SwitchCase>> switches;
  std::vector<std::vector<Handler>> handler_lists;
  std::vector<std::optional<StringRef>> parameter_names;  // Empty, or one a parameter.
  std::vector<LocalVariable> variables;
  std::optional<uint16_t> first_local_register;  // For these two, see extension_annotations.h.
  bool moves_parameters = false;
};

struct Annotation {
  AnnotationVisibility visibility;
  Value value;
};

// No two have the same type.
using AnnotationSet = std::vector<Annotation>;

struct FieldDefinition {
  FieldRef field;
  uint32_t access_flags = 0;
  std::optional<Value> initial_value;
  AnnotationSet annotations;
};

struct MethodDefinition {
  MethodRef method;
  uint32_t access_flags = 0;
  std::optional<MethodCode> code;
  AnnotationSet annotations;
  std::vector<AnnotationSet> parameter_annotations;
};

// Members may come in any order.
struct ClassDefinition {
  std::string_view descriptor() const { return symbols.Text(type); }

  Symbols symbols;
  TypeRef type{};
  uint32_t access_flags = 0;
  std::optional<TypeRef> superclass;
  TypeListRef interfaces{};
  std::optional<StringRef> source_file;
  AnnotationSet annotations;
  std::vector<FieldDefinition> fields;
  std::vector<MethodDefinition> methods;
};

}  // namespace morula::writer
