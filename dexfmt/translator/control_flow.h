// The basic blocks of a method, with a copy of each subroutine for each jsr that calls it.
//
// DEX has no jsr, and one shared copy would merge the types of its callers' locals. So the graph's
// nodes are pairs of a block and a context. Context 0 is the method itself, and each other one is a
// jsr in some context. A block that several contexts of a chain can reach without a jsr or a ret
// belongs to the outermost: a branch or an exception that leaves a subroutine ends its context.
#pragma once

#include <cstdint>
#include <map>
#include <span>
#include <vector>

#include "dexfmt/translator/bytecode.h"

namespace morula::translator {

using NodeId = uint32_t;
using ContextId = uint16_t;

class ControlFlow {
 public:
  // Instruction indices.
  struct Range {
    uint32_t first;
    uint32_t end;
  };

  void Build(const MethodBytecode& bytecode, const classfile::Code& code, SymbolPool& pool);

  // It grows with each new context.
  size_t node_count() const { return contexts_.size() * block_count(); }
  ContextId ContextOf(NodeId node) const { return node / block_count(); }
  Range InstructionsOf(NodeId node) const { return BlockRange(node % block_count()); }
  // The node that starts at `instruction`, when control comes from `context`.
  NodeId NodeAt(uint32_t instruction, ContextId context) const;

  // Instructions with the same handlers share a group. Targets are instruction indices.
  uint32_t HandlerGroupOf(uint32_t instruction) const { return group_of_[instruction]; }
  std::span<const writer::Handler> HandlersOf(uint32_t group) const { return groups_[group]; }

  // The context that the jsr at `instruction` enters.
  ContextId Call(uint32_t instruction, ContextId caller);
  NodeId ReturnFrom(ContextId callee) const;

 private:
  struct Context {
    ContextId parent;
    uint32_t call;  // The jsr.
    uint32_t entry;
  };

  size_t block_count() const { return block_starts_.size() - 1; }
  Range BlockRange(uint32_t block) const {
    return {block_starts_[block], block_starts_[block + 1]};
  }
  [[noreturn]] void Fault(uint32_t instruction, const char* message) const;
  void GroupHandlers(const classfile::Code& code, SymbolPool& pool);
  void FindBlocks();
  void FindReach(uint32_t entry);

  const MethodBytecode* bytecode_ = nullptr;
  std::vector<uint32_t> block_starts_;  // The last is the end of the code.
  std::vector<uint32_t> block_of_;
  std::vector<uint32_t> group_of_;
  std::vector<std::vector<writer::Handler>> groups_;
  std::vector<Context> contexts_;
  std::map<std::pair<ContextId, uint32_t>, ContextId> calls_;
  std::map<uint32_t, std::vector<bool>> reach_;  // The blocks of each subroutine, by its entry.
};

}  // namespace morula::translator
