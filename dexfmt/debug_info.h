// Reads a method's debug information.
#pragma once

#include <cstdint>

#include "dexfmt/dex_file.h"

namespace morula {

// Null if there is none. Some tools say so with an offset beyond the file, which Android allows.
inline const uint8_t* DebugInfoOf(const DexFile& dex, const CodeItem& code) {
  if (code.debug_info_offset >= dex.bytes().size()) return nullptr;
  return dex.AtOrNull<uint8_t>(code.debug_info_offset);
}

struct SourcePosition {
  uint32_t pc;
  int32_t line;
};

// Calls `visit(SourcePosition)` for each entry of the line table, until it returns false.
template <typename Visit>
void ForEachSourcePosition(const DexFile& dex, const CodeItem& code, Visit visit) {
  const uint8_t* cursor = DebugInfoOf(dex, code);
  if (cursor == nullptr) return;
  const auto skip = [&cursor](uint32_t numbers) {
    for (uint32_t i = 0; i < numbers; ++i) ReadUleb128(cursor);
  };
  uint32_t line = ReadUleb128(cursor);
  skip(ReadUleb128(cursor));  // The parameters' names.
  for (uint32_t pc = 0;;) {
    const uint8_t opcode = *cursor++;
    // clang-format off
    switch (static_cast<DebugOpcode>(opcode)) {
      using enum DebugOpcode;
      case kEndSequence: return;
      case kAdvancePc: pc += ReadUleb128(cursor); break;
      case kAdvanceLine: line += static_cast<uint32_t>(ReadSleb128(cursor)); break;
      case kStartLocal: skip(3); break;
      case kStartLocalExtended: skip(4); break;
      case kEndLocal: case kRestartLocal: case kSetFile: skip(1); break;
      case kSetPrologueEnd: case kSetEpilogueBegin: break;
      default:
        const int step = opcode - static_cast<int>(kFirstSpecial);
        pc += step / kDebugLineRange;
        line += kDebugLineBase + (step % kDebugLineRange);
        if (!visit(SourcePosition{pc, static_cast<int32_t>(line)})) return;
    }
    // clang-format on
  }
}

}  // namespace morula
