// Resolves what the code of preloaded classes refers to, so that children need not.
#pragma once

#include "runtime/threads/thread.h"
#include "runtime/usage/usage_profile.h"

namespace morula {

// Links lambdas and concatenations, interns strings and decodes instructions, in the methods that
// are likely to run. It runs no initialiser.
void Prelink(Thread* self, const UsageProfile& profile, bool is_program_unknown);

}  // namespace morula
