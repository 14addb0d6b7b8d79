// The JDK's internal annotations that change how the runtime treats a method. They count only in
// classes of the boot and platform loaders. Each call reads the DEX, so keep the answer if it is
// hot.
#pragma once

#include "classlinker/method.h"

namespace morula {

bool IsCallerSensitive(const Method& method);
// True if stack traces leave it out: it is @Hidden, or its class has kTraitHiddenFrames.
bool IsHiddenFrame(const Method& method);

}  // namespace morula
