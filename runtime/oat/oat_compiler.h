// Compiles a class path or a module of the JDK into the cache.
#pragma once

#include <cstddef>
#include <functional>
#include <string>

#include "dexfmt/oat/oat_format.h"
#include "dexfmt/result.h"
#include "runtime/options/java_options.h"

namespace morula {

class UsageProfile;

struct OatRequest {
  // Its class path and module options are those that the program will run with.
  JavaOptions options;
  // If not empty, this module of the JDK is compiled, and not the class path.
  std::string module;
  oat::Filter filter = oat::Filter::kSpeed;
  // What kSpeedProfile compiles. For a class path, that includes the JDK's methods for which their
  // module's file has no code. For a module, it includes those that every boot runs.
  const UsageProfile* profile = nullptr;
  // 0 takes every processor.
  unsigned jobs = 0;
  // Counts methods. It is called on any thread, but on one at a time.
  std::function<void(size_t done, size_t total)> progress;
};

struct OatReport {
  std::string path;
  size_t classes = 0;
  // Those that do not load or verify, as when a superclass is missing.
  size_t skipped_classes = 0;
  size_t methods = 0;
  size_t bytes = 0;
};

// It boots a virtual machine, so the process must have none, and can have no other afterwards. It
// runs no code of the program's.
Result<OatReport> CompileOat(const OatRequest& request);

}  // namespace morula
