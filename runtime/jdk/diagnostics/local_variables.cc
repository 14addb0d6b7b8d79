#include "runtime/jdk/diagnostics/local_variables.h"

#include <algorithm>

#include "dexfmt/descriptors.h"
#include "dexfmt/dex_file.h"

namespace morula {
namespace {

// Stored with one added, so that zero is none.
StringIndex ReadName(const uint8_t*& cursor) {
  const uint32_t stored = ReadUleb128(cursor);
  return stored == 0 ? StringIndex() : StringIndex(stored - 1);
}

}  // namespace

LocalVariables::LocalVariables(const Method& method)
    : method_(method),
      first_parameter_(method.code()->registers_size - method.code()->ins_size),
      first_local_(first_parameter_) {
  const auto* cursor = method.dex().AtOrNull<uint8_t>(method.code()->debug_info_offset);
  if (cursor == nullptr) return;
  ReadUleb128(cursor);  // The first line.
  ReadParameterNames(cursor);
  ReadMarks(cursor);
  ReadProgram(cursor);
}

void LocalVariables::ReadParameterNames(const uint8_t*& cursor) {
  const std::string_view parameters = method_.shorty().substr(1);
  uint32_t reg = first_parameter_ + (method_.IsStatic() ? 0 : 1);
  for (uint32_t i = 0, count = ReadUleb128(cursor); i < count; ++i) {
    namings_.push_back({0, reg, ReadName(cursor)});
    reg += i < parameters.size() && IsWideShorty(parameters[i]) ? 2 : 1;
  }
}

void LocalVariables::ReadMarks(const uint8_t*& cursor) {
  for (int marks = 0; *cursor == static_cast<uint8_t>(DebugOpcode::kEndLocal); ++marks) {
    first_local_ = ReadUleb128(++cursor);
    parameters_are_moved_ = marks > 0;
  }
}

void LocalVariables::ReadProgram(const uint8_t* cursor) {
  for (uint32_t pc = 0;;) {
    const uint8_t byte = *cursor++;
    switch (const auto opcode = static_cast<DebugOpcode>(byte)) {
      using enum DebugOpcode;
      case kEndSequence:
        return;
      case kAdvancePc:
        pc += ReadUleb128(cursor);
        break;
      case kAdvanceLine:
      case kSetFile:
        ReadUleb128(cursor);
        break;
      case kStartLocal:
      case kStartLocalExtended:
        namings_.push_back({pc, ReadUleb128(cursor), ReadName(cursor)});
        ReadUleb128(cursor);
        if (opcode == kStartLocalExtended) ReadUleb128(cursor);
        break;
      case kEndLocal:
      case kRestartLocal: {
        const uint32_t reg = ReadUleb128(cursor);
        namings_.push_back({pc, reg, opcode == kRestartLocal ? LastName(reg) : StringIndex()});
        break;
      }
      case kSetPrologueEnd:
        break;
      case kSetEpilogueBegin:
        noted_pcs_.push_back(pc);
        break;
      default:
        pc += (byte - static_cast<int>(kFirstSpecial)) / kDebugLineRange;
    }
  }
}

StringIndex LocalVariables::LastName(uint32_t reg) const {
  StringIndex name;
  for (const Naming& naming : namings_) {
    if (naming.reg == reg && naming.name != StringIndex()) name = naming.name;
  }
  return name;
}

std::optional<uint32_t> LocalVariables::SlotOf(uint32_t reg) const {
  if (reg >= first_parameter_) return reg - first_parameter_;
  if (reg < first_local_) return std::nullopt;
  return reg - first_local_ + (parameters_are_moved_ ? 0 : method_.arg_words);
}

uint32_t LocalVariables::ParameterNumberOf(uint32_t slot) const {
  uint32_t begin = method_.IsStatic() ? 0 : 1;
  uint32_t number = 1;
  for (const char letter : method_.shorty().substr(1)) {
    const uint32_t end = begin + (IsWideShorty(letter) ? 2 : 1);
    if (slot >= begin && slot < end) return number;
    begin = end;
    ++number;
  }
  return 0;
}

std::string_view LocalVariables::NameOf(uint32_t reg, uint32_t pc) const {
  StringIndex name;
  for (const Naming& naming : namings_) {
    if (naming.reg == reg && naming.pc <= pc) name = naming.name;
  }
  return name.value < method_.dex().num_strings() ? method_.dex().String(name) : "";
}

uint8_t LocalVariables::NotesAt(uint32_t pc) const {
  return static_cast<uint8_t>(std::ranges::count(noted_pcs_, pc));
}

}  // namespace morula
