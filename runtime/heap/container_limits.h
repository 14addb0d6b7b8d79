// What the control group at the root of this process's view allows. Each gives the largest size_t
// where there is no limit.
#pragma once

#include <cstddef>

namespace morula {

size_t ContainerMemoryLimit();
// The CPU quota, rounded up to whole processors.
size_t ContainerProcessorLimit();

}  // namespace morula
