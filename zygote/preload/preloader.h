// Does ahead of the fork what every launch would otherwise do: loads, verifies and initialises
// classes, links call sites, and decodes methods.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "dexfmt/result.h"
#include "runtime/threads/thread.h"
#include "runtime/usage/usage_profile.h"

namespace morula {

struct ListedClass {
  // "file:line", for messages.
  std::string place;
  std::string name;
};

// Android's format: a name for Class.forName on each line, with blank lines and '#' comments.
Result<std::vector<ListedClass>> ReadPreloadList(const std::string& path);

struct PreloadPlan {
  // With no classes in it, a default profile takes its place.
  UsageProfile profile;
  std::vector<ListedClass> listed;
  bool whole_class_path = false;
  bool preinit = false;
  // Changes with everything outside this plan that an initialiser may depend on.
  uint64_t surroundings = 0;
};

// Gives the system properties that were read on the strength of the profile, and that a program
// therefore must not set. It fails if a listed class keeps what a child cannot reset.
Result<UsageProfile::Names> Preload(Thread* self, const PreloadPlan& plan);

// Closes the heap, the arenas and the tables, so that a child writes only to pages of its own.
void Freeze(Thread* self);

}  // namespace morula
