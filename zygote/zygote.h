// A zygote's life: it claims its socket, boots, preloads, freezes, and then only forks.
#pragma once

#include "dexfmt/result.h"
#include "zygote/config.h"

namespace morula {

// Returns only if the zygote cannot start.
Error RunZygote(const ZygoteConfig& config);

}  // namespace morula
