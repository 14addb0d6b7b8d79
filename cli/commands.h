// The subcommands of `morula`. Each lies in a file of its own and has a line in commands.inc.
#pragma once

#include <string_view>

#include "dexfmt/result.h"

namespace morula {

inline constexpr int kExitSuccess = 0;
inline constexpr int kExitBadInput = 1;
inline constexpr int kExitBadUsage = 2;

struct Command {
  std::string_view name;
  // argv[0] is the name. The result is the exit status.
  int (*run)(int argc, char** argv);
  std::string_view summary;
};

#define MORULA_COMMAND(name, function, summary) int function(int argc, char** argv);
#include "cli/commands.inc"
#undef MORULA_COMMAND

// Prints "morula: MESSAGE" to standard error, and returns kExitBadInput.
int ReportBadInput(const Error& error);

}  // namespace morula
