// The helpful message of a NullPointerException (JEP 358), worded as HotSpot words it.
#pragma once

#include <string>

#include "runtime/tiering.h"

namespace morula {

// What the instruction could not do, and which expression was null. Empty if it dereferences
// nothing, as when the program itself makes the exception.
std::string DescribeNullPointer(CodePosition position);

}  // namespace morula
