// What the machine, and the control group at the root of its view, allow this process.
#pragma once

#include <cstddef>

namespace morula {

// In bytes; the largest size_t where there is no limit.
size_t ContainerMemoryLimit();

// The processors that this process may run on, or its container's CPU quota if that is fewer.
unsigned AvailableProcessors();

}  // namespace morula
