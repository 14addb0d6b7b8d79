// Which monitors a frame holds. Nothing records that, so it is read from the method's code.
#pragma once

#include <cstdint>
#include <vector>

#include "dexfmt/code_item.h"

namespace morula {

// The registers whose objects a method that stands at `pc` has yet to unlock, innermost first.
std::vector<uint32_t> LockedRegisters(const CodeItem& code, uint32_t pc);

}  // namespace morula
