// `morula run`: runs a program in a fresh process, as `java` would.
#include "cli/commands.h"
#include "runtime/jdk/boot.h"
#include "runtime/options/command_line.h"

namespace morula {

int RunCommand(int argc, char** argv) {
  const CommandLine command =
      ParseJavaCommandLine({argv + 1, argv + argc}, OptionVariables::FromEnvironment());
  command.PrintMessages();
  if (command.failed) return kExitBadInput;
  const Result<> booted =
      Boot(command.options, {}, [&](Thread* self) { RunMain(self, command.options); });
  return booted ? kExitSuccess : ReportBadInput(booted.error());
}

}  // namespace morula
