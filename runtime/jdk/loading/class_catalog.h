// The names of the classes that the application loader could load, for suggestions.
#pragma once

#include <string>
#include <vector>

#include "runtime/threads/thread.h"

namespace morula {

// Those of the class path and of the JDK, dotted and in UTF-8. It loads none of them.
std::vector<std::string> ListLoadableClasses(Thread* self);

}  // namespace morula
