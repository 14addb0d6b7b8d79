// Opens what a user gives to a command that inspects code.
#pragma once

#include <string>

#include "classlinker/class_path.h"
#include "dexfmt/result.h"

namespace morula {

// Takes a DEX file, an APK, a jar, a class file or a folder of class files. It reads the input
// itself, and never the cache.
Result<DexContainer> OpenInputClasses(const std::string& path);

}  // namespace morula
