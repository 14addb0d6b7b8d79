// Ends a launch before its process ends: tearing an address space down takes longer than many
// programs do.
#pragma once

#include <chrono>

#include "zygote/child/heritage.h"

namespace morula {

// A run this long reports what it used even if it was not picked to.
inline constexpr std::chrono::milliseconds kLongRun{200};

// From now on the kernel kills this process when the other end of `connection` closes.
void DieWithClient(int connection);

// At exit, sends the status on `connection`, and then, if the run is a sample, what it used.
void ReportAtExit(const Heritage& heritage, int connection, bool is_sample);

}  // namespace morula
