// Describes the calling process. A client and a zygote do so alike, so that they can be compared.
#pragma once

#include <cstdint>

#include "zygote/protocol.h"

namespace morula {

// Gives the size of the descriptor table, or 0 if /proc does not answer.
uint32_t ReadProcessContext(char* const* environment, ProcessContext& context);

}  // namespace morula
