// The `java` options that print something about the platform: -version, -help, --list-modules.
#pragma once

#include "classlinker/may_throw.h"

namespace morula {

class Thread;
struct JavaOptions;

// Prints what `options.queries` asks for, in the order of the JDK's launcher.
MayThrow<> AnswerQueries(Thread* self, const JavaOptions& options);

}  // namespace morula
