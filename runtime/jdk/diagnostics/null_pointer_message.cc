// HotSpot simulates the operand stack to find the instruction that pushed the null. Here a register
// is either one of the JVM's local variables, which ends the search, or a place on that stack,
// whose one reaching definition is that instruction.
#include "runtime/jdk/diagnostics/null_pointer_message.h"

#include <fmt/core.h>

#include <algorithm>
#include <optional>
#include <utility>
#include <vector>

#include "classlinker/analysis/control_flow.h"
#include "dexfmt/descriptors.h"
#include "dexfmt/dex_file.h"
#include "dexfmt/instruction.h"
#include "dexfmt/instruction_notes.h"
#include "runtime/jdk/diagnostics/local_variables.h"

namespace morula {
namespace {

// How many steps of an access path HotSpot shows.
constexpr int kMaxDetail = 5;
// Ends the search in code that no compiler would write.
constexpr int kMaxSteps = 256;

bool IsBetween(Opcode opcode, Opcode first, Opcode last) {
  return opcode >= first && opcode <= last;
}

bool ReadsRegister(const Instruction& instruction, uint32_t reg) {
  const OpcodeInfo& info = instruction.info();
  for (uint32_t i = 0; i < instruction.argument_count; ++i) {
    if (instruction.Argument(i) == reg) return true;
  }
  return (info.ReadsA() && instruction.a == reg) ||
         (info.b != Operand::kNone && instruction.b == reg) ||
         (info.c != Operand::kNone && instruction.c == reg);
}

// Of the array instruction that is `offset` after aget or aput.
std::string_view ElementKind(int offset, uint8_t notes) {
  constexpr std::string_view kKinds[] = {"int",          "long", "object", "byte/boolean",
                                         "byte/boolean", "char", "short"};
  if (notes & kNoteFloatingArray) return offset == 0 ? "float" : "double";
  return kKinds[offset];
}

class NullAnalysis {
 public:
  explicit NullAnalysis(const Method& method);

  std::string Message(uint32_t pc);

 private:
  Instruction At(uint32_t pc) const { return DecodeInstruction(code_.insns() + pc); }
  std::optional<uint32_t> LastWrite(BlockIndex block, uint32_t end, uint32_t reg) const;
  std::optional<uint32_t> Definition(uint32_t pc, uint32_t reg) const;
  bool WasAssigned(uint32_t pc, uint32_t reg) const;
  bool IsValueOfAssignment(uint32_t definition, uint32_t pc, uint32_t reg) const;
  bool HasReceiver(const Instruction& instruction) const;
  uint32_t Previous(uint32_t pc) const;
  std::string TypeName(TypeIndex type) const;
  std::string MethodName(const Instruction& call) const;
  std::string VariableName(uint32_t pc, uint32_t reg) const;
  std::string Describe(uint32_t pc, uint32_t reg, int detail);
  std::string DescribeResult(uint32_t pc, int detail);

  const Method& method_;
  const DexFile& dex_;
  const CodeItem& code_;
  const LocalVariables variables_;
  const ControlFlowGraph graph_;
  std::vector<std::vector<BlockIndex>> predecessors_;
  int steps_ = 0;
  bool is_return_value_ = false;
};

NullAnalysis::NullAnalysis(const Method& method)
    : method_(method),
      dex_(method.dex()),
      code_(*method.code()),
      variables_(method),
      graph_(code_),
      predecessors_(graph_.blocks().size()) {
  for (BlockIndex i = 0; i < predecessors_.size(); ++i) {
    for (const BlockIndex successor : graph_[i].successors) predecessors_[successor].push_back(i);
    if (graph_[i].dispatch != kNoBlock) predecessors_[graph_[i].dispatch].push_back(i);
  }
}

std::optional<uint32_t> NullAnalysis::LastWrite(BlockIndex block, uint32_t end,
                                                uint32_t reg) const {
  std::optional<uint32_t> found;
  for (uint32_t pc = graph_[block].begin; pc < end;) {
    const Instruction instruction = At(pc);
    if (instruction.info().WritesA() && instruction.a == reg) found = pc;
    pc += instruction.size;
  }
  return found;
}

// The instruction whose result the register holds at `pc`, if it is the same on every path.
std::optional<uint32_t> NullAnalysis::Definition(uint32_t pc, uint32_t reg) const {
  std::optional<uint32_t> found = LastWrite(graph_.BlockAt(pc), pc, reg);
  if (found) return found;
  std::vector<bool> seen(predecessors_.size());
  std::vector<BlockIndex> pending = predecessors_[graph_.BlockAt(pc)];
  while (!pending.empty()) {
    const BlockIndex block = pending.back();
    pending.pop_back();
    if (seen[block]) continue;
    seen[block] = true;
    const std::optional<uint32_t> write = LastWrite(block, graph_[block].end, reg);
    if (write && found) return std::nullopt;
    if (write) {
      found = write;
    } else {
      pending.insert(pending.end(), predecessors_[block].begin(), predecessors_[block].end());
    }
  }
  return found;
}

// HotSpot passes over the code once, and at a join knows only the stores of the last way in.
bool NullAnalysis::WasAssigned(uint32_t pc, uint32_t reg) const {
  for (BlockIndex block = graph_.BlockAt(pc);;) {
    if (const auto write = LastWrite(block, std::min(pc, graph_[block].end), reg)) {
      const Instruction store = At(*write);
      const bool is_increment =
          (store.opcode == Opcode::kAddIntLit8 || store.opcode == Opcode::kAddIntLit16) &&
          store.b == reg;
      if (!is_increment) return true;
      pc = *write;
      continue;
    }
    const std::vector<BlockIndex>& ways_in = predecessors_[block];
    const auto later = std::ranges::lower_bound(ways_in, block);
    if (later == ways_in.begin()) return false;
    block = *std::prev(later);
  }
}

bool NullAnalysis::IsValueOfAssignment(uint32_t definition, uint32_t pc, uint32_t reg) const {
  if (!(variables_.NotesAt(definition) & kNoteStaysOnStack)) return false;
  uint32_t next = definition + At(definition).size;
  while (next < pc && (!ReadsRegister(At(next), reg) || At(next).opcode == Opcode::kCheckCast)) {
    next += At(next).size;
  }
  return next == pc;
}

// A constructor's receiver is never null: such a call is making the exception itself.
bool NullAnalysis::HasReceiver(const Instruction& instruction) const {
  const Opcode opcode = instruction.opcode;
  return instruction.info().IsInvoke() && opcode != Opcode::kInvokeStatic &&
         opcode != Opcode::kInvokeStaticRange && opcode < Opcode::kInvokeCustom &&
         dex_.MethodName(MethodIndex(instruction.index)) != "<init>";
}

uint32_t NullAnalysis::Previous(uint32_t pc) const {
  uint32_t previous = 0;
  for (uint32_t next = 0; next < pc; next += At(next).size) previous = next;
  return previous;
}

std::string NullAnalysis::TypeName(TypeIndex type) const {
  const std::string name = DescriptorToDotted(dex_.Descriptor(type));
  return name == "java.lang.Object" || name == "java.lang.String" ? name.substr(name.rfind('.') + 1)
                                                                  : name;
}

std::string NullAnalysis::MethodName(const Instruction& call) const {
  const MethodId& id = dex_.GetMethodId(MethodIndex(call.index));
  const ProtoIndex proto =
      call.opcode >= Opcode::kInvokePolymorphic ? ProtoIndex(call.proto_index) : id.proto.get();
  std::string parameters;
  for (const TypeIndex type : dex_.Parameters(proto)) {
    std::string name = PrettyDescriptor(dex_.Descriptor(type));
    // By prefix, as HotSpot does: it shortens StringBuilder too.
    if (name.starts_with("java.lang.Object") || name.starts_with("java.lang.String")) {
      name.erase(0, std::size("java.lang"));
    }
    parameters += (parameters.empty() ? "" : ", ") + name;
  }
  return fmt::format("{}.{}({})", TypeName(id.owner), dex_.String(id.name), parameters);
}

// Empty for a register that holds no variable.
std::string NullAnalysis::VariableName(uint32_t pc, uint32_t reg) const {
  const std::string_view name = variables_.NameOf(reg, pc);
  if (!name.empty()) return std::string(name);
  const std::optional<uint32_t> slot = variables_.SlotOf(reg);
  if (!slot) return "";
  if (*slot == 0 && !method_.IsStatic() && !WasAssigned(pc, reg)) return "this";
  const uint32_t parameter = variables_.ParameterNumberOf(*slot);
  return parameter != 0 && !WasAssigned(pc, reg) ? fmt::format("<parameter{}>", parameter)
                                                 : fmt::format("<local{}>", *slot);
}

// The expression whose value the instruction at `pc` reads from the register; empty if unknown.
std::string NullAnalysis::Describe(uint32_t pc, uint32_t reg, int detail) {
  if (detail == 0 || ++steps_ > kMaxSteps) return "";
  const std::optional<uint32_t> definition = Definition(pc, reg);
  if (!definition || !IsValueOfAssignment(*definition, pc, reg)) {
    if (std::string name = VariableName(pc, reg); !name.empty()) return name;
  }
  return definition ? DescribeResult(*definition, detail) : "";
}

std::string NullAnalysis::DescribeResult(uint32_t pc, int detail) {
  using enum Opcode;
  const Instruction source = At(pc);
  const Opcode opcode = source.opcode;
  if (IsBetween(opcode, kMove, kMoveObject16)) return Describe(pc, source.b, detail);
  if (IsBetween(opcode, kConst4, kConstHigh16)) {
    return std::in_range<int16_t>(source.literal) ? fmt::format("{}", source.literal) : "";
  }
  if (IsBetween(opcode, kMoveResult, kMoveResultObject)) {
    const Instruction call = At(Previous(pc));
    if (!call.info().IsInvoke() || call.opcode >= kInvokeCustom) return "";
    is_return_value_ = detail == kMaxDetail;
    return MethodName(call);
  }
  if (opcode == kAget || opcode == kAgetObject) {
    std::string array = Describe(pc, source.b, detail - 1);
    const std::string index = Describe(pc, source.c, detail);
    is_return_value_ = false;
    return fmt::format("{}[{}]",
                       array.empty()  ? "<array>"
                       : array == "0" ? "null"
                                      : array,
                       index.empty() ? "..." : index);
  }
  if (source.info().index_kind != IndexKind::kField) return "";
  const FieldId& field = dex_.GetFieldId(FieldIndex(source.index));
  std::string owner = opcode >= kSget ? TypeName(field.owner) : Describe(pc, source.b, detail - 1);
  if (owner == "0") owner = "null";
  return fmt::format("{}{}{}", owner, owner.empty() ? "" : ".", dex_.String(field.name));
}

std::string NullAnalysis::Message(uint32_t pc) {
  using enum Opcode;
  const Instruction instruction = At(pc);
  const Opcode opcode = instruction.opcode;
  const auto after = [opcode](Opcode first) {
    return static_cast<int>(opcode) - static_cast<int>(first);
  };
  std::string action;
  uint32_t reg = instruction.b;
  if (IsBetween(opcode, kAget, kAgetShort)) {
    action = fmt::format("load from {} array", ElementKind(after(kAget), variables_.NotesAt(pc)));
  } else if (IsBetween(opcode, kAput, kAputShort)) {
    action = fmt::format("store to {} array", ElementKind(after(kAput), variables_.NotesAt(pc)));
  } else if (IsBetween(opcode, kIget, kIputShort)) {
    action = fmt::format("{} field \"{}\"", opcode < kIput ? "read" : "assign",
                         dex_.FieldName(FieldIndex(instruction.index)));
  } else if (opcode == kArrayLength) {
    action = "read the array length";
  } else if (opcode == kThrow || opcode == kMonitorEnter || opcode == kMonitorExit) {
    action = opcode == kThrow          ? "throw exception"
             : opcode == kMonitorEnter ? "enter synchronized block"
                                       : "exit synchronized block";
    reg = instruction.a;
  } else if (HasReceiver(instruction)) {
    action = fmt::format("invoke \"{}\"", MethodName(instruction));
    reg = instruction.Argument(0);
  } else {
    return "";
  }
  const std::string cause = Describe(pc, reg, kMaxDetail);
  if (cause.empty()) return "Cannot " + action;
  return fmt::format("Cannot {} because {}\"{}\" is null", action,
                     is_return_value_ ? "the return value of " : "", cause == "0" ? "null" : cause);
}

}  // namespace

std::string DescribeNullPointer(CodePosition position) {
  if (position.method->code() == nullptr || (position.method->access_flags & kAccReplaced))
    return "";
  return NullAnalysis(*position.method).Message(position.dex_pc);
}

}  // namespace morula
