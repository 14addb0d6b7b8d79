// What is worked out about a method before any of it is translated: which parts are left to the
// interpreter, and in what order the rest is visited.
#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "classlinker/analysis/liveness.h"
#include "runtime/jit/compiler.h"

namespace morula {
struct MethodBody;
}

namespace morula::compiler {

struct MethodPlan {
  MethodPlan(Method& method, const CompileTask& task);

  bool IsCold(BlockIndex block) const {
    return !graph[block].IsDispatch() && cold[graph[block].begin];
  }

  ControlFlowGraph graph;
  Liveness liveness;
  // Null unless its cells say what is typical.
  const MethodBody* profile = nullptr;
  // By dex_pc: compiled code exits when it gets there. A snapshot, since the profile may grow.
  std::vector<bool> cold;
  // Of the code that is not cold, in code units.
  uint32_t warm_size = 0;
  bool has_loop = false;
  bool can_throw = false;
  bool can_return = false;
};

// The warm blocks in reverse postorder. They begin with an empty block that is not in the graph.
class BlockOrder {
 public:
  BlockOrder(const MethodPlan& plan, std::optional<uint32_t> osr_pc);

  BlockIndex entry() const { return entry_; }
  // Where the entry leads.
  BlockIndex first() const { return first_; }
  // The block of the graph whose start is also this one's.
  BlockIndex InGraph(BlockIndex block) const { return block == entry_ ? first_ : block; }
  const std::vector<BlockIndex>& blocks() const { return blocks_; }
  // An outer loop comes back to a replaced inner loop through the entry, so that they stay two.
  BlockIndex Redirect(BlockIndex from, BlockIndex to) const;

  bool IsLoopHeader(BlockIndex block) const { return !written_[block].empty(); }
  bool IsWrittenInLoop(BlockIndex header, uint32_t reg) const { return written_[header][reg]; }
  uint32_t LoopDepth(BlockIndex block) const { return depth_[block]; }
  // Some loop has two ways in. Every header then counts all the method's writes as its own.
  bool is_irreducible() const { return is_irreducible_; }

 private:
  std::vector<BlockIndex> SuccessorsOf(BlockIndex block) const;
  void Sort();
  void FindLoop(BlockIndex header, std::vector<BlockIndex> pending);
  void AddWrites(BlockIndex block, std::vector<bool>& written) const;

  const MethodPlan& plan_;
  BlockIndex entry_;
  BlockIndex first_;
  bool is_osr_;
  bool is_irreducible_ = false;
  std::vector<BlockIndex> blocks_;
  std::vector<std::vector<BlockIndex>> predecessors_;
  std::vector<std::vector<bool>> written_;
  std::vector<uint32_t> depth_;
};

}  // namespace morula::compiler
