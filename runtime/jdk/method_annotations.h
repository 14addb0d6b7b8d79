// The JDK's internal annotations that change how the runtime treats a method. They count only in
// classes of the boot and platform loaders. Recent answers are cached.
#pragma once

#include "classlinker/method.h"

namespace morula {

bool IsCallerSensitive(const Method& method);
// True if stack traces leave it out: it is @Hidden, or its class has kTraitHiddenFrames.
bool IsHiddenFrame(const Method& method);
// True for code that java.lang.invoke generated from a LambdaForm.
bool IsCompiledLambdaForm(const Method& method);

}  // namespace morula
