// System.arraycopy.
#pragma once

#include <cstdint>

#include "classlinker/may_throw.h"
#include "runtime/threads/thread.h"

namespace morula {

// Copies if the arguments are right and no element needs a type check. Otherwise it does nothing
// and gives false. It reaches no safepoint.
bool TryArrayCopy(Object* source, int32_t source_start, Object* target, int32_t target_start,
                  int32_t length);

uint64_t ArrayCopyEntry(Thread* self, Method* method, const uint32_t* args);

}  // namespace morula
