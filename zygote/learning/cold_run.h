// A launch that runs in a process of its own, because no zygote could take it.
#pragma once

#include "dexfmt/result.h"
#include "zygote/os/processes.h"

namespace morula {

// What becomes of the run's usage.
enum class Learning : uint8_t {
  kOff,
  // It is added to the profile after the exit.
  kInBackground,
  // It is added before the exit, and the run uses no compiled code from the cache, which hides use.
  kThorough,
};

// `words` are specialisation options, and then the arguments of `java`. It returns only if the
// program cannot start; the message is empty if it has been printed.
Error RunCold(const Words& words, Learning learning);

}  // namespace morula
