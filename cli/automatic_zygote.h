// Has the zygote that morula-launch would find for a command line ready before the launch.
#pragma once

#include <string>

#include "zygote/control.h"

namespace morula {

// Starts it unless a launch has already, and waits for it. One that cannot start says why.
inline Result<ZygoteStatus> AwaitAutomaticZygote(const std::string& socket,
                                                 const Words& java_arguments) {
  Words options{"--automatic", "--socket", socket, "--"};
  options.insert(options.end(), java_arguments.begin(), java_arguments.end());
  if (!IsSocketClaimed(socket)) StartZygote(options);
  return AwaitZygote(socket);
}

}  // namespace morula
