// The subcommands of `morula`. Each lies in a file of its own and has a line in commands.inc.
#pragma once

#include "dexfmt/result.h"

namespace morula {

inline constexpr int kExitSuccess = 0;
inline constexpr int kExitBadInput = 1;
inline constexpr int kExitBadUsage = 2;

// argv[0] is the subcommand's name. The result is the exit status.
#define MORULA_COMMAND(name, function, summary) int function(int argc, char** argv);
#include "cli/commands.inc"
#undef MORULA_COMMAND

// Prints "morula: MESSAGE" to standard error, and returns kExitBadInput.
int ReportBadInput(const Error& error);

}  // namespace morula
