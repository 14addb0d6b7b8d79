// Makes a forked child the process that its caller would have started.
#pragma once

#include <optional>
#include <span>
#include <vector>

#include "zygote/child/heritage.h"
#include "zygote/os/unique_fd.h"
#include "zygote/wire/launch_request.h"

namespace morula {

// Nothing if all is well.
using MaybeRefusal = std::optional<Refusal>;

// Compares what a child cannot change. The credentials of another user's launch are replaced.
MaybeRefusal CompareContext(const Heritage& heritage, const LaunchHeader& launch, bool is_owner);

// Takes the caller's limits, priority and umask. Only the zygote's owner may gain by that.
MaybeRefusal AdoptLimits(const ProcessContext& own, const ProcessContext& caller, bool is_owner);

// Gives the passed descriptors the numbers that they have in the caller, and moves `own` aside.
MaybeRefusal AdoptDescriptors(const Heritage& heritage, std::vector<int> passed,
                              std::span<const int> numbers, std::span<UniqueFd* const> own);

// Takes the caller's ignored and blocked signals.
void AdoptSignals(Thread* self, const ProcessContext& caller);

// Takes the caller's environment, and shows its command line in /proc.
void AdoptEnvironment(const Heritage& heritage, const LaunchRequest& request);

}  // namespace morula
