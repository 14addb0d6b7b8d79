// While the program runs, the client stands in for it towards its parent and its terminal: it
// passes signals on, stops when it should, and ends as the program does.
#pragma once

#include <cstdint>
#include <span>

#include "zygote/protocol.h"

namespace morula {

inline constexpr uint64_t kAllSignals = ~uint64_t{0};

void SetSignalMask(uint64_t blocked);

// Waits on a connection that has carried a launch request; every signal must be blocked. It
// returns only if the program has not run and never will: with the zygote's refusal, or with 0.
Refusal StandInForProgram(int connection, std::span<const int32_t> passed_descriptors,
                          const ProcessContext& context);

}  // namespace morula
