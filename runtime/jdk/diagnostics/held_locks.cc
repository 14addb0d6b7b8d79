// Searches forwards for each monitor-exit that has no monitor-enter on the way to it. A register
// that is not written on that way holds its object already, and the verifier vouches for its type.
#include "runtime/jdk/diagnostics/held_locks.h"

#include <algorithm>

#include "classlinker/analysis/control_flow.h"
#include "dexfmt/instruction.h"

namespace morula {
namespace {

struct Path {
  void Pass(const Instruction& instruction, std::vector<uint32_t>& locked) {
    const uint32_t reg = instruction.a;
    if (instruction.opcode == Opcode::kMonitorEnter) {
      ++entered;
    } else if (instruction.opcode == Opcode::kMonitorExit) {
      if (entered > 0) {
        --entered;
      } else if (!written[reg] && std::ranges::find(locked, reg) == locked.end()) {
        locked.push_back(reg);
      }
    } else if (instruction.info().WritesA()) {
      written[reg] = true;
      if (IsWide(instruction.info().a)) written[reg + 1] = true;
    }
  }

  BlockIndex block;
  uint32_t pc;
  uint32_t entered;
  std::vector<bool> written;
};

}  // namespace

std::vector<uint32_t> LockedRegisters(const CodeItem& code, uint32_t pc) {
  std::vector<uint32_t> locked;
  // A lock is always released by a handler too.
  if (code.FindTry(pc) == nullptr) return locked;
  const ControlFlowGraph graph(code);
  std::vector<bool> seen(graph.blocks().size());
  std::vector<Path> paths{{graph.BlockAt(pc), pc, 0, std::vector<bool>(code.registers_size)}};
  const auto branch = [&](const Path& path, BlockIndex to) {
    if (to == kNoBlock || seen[to]) return;
    seen[to] = true;
    paths.push_back({to, graph[to].begin, path.entered, path.written});
  };
  while (!paths.empty()) {
    Path path = std::move(paths.back());
    paths.pop_back();
    const CodeBlock& block = graph[path.block];
    while (path.pc < block.end) {
      const Instruction instruction = DecodeInstruction(code.insns() + path.pc);
      if (instruction.info().CanThrow()) branch(path, block.dispatch);
      path.Pass(instruction, locked);
      path.pc += instruction.size;
    }
    for (const BlockIndex successor : block.successors) branch(path, successor);
  }
  return locked;
}

}  // namespace morula
