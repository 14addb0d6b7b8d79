// Picks the zygote for a command line, without a full parse. The choice is only a route: the child
// that takes a launch checks for itself that it can run it.
#pragma once

#include <cstdint>
#include <span>
#include <string_view>

#include "zygote/client/fixed_text.h"
#include "zygote/protocol.h"

namespace morula {

// The path of the `morula` that lies beside the running executable.
void FindMorula(PathText& path);

// MORULA_RUNTIME_DIR, or else $XDG_RUNTIME_DIR/morula, or else /tmp/morula-UID.
void FindRuntimeFolder(char* const* environment, PathText& path);

// Makes the folder if need be. False unless it then is this user's, and closed to all others.
bool EnsurePrivateFolder(const char* path);

struct ProgramKey {
  // Of the options that a child cannot adopt, and of the class path. It names the profile.
  uint64_t hash = 0;
  // False if an argument file can be read only once, so that no zygote may look at it.
  bool repeatable = true;
};

ProgramKey KeyOfProgram(std::span<char* const> java_arguments, char* const* environment,
                        std::string_view directory);

void ChooseSocket(uint64_t program_hash, const ProcessContext& context, char* const* environment,
                  PathText& path);

}  // namespace morula
