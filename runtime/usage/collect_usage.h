// Reads a usage profile out of a running virtual machine. Nothing is recorded for it while the
// program runs: the class tables and the interpreter's countdowns already say it all.
#pragma once

#include "runtime/threads/thread.h"
#include "runtime/usage/usage_profile.h"

namespace morula {

// For a zygote: makes every method count as not yet run.
void RestartCountdowns(Thread* self);

// The classes that came from files, and those of their methods that were interpreted. It runs no
// Java code. What ran as compiled code from the start was in an earlier profile.
UsageProfile CollectUsage(Thread* self);

// True if the JDK's launcher has reported that it cannot run the main class.
bool HasLauncherFailed(Thread* self);

}  // namespace morula
