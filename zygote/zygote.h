// A zygote's life: it claims its socket, boots, preloads, freezes, and then only forks.
#pragma once

#include "dexfmt/result.h"
#include "runtime/options/java_options.h"
#include "zygote/config.h"

namespace morula {

// Fails if no zygote can boot with them.
Result<JavaOptions> ParseZygoteOptions(const std::vector<std::string>& java_arguments);

// Returns only if the zygote cannot start.
Error RunZygote(const ZygoteConfig& config);

}  // namespace morula
