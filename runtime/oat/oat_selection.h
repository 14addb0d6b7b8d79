// Chooses what goes into an OAT file, and loads all that the compiler needs to know about it.
#pragma once

#include <cstddef>
#include <vector>

#include "runtime/oat/oat_compiler.h"
#include "runtime/threads/thread.h"

namespace morula {

struct OatSelection {
  // Loaded and verified.
  std::vector<Class*> classes;
  size_t skipped_classes = 0;
  // By class, with the classes in the order in which they are first used if that is known.
  std::vector<Method*> methods;
};

Result<OatSelection> SelectForOat(Thread* self, const OatRequest& request);

}  // namespace morula
