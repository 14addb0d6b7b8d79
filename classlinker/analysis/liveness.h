// Which registers will be read again, and which of those as a pair.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "classlinker/analysis/control_flow.h"

namespace morula {

class DexFile;
struct Instruction;

// The types of the arguments, without a receiver, and of the result of any invoke instruction.
ProtoIndex ProtoOfCall(const DexFile& dex, const Instruction& call);

// Bits that describe the later reads of one register. Zero means that it is dead.
using RegisterUse = uint8_t;
inline constexpr RegisterUse kUseLive = 1;
// As the low half of a pair. The high half is merely live.
inline constexpr RegisterUse kUseWide = 2;

class Liveness {
 public:
  // The analysis takes memory for each register in each block, so it has a limit.
  static bool IsAffordable(const CodeItem& code) {
    return uint64_t{code.registers_size} * code.insns_size <= uint64_t{1} << 27;
  }

  // The graph and its code's DEX must outlive this.
  Liveness(const DexFile& dex, const ControlFlowGraph& graph);

  // Each of these has an entry for every register.
  std::span<const RegisterUse> AtStartOf(BlockIndex block) const {
    return {uses_.data() + size_t{block} * register_count_, register_count_};
  }
  // Just before the instruction runs, with what its handlers read if it can throw.
  std::vector<RegisterUse> Before(uint32_t dex_pc) const;

 private:
  // The uses before the instruction at `dex_pc` of the block.
  void Compute(const CodeBlock& block, uint32_t dex_pc, std::span<RegisterUse> uses) const;
  void AddUsesOf(BlockIndex block, std::span<RegisterUse> uses) const;
  void StepBack(const Instruction& instruction, std::span<RegisterUse> uses) const;
  void ReadArguments(const Instruction& instruction, std::span<RegisterUse> uses) const;

  const DexFile& dex_;
  const ControlFlowGraph& graph_;
  size_t register_count_;
  std::vector<RegisterUse> uses_;
};

}  // namespace morula
