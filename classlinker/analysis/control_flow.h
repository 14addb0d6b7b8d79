// The basic blocks of a code item.
//
// Exceptions flow through dispatch blocks, which hold no instructions: there is one for each list
// of handlers, and its successors are those handlers. An instruction that can throw does not end
// its block, but the edge of a try range does.
#pragma once

#include <cstdint>
#include <span>
#include <unordered_map>
#include <vector>

#include "dexfmt/code_item.h"

namespace morula {

using BlockIndex = uint32_t;
inline constexpr BlockIndex kNoBlock = UINT32_MAX;

struct CodeBlock {
  bool IsDispatch() const { return begin == end; }

  // For a dispatch block, both are the start of a try range that has its handlers.
  uint32_t begin = 0;
  uint32_t end = 0;
  // Where its exceptions go, if it is in a try range and can throw.
  BlockIndex dispatch = kNoBlock;
  // Without `dispatch`, and without repeats.
  std::vector<BlockIndex> successors;
};

class ControlFlowGraph {
 public:
  // The code has passed the DEX file's structural checks, and must outlive the graph.
  explicit ControlFlowGraph(const CodeItem& code);

  const CodeItem& code() const { return code_; }
  // Those with instructions in the order of the code, then the dispatch blocks.
  std::span<const CodeBlock> blocks() const { return blocks_; }
  const CodeBlock& operator[](BlockIndex index) const { return blocks_[index]; }
  // The block that holds the instruction.
  BlockIndex BlockAt(uint32_t dex_pc) const { return block_at_[dex_pc]; }

 private:
  void SplitBlocks();
  void Connect(BlockIndex index);
  BlockIndex DispatchFor(const TryItem& range);

  const CodeItem& code_;
  std::vector<CodeBlock> blocks_;
  std::vector<BlockIndex> block_at_;
  // By the offset of their handlers.
  std::unordered_map<uint32_t, BlockIndex> dispatch_blocks_;
};

}  // namespace morula
