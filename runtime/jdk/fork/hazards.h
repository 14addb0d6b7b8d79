// Finds out whether initialising a class would tie a zygote's children to the zygote's own
// environment, descriptors, clock or random numbers.
#pragma once

#include <functional>
#include <string>
#include <string_view>

#include "runtime/threads/thread.h"

namespace morula {

// True if it came from a file outside the JDK's image.
bool IsProgramClass(const Class& klass);

// What the class keeps that a child cannot reset; empty if it is not known to keep any such thing.
std::string_view ForkHazardOf(std::string_view descriptor);

// In the description of a deed that initialises such a class.
inline constexpr std::string_view kKeepsHazard = ", which keeps ";

struct HazardRules {
  // The program's own initialisers may run, and may read files, properties, the clock and its zone.
  bool allows_program_code = false;
  // Asked about a library property that programs sometimes set in main. Null refuses them all.
  std::function<bool(std::string_view name)> may_read_ahead;
  // What a class's initialiser has been found to do, or null. It saves running it that far again.
  std::function<const std::string*(const std::string& name)> known_deed;
  // Gets what the code was about to do, as "calls ...". It must not return.
  std::function<void(const std::string& deed)> on_hazard;
};

// From now on all Java code is interpreted and watched. This cannot be undone, so it is for a
// process that was forked to try initialisers out.
void WatchForHazards(Thread* self, HazardRules rules);

}  // namespace morula
