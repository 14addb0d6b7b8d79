// Starts, finds, questions and stops zygotes from outside.
#pragma once

#include <string>
#include <vector>

#include "dexfmt/result.h"
#include "zygote/os/processes.h"
#include "zygote/wire/status.h"

namespace morula {

// Made if need be. It fails unless the folder is this user's alone.
Result<std::string> RuntimeFolder();
// Where morula-launch, run from this process, would look for the zygote of this command line.
Result<std::string> AutomaticSocket(const Words& java_arguments);

// Runs `morula zygote serve` with these options in the background. False if it ended before it was
// ready, having said why.
bool StartZygote(const Words& serve_options);
// True while a zygote is starting or serving there.
bool IsSocketClaimed(const std::string& socket);
// Waits for a zygote that is starting.
Result<ZygoteStatus> AwaitZygote(const std::string& socket);

Result<ZygoteStatus> QueryZygote(const std::string& socket);
// Returns when the zygote has ended.
Result<> StopZygote(const std::string& socket);

struct FoundZygote {
  std::string socket;
  ZygoteStatus status;
};
// This user's zygotes. It removes what dead ones have left in the runtime folder.
std::vector<FoundZygote> ListZygotes();
// Stops them all, and those that are still starting.
Result<> StopAllZygotes();

// Stops the automatic zygotes that have been idle longest, until one more fits under
// MORULA_MAX_ZYGOTES.
void MakeRoomForZygote();

// The value of a variable that holds a count, or else `otherwise`.
unsigned CountFromEnvironment(const char* name, unsigned otherwise);

}  // namespace morula
