// Finds the system properties that a program has set or cleared.
#pragma once

#include <string>
#include <vector>

#include "runtime/threads/thread.h"

namespace morula {

// It reads the heap, and runs no Java code, so it works while other threads are stopped.
std::vector<std::string> ChangedProperties(Thread* self);

}  // namespace morula
