// A method's JVM instructions, decoded to one form with their constant-pool references resolved.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "dexfmt/classfile/class_file.h"
#include "dexfmt/translator/symbol_pool.h"
#include "dexfmt/translator/value_kind.h"
#include "dexfmt/writer/class_definition.h"

namespace morula::translator {

enum class Action : uint8_t {
  kNop,
  kConstant,   // Pushes `operand`.
  kLoad,       // Pushes local `slot`.
  kStore,      // Pops into local `slot`.
  kIncrement,  // Adds `operand` to local `slot`.
  kPop,        // Drops `operand` words.
  kDuplicate,  // Copies the top `operand` words to below the next `slot` words.
  kSwap,
  kCompute,     // `opcode` with the result, if any, and then the inputs in order.
  kArithmetic,  // The same, for int operations that have forms with a literal.
  kPut,         // `opcode` with the last input, and then the others in order.
  kInvoke,
  kCheckCast,
  kMultiNewArray,  // `slot` dimensions, whose types are `operand`, `operand` + 1, and so on.
  // The rest end a block. The `operand` of a branch is the index of the target.
  kIf,
  kSwitch,  // `operand` is the default, and `slot` an index into MethodBytecode::switches.
  kJsr,
  kGoto,
  kRet,
  kReturn,
  kThrow,
};

struct Bytecode {
  bool EndsBlock() const { return action >= Action::kIf; }
  bool HasTarget() const { return action >= Action::kIf && action <= Action::kGoto; }
  bool MayThrow() const { return InfoOf(opcode).CanThrow(); }

  Action action = Action::kNop;
  Opcode opcode = Opcode::kNop;
  bool has_receiver = false;  // A reference lies below `inputs`.
  uint16_t pc = 0;
  uint16_t line = 0;
  uint16_t slot = 0;
  ValueKind result;         // Unusable if there is none.
  std::string_view inputs;  // Shorty letters.
  int64_t operand = 0;

  // Set by the frame analysis.
  bool must_narrow = false;  // The last input may not fit its type.
  bool on_bytes = false;     // Of baload and bastore.
  bool on_booleans = false;
};

// The method whose code is being translated.
struct MethodInfo {
  const classfile::Member& member;
  writer::ProtoRef proto;
  std::string_view shorty;
  bool is_static;
  bool is_synchronized;
  uint16_t parameter_words;  // With the receiver.
};

// Thrown, and turned into a VerifyError by whoever knows the method's name.
struct CodeFault {
  uint16_t pc;
  std::string message;
};

struct MethodBytecode {
  static constexpr uint32_t kNoInstruction = UINT32_MAX;

  // Throws CodeFault or ClassError.
  void Decode(const MethodInfo& method, const classfile::Code& code, SymbolPool& pool);

  std::vector<Bytecode> instructions;
  std::vector<uint32_t> index_at_pc;                      // The end of the code has an index too.
  std::vector<std::vector<writer::SwitchCase>> switches;  // Targets are instruction indices.
  uint16_t local_count = 0;                               // Of those in use.
  bool writes_slot_zero = false;
};

}  // namespace morula::translator
