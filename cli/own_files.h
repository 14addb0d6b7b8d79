// Where the two executables are. They lie side by side, in a build and in an installation.
#pragma once

#include <unistd.h>

#include <string>
#include <vector>

#include "dexfmt/mapped_file.h"

namespace morula {

inline std::string MorulaPath() { return CanonicalPath("/proc/self/exe"); }

inline std::string LauncherPath() {
  const std::string morula = MorulaPath();
  return morula.substr(0, morula.rfind('/')) + "/morula-launch";
}

// An argv that points into `words`.
inline std::vector<char*> ArgumentVector(std::vector<std::string>& words) {
  std::vector<char*> arguments;
  arguments.reserve(words.size() + 1);
  for (std::string& word : words) arguments.push_back(word.data());
  arguments.push_back(nullptr);
  return arguments;
}

// Replaces this process by morula-launch, and returns only if it cannot.
inline Error ExecLauncher(std::vector<std::string> arguments) {
  arguments.insert(arguments.begin(), LauncherPath());
  execv(arguments.front().c_str(), ArgumentVector(arguments).data());
  return ErrorFromErrno(arguments.front());
}

}  // namespace morula
