// Turns DEX instructions into cells, resolving what they name.
#pragma once

#include <cstdint>

#include "classlinker/may_throw.h"
#include "runtime/interpreter/method_body.h"

namespace morula::interpreter {

// Fills the cells of the instruction at `dex_pc`, which the thread is about to run. After a throw
// they stay empty, so the next attempt fails in the same way.
MayThrow<> DecodeAt(Thread* self, Frame& frame);

}  // namespace morula::interpreter
