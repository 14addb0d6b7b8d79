// The thread dump that SIGQUIT prints, in the layout of HotSpot's.
#pragma once

#include <string>

#include "runtime/threads/thread.h"

namespace morula {

// Runs no Java code and allocates no object, so it works when the heap is full.
std::string DescribeThreads(Thread* self);

}  // namespace morula
