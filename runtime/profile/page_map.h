// Sorts resident pages into the runtime's regions, and says what lies on those that a child
// dirtied.
#pragma once

#include <span>

#include "runtime/profile/profile.h"
#include "runtime/profile/resident_pages.h"
#include "runtime/threads/thread.h"

namespace morula {

// `classes` belong to `profile.classes`; `log` is the profiler's own memory.
void CollectPages(Thread* self, std::span<const ResidentMapping> mappings,
                  std::span<Class* const> classes, AddressRange log, Profile& profile);

}  // namespace morula
