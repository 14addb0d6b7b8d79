#include "runtime/options/java_options.h"

namespace morula {

std::string JavaOptions::JavaCommand() const {
  std::string command = target;
  if (launch == Launch::kSourceFile) {
    command.insert(0, "jdk.compiler/com.sun.tools.javac.launcher.Main ");
  }
  for (const std::string& argument : program_arguments) command.append(" ").append(argument);
  return command;
}

const std::string* JavaOptions::FindProperty(std::string_view name) const {
  const std::string* found = nullptr;
  for (const auto& [key, value] : properties) {
    if (key == name) found = &value;
  }
  return found;
}

}  // namespace morula
