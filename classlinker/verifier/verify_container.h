// Finds all that would go wrong in loading, verifying and linking the classes of one file.
#pragma once

#include <cstddef>
#include <set>
#include <string>
#include <vector>

#include "classlinker/class_path.h"
#include "classlinker/offline_linker.h"

namespace morula {

// Its texts are modified UTF-8.
struct VerifyReport {
  size_t class_count = 0;
  // Each as "java.lang.VerifyError: message".
  std::vector<std::string> faults;
  // The classes, fields and methods that the code names, and that are nowhere.
  std::set<std::string> unresolved;
};

// `classes` is on the class path of `offline`.
VerifyReport VerifyContainer(OfflineLinker& offline, const DexContainer& classes);

}  // namespace morula
