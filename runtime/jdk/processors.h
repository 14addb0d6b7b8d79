#pragma once

namespace morula {

// The processors that this process may run on, or its container's CPU quota if that is fewer.
int AvailableProcessors();

}  // namespace morula
