// Gives a forked child's virtual machine the options and class path of its launch.
#pragma once

#include "runtime/options/java_options.h"
#include "zygote/child/adopt_process.h"

namespace morula {

// What a zygote boots with, given a command line: only what a child could not adopt later.
JavaOptions BootOptions(JavaOptions options, bool preinit);

// A whole command line for a request that, as Android's do, relies on the zygote's own options.
Words WithZygoteOptions(const Heritage& heritage, const Words& java_arguments);

// "TZ=..." as this process has it, or empty.
std::string TimeZoneSetting();

struct AdoptedOptions {
  MaybeRefusal refusal;
  // The zygote's class path has changed under it, even if this launch can run.
  bool is_outdated = false;
};

// `state.options` must last as long as the process.
AdoptedOptions AdoptOptions(const Heritage& heritage, const LaunchState& state);

}  // namespace morula
