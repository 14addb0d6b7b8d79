// Turns the event log into the classes, spans and failed lookups of a profile.
#pragma once

#include <span>
#include <vector>

#include "runtime/profile/event_log.h"
#include "runtime/profile/profile.h"

namespace morula {

// "bootstrap", "app", or "a.MyLoader @1b2c3d".
std::string LoaderName(LinkerHost& host, const ClassLoader& loader);

// The log is closed, and `profile.wall_time` ends the phases that were still running. The result
// has the class of each of `profile.classes`.
std::vector<Class*> CollectClasses(LinkerHost& host, const EventLog& log,
                                   std::span<Class* const> preloaded, Profile& profile);

}  // namespace morula
