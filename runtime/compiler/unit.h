// An LLVM module on its way to an object file, with what its tables will be made from.
#pragma once

#include <cstdint>
#include <vector>

#include "runtime/jit/compiler.h"

namespace llvm {
class Module;
}

namespace morula::compiler {

struct Unit {
  // An InlinePosition whose method has no number yet. Only those that survive optimisation get one.
  struct Position {
    Method* method;
    uint32_t dex_pc;
    InlinePosition::Role role;
    uint32_t caller;
  };

  // The stack map with an exit's index says where its values are, but for those that name objects.
  struct Exit {
    uint32_t position;
    std::vector<ExitValue> values;
  };

  uint32_t AddPosition(const Position& position) {
    positions.push_back(position);
    return static_cast<uint32_t>(positions.size() - 1);
  }

  llvm::Module& module;
  SlotAssigner& slots;
  std::vector<Position> positions;
  std::vector<Exit> exits;
};

// The size of `call *address`, for which an exit leaves room.
inline constexpr uint32_t kExitCallBytes = 7;

}  // namespace morula::compiler
