// Parses what follows `java` on a command line, with `java`'s own messages and statuses.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "runtime/options/java_options.h"

namespace morula {

// The environment variables that a command line depends on. Null is unset.
struct OptionVariables {
  const char* class_path = nullptr;
  const char* jdk_java_options = nullptr;
  const char* java_tool_options = nullptr;
  // _JAVA_OPTIONS, which overrides the command line.
  const char* overriding_options = nullptr;

  static OptionVariables FromEnvironment();
};

struct CommandLine {
  JavaOptions options;
  // Notes, warnings and errors, to be printed before anything else.
  std::string standard_output;
  std::string standard_error;
  // True if the launch ends once they are printed, with status 1.
  bool failed = false;
  // The @argfiles that were read.
  std::vector<std::string> files_read;

  void PrintMessages() const;
};

CommandLine ParseJavaCommandLine(std::vector<std::string> arguments,
                                 const OptionVariables& variables);
// For JNI_CreateJavaVM, which takes only the virtual machine's own options: -D, -X, -ea and so on.
CommandLine ParseVmOptions(const std::vector<std::string>& options,
                           const OptionVariables& variables);

}  // namespace morula
