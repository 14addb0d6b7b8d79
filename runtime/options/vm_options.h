// The options that `java`'s launcher hands on to the virtual machine: -D, -X, -ea and the rest.
#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <string_view>

#include "runtime/options/command_line.h"

namespace morula {

// Applies one option, in which a value follows '='. Fails the command line if it is bad.
void ApplyVmOption(const std::string& option, CommandLine& command);

// Checks the options against each other.
void FinishVmOptions(CommandLine& command);

// Fails the command line as HotSpot does when it cannot start.
void RefuseToCreateVm(CommandLine& command, std::string_view message);

// True if the last word on one of HotSpot's switches is -XX:-NAME.
bool IsTurnedOff(const JavaOptions& options, std::string_view name);

// "64m", "2G", "4096".
std::optional<size_t> ParseMemorySize(std::string_view text);

}  // namespace morula
