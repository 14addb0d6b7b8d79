// Encodes a method's lines and local variables as a program for DEX's debug state machine.
#include <algorithm>

#include "dexfmt/writer/code_writer.h"

namespace morula::writer {
namespace {

void WriteOpcode(DebugOpcode opcode, Section& out) { out.U8(static_cast<uint8_t>(opcode)); }

struct VariableEvent {
  uint32_t instruction;
  bool starts;
  const LocalVariable* variable;

  auto operator<=>(const VariableEvent&) const = default;
};

std::vector<VariableEvent> SortedEvents(const MethodCode& code) {
  std::vector<VariableEvent> events;
  for (const LocalVariable& variable : code.variables) {
    events.push_back({variable.first_instruction, true, &variable});
    events.push_back({variable.end_instruction, false, &variable});
  }
  std::ranges::sort(events);
  return events;
}

class DebugProgram {
 public:
  DebugProgram(Section& out, int line) : out_(out), line_(line) {}

  void Position(uint32_t address, int line) {
    int line_step = line - line_;
    if (line_step < kDebugLineBase || line_step >= kDebugLineBase + kDebugLineRange) {
      WriteOpcode(DebugOpcode::kAdvanceLine, out_);
      out_.Sleb128(line_step);
      line_step = 0;
    }
    uint32_t special = static_cast<int>(DebugOpcode::kFirstSpecial) + line_step - kDebugLineBase;
    if (special + (address - address_) * kDebugLineRange > UINT8_MAX) AdvanceTo(address);
    out_.U8(special + (address - address_) * kDebugLineRange);
    address_ = address;
    line_ = line;
  }

  void Variable(uint32_t address, const VariableEvent& event, const IndexMap& indices) {
    AdvanceTo(address);
    WriteOpcode(event.starts ? DebugOpcode::kStartLocal : DebugOpcode::kEndLocal, out_);
    out_.Uleb128(event.variable->reg);
    if (!event.starts) return;
    out_.Uleb128(indices[event.variable->name] + 1);
    out_.Uleb128(indices[event.variable->type] + 1);
  }

  void Notes(uint32_t address, uint8_t notes) {
    AdvanceTo(address);
    for (; notes > 0; --notes) WriteOpcode(DebugOpcode::kSetEpilogueBegin, out_);
  }

 private:
  void AdvanceTo(uint32_t address) {
    if (address == address_) return;
    WriteOpcode(DebugOpcode::kAdvancePc, out_);
    out_.Uleb128(address - address_);
    address_ = address;
  }

  Section& out_;
  uint32_t address_ = 0;
  int line_;
};

}  // namespace

std::optional<Section::Item> WriteDebugInfo(const MethodCode& code, size_t parameter_count,
                                            std::span<const uint32_t> addresses,
                                            const IndexMap& indices, Section& out) {
  auto first = std::ranges::find_if(code.instructions, &Instruction::line);
  int first_line = first == code.instructions.end() ? 0 : first->line;
  if (first_line == 0 && !code.first_local_register) return std::nullopt;

  Section::Item item = out.StartItem();
  out.Uleb128(first_line);
  out.Uleb128(parameter_count);
  for (size_t i = 0; i < parameter_count; ++i) {
    auto name = code.parameter_names.empty() ? std::nullopt : code.parameter_names[i];
    out.Uleb128(name ? indices[*name] + 1 : 0);
  }
  for (int marks = code.first_local_register ? 1 + code.moves_parameters : 0; marks > 0; --marks) {
    WriteOpcode(DebugOpcode::kEndLocal, out);
    out.Uleb128(*code.first_local_register);
  }

  DebugProgram program(out, first_line);
  std::vector<VariableEvent> events = SortedEvents(code);
  auto event = events.begin();
  uint16_t line = 0;
  for (uint32_t i = 0; i < code.instructions.size(); ++i) {
    for (; event != events.end() && event->instruction == i; ++event) {
      program.Variable(addresses[i], *event, indices);
    }
    if (code.instructions[i].line != line && code.instructions[i].line != 0) {
      line = code.instructions[i].line;
      program.Position(addresses[i], line);
    }
    if (const uint8_t notes = code.instructions[i].notes) program.Notes(addresses[i], notes);
  }
  WriteOpcode(DebugOpcode::kEndSequence, out);
  return item;
}

}  // namespace morula::writer
