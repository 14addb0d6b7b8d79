// Decodes DEX instructions and the data tables (payloads) that lie among them.
#pragma once

#include <cstdint>
#include <span>

#include "dexfmt/opcodes.h"

namespace morula {

// Any instruction, with its operands sorted by meaning. What its format lacks is zero.
struct Instruction {
  const OpcodeInfo& info() const { return InfoOf(opcode); }

  // The register of the i-th argument word, for both the list and the range forms.
  uint32_t Argument(uint32_t i) const { return is_range ? arguments[0] + i : arguments[i]; }

  Opcode opcode = Opcode::kNop;
  bool is_range = false;
  uint16_t argument_count = 0;  // In words.
  uint16_t arguments[5] = {};   // A range keeps its first register in arguments[0].
  uint16_t proto_index = 0;     // The call's own type, for invoke-polymorphic.
  uint32_t size = 0;            // In code units. A payload decodes as a nop of its whole size.
  uint32_t a = 0;               // Registers, as OpcodeInfo describes them.
  uint32_t b = 0;
  uint32_t c = 0;
  uint32_t index = 0;   // Into the table that OpcodeInfo::index_kind names.
  int32_t offset = 0;   // From this instruction to its target or payload, in code units.
  int64_t literal = 0;  // Sign-extended, and already shifted for the /high16 forms.
};

Instruction DecodeInstruction(const uint16_t* code);

inline Opcode OpcodeAt(const uint16_t* code) { return static_cast<Opcode>(*code & 0xff); }

// The first code unit of each kind of payload.
inline constexpr uint16_t kPackedSwitchSignature = 0x0100;
inline constexpr uint16_t kSparseSwitchSignature = 0x0200;
inline constexpr uint16_t kArrayDataSignature = 0x0300;

inline bool IsPayload(const uint16_t* code) {
  return *code == kPackedSwitchSignature || *code == kSparseSwitchSignature ||
         *code == kArrayDataSignature;
}

// The size in code units of the instruction or payload at `code`.
uint64_t InstructionSize(const uint16_t* code);

// The cases of a packed or a sparse switch. Keys ascend.
class SwitchPayload {
 public:
  explicit SwitchPayload(const uint16_t* payload) : payload_(payload) {}

  bool is_packed() const { return payload_[0] == kPackedSwitchSignature; }
  uint32_t size() const { return payload_[1]; }
  int32_t Key(uint32_t i) const {
    return is_packed() ? static_cast<int32_t>(static_cast<uint32_t>(words()[0]) + i) : words()[i];
  }
  // Relative to the switch instruction, not to the payload.
  int32_t Offset(uint32_t i) const { return words()[(is_packed() ? 1 : size()) + i]; }

  // How far the switch jumps for `value`: to its case, or else over itself.
  int32_t OffsetFor(int32_t value) const {
    constexpr int32_t kFallThrough = SizeOf(Format::k31t);
    if (is_packed()) {
      const uint32_t i = static_cast<uint32_t>(value) - static_cast<uint32_t>(words()[0]);
      return i < size() ? Offset(i) : kFallThrough;
    }
    uint32_t low = 0;
    for (uint32_t high = size(); low < high;) {
      const uint32_t middle = (low + high) / 2;
      if (words()[middle] == value) return Offset(middle);
      if (words()[middle] < value) {
        low = middle + 1;
      } else {
        high = middle;
      }
    }
    return kFallThrough;
  }

 private:
  const int32_t* words() const { return reinterpret_cast<const int32_t*>(payload_ + 2); }

  const uint16_t* payload_;
};

// The elements that fill-array-data copies.
class ArrayDataPayload {
 public:
  explicit ArrayDataPayload(const uint16_t* payload) : payload_(payload) {}

  uint32_t element_size() const { return payload_[1]; }
  uint32_t size() const { return payload_[2] | (uint32_t{payload_[3]} << 16); }
  std::span<const uint8_t> bytes() const {
    return {reinterpret_cast<const uint8_t*>(payload_ + 4), uint64_t{size()} * element_size()};
  }

 private:
  const uint16_t* payload_;
};

}  // namespace morula
