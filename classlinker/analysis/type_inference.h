// Infers the type of every register at the start of every block, by applying the typing rules
// until nothing changes. Code that has no such types is ill-typed. Unreachable code is not read.
#pragma once

#include <cstdint>
#include <optional>

#include "classlinker/analysis/control_flow.h"
#include "classlinker/analysis/type_rules.h"
#include "dexfmt/check/instruction_check.h"

namespace morula {

// Of registers times blocks in one method.
inline constexpr uint64_t kMaxFrameCells = uint64_t{1} << 26;

// The first fault, if there is any. The code has passed CheckInstructions.
std::optional<CodeFault> InferTypes(const TypingContext& context, const ControlFlowGraph& graph);

}  // namespace morula
