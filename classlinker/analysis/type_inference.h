// Infers the type of every register at the start of every block, by applying the typing rules
// until nothing changes. Code that has no such types is ill-typed. Unreachable code is not read.
//
// The verifier asks whether there are types, and the compiler what they are.
#pragma once

#include <cstdint>
#include <tl/expected.hpp>
#include <vector>

#include "classlinker/analysis/control_flow.h"
#include "classlinker/analysis/type_rules.h"
#include "dexfmt/check/instruction_check.h"

namespace morula {

// Of registers times blocks in one method.
inline constexpr uint64_t kMaxFrameCells = uint64_t{1} << 26;

// The frames at the starts of a method's blocks.
class BlockTypes {
 public:
  BlockTypes() = default;
  BlockTypes(std::vector<uint32_t> rows, std::vector<RegisterType> frames, size_t frame_size)
      : rows_(std::move(rows)), frames_(std::move(frames)), frame_size_(frame_size) {}

  // `reg` may also be the number of registers plus a FrameExtra. kUndefined in unreachable code.
  RegisterType AtStartOf(BlockIndex block, uint32_t reg) const {
    if (block >= rows_.size() || rows_[block] == kNoBlock) return RegisterType::kUndefined;
    return frames_[rows_[block] * frame_size_ + reg];
  }

 private:
  // By block; kNoBlock if it has none.
  std::vector<uint32_t> rows_;
  std::vector<RegisterType> frames_;
  size_t frame_size_ = 0;
};

// The types, or else the first fault. The code has passed CheckInstructions. The members of a union
// among the types are known only until the lattice's next inference.
tl::expected<BlockTypes, CodeFault> InferTypes(const TypingContext& context,
                                               const ControlFlowGraph& graph);

}  // namespace morula
