// Carries out -Xprofile: records a run, and writes the reports when the process exits.
#pragma once

#include "runtime/threads/thread.h"

namespace morula {

// Does nothing unless the runtime's options ask for a profile. It is called before the first class
// is loaded or, in a zygote's child, before the program's first; what is loaded by then counts as
// preloaded.
void StartProfiler(Thread* self);

}  // namespace morula
