// The forms in which a profile or a layout is shown. docs/profiling.md describes them.
#pragma once

#include <functional>
#include <string>

#include "dexfmt/result.h"
#include "runtime/profile/class_layout.h"
#include "runtime/profile/profile.h"

namespace morula {

// One screen, for a terminal.
std::string SummarizeProfile(const Profile& profile);
std::string CompareProfiles(const Profile& before, const Profile& after);
// The classes that a zygote can preload for this run, those that it did and that were used
// included.
std::string ProfileToPreloadList(const Profile& profile);

std::string ProfileToJson(const Profile& profile);
// For the page: [class index or name, phase, thread, depth, start, duration] for each span.
std::string SpansToJson(const Profile& profile);
// Reads as much as CompareProfiles needs.
Result<Profile> ReadProfile(const std::string& path);
// Chrome's trace-event format.
std::string ProfileToTrace(const Profile& profile);
// `layout_of` takes an index into `profile.classes`, and gives text without a NUL.
std::string ProfileToHtml(const Profile& profile,
                          const std::function<std::string(size_t)>& layout_of);

std::string LayoutToJson(const ClassLayout& layout);

}  // namespace morula
