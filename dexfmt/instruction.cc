#include "dexfmt/instruction.h"

namespace morula {
namespace {

uint32_t Read32(const uint16_t* code) { return code[0] | (uint32_t{code[1]} << 16); }

void DecodeRegisters(const uint16_t* code, Format format, Instruction& out) {
  using enum Format;
  if (out.info().a == Operand::kNone) return;
  const bool nibbles =
      format == k12x || format == k11n || format == k22t || format == k22s || format == k22c;
  out.a = nibbles ? (code[0] >> 8) & 0xf : code[0] >> 8;
  if (nibbles && format != k11n) {
    out.b = code[0] >> 12;
  } else if (format == k22x) {
    out.b = code[1];
  } else if (format == k23x || format == k22b) {
    out.b = code[1] & 0xff;
    out.c = format == k23x ? code[1] >> 8 : 0;
  } else if (format == k32x) {
    out.a = code[1];
    out.b = code[2];
  }
}

void DecodeArguments(const uint16_t* code, Instruction& out) {
  out.index = code[1];
  out.is_range = out.info().IsRange();
  if (out.info().index_kind == IndexKind::kMethodAndProto) out.proto_index = code[3];
  if (out.is_range) {
    out.argument_count = code[0] >> 8;
    out.arguments[0] = code[2];
    return;
  }
  out.argument_count = code[0] >> 12;
  for (unsigned i = 0; i < 4; ++i) out.arguments[i] = (code[2] >> (4 * i)) & 0xf;
  out.arguments[4] = (code[0] >> 8) & 0xf;
}

void DecodeData(const uint16_t* code, Format format, Instruction& out) {
  // clang-format off
  switch (format) {
    using enum Format;
    case k11n: out.literal = static_cast<int16_t>(code[0]) >> 12; break;
    case k22b: out.literal = static_cast<int16_t>(code[1]) >> 8; break;
    case k21s: case k22s: out.literal = static_cast<int16_t>(code[1]); break;
    case k21h:
      out.literal = int64_t{static_cast<int16_t>(code[1])} << (IsWide(out.info().a) ? 48 : 16);
      break;
    case k31i: out.literal = static_cast<int32_t>(Read32(code + 1)); break;
    case k51l:
      out.literal = static_cast<int64_t>(Read32(code + 1) | (uint64_t{Read32(code + 3)} << 32));
      break;
    case k10t: out.offset = static_cast<int16_t>(code[0]) >> 8; break;
    case k20t: case k21t: case k22t: out.offset = static_cast<int16_t>(code[1]); break;
    case k30t: case k31t: out.offset = static_cast<int32_t>(Read32(code + 1)); break;
    case k21c: case k22c: out.index = code[1]; break;
    case k31c: out.index = Read32(code + 1); break;
    case k35c: case k3rc: case k45cc: case k4rcc: DecodeArguments(code, out); break;
    case k10x: case k11x: case k12x: case k22x: case k23x: case k32x: break;
  }
  // clang-format on
}

}  // namespace

uint64_t InstructionSize(const uint16_t* code) {
  switch (*code) {
    case kPackedSwitchSignature:
      return 4 + (2 * uint64_t{code[1]});
    case kSparseSwitchSignature:
      return 2 + (4 * uint64_t{code[1]});
    case kArrayDataSignature:
      return 4 + ((ArrayDataPayload(code).bytes().size() + 1) / 2);
    default:
      return InfoOf(OpcodeAt(code)).size;
  }
}

Instruction DecodeInstruction(const uint16_t* code) {
  Instruction out;
  out.opcode = OpcodeAt(code);
  out.size = static_cast<uint32_t>(InstructionSize(code));
  const Format format = out.info().format;
  DecodeRegisters(code, format, out);
  DecodeData(code, format, out);
  return out;
}

}  // namespace morula
