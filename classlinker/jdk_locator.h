// Finds the installed JDK 17 whose class library programs run on.
#pragma once

#include <string>

#include "dexfmt/result.h"

namespace morula {

inline constexpr int kJavaFeatureVersion = 17;

struct JdkInstall {
  std::string home;     // Absolute, without symbolic links.
  std::string version;  // "17.0.9"
};

struct JdkSearch {
  static JdkSearch FromEnvironment();

  std::string java_home;
  std::string path;  // Folders that may hold `java`, with colons between them.
  std::string install_folder = "/usr/lib/jvm";
};

// Tries JAVA_HOME, then each `java` on PATH, then the install folder, and passes over JDKs of other
// versions. A JAVA_HOME that holds no JDK at all is an error.
Result<JdkInstall> LocateJdk(const JdkSearch& search = JdkSearch::FromEnvironment());

}  // namespace morula
