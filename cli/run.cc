// `morula run`: runs a program in a fresh process, as `java` would.
#include <cstdio>

#include "cli/commands.h"
#include "runtime/jdk/boot.h"
#include "runtime/options/command_line.h"

namespace morula {
namespace {

constexpr const char* kRunHelp = R"(Runs a program in a fresh process, as `java` would.
Usage: morula run [OPTIONS] JAVA_ARGS

Positionals:
  JAVA_ARGS                   What follows `java` on a command line; -help lists its options

Options:
  --help                      Print this help message and exit
  -cp PATH                    Folders, jars, APKs and DEX files, with colons between them
  -jar FILE                   Run the main class that this jar names
  -Xint                       Use only the interpreter
  -Xjitthreshold:N            Compile a method after N calls; with 0, before its first
  -Xoat:off|jdk|all           Which OAT files to use
  -verbose:class              Log each class that is loaded
  -verbose:jit                Log each compilation
  -verbose:gc                 Log each collection

Example:
  morula run -cp hello.dex Hello
  morula run -Xmx256m -jar app.jar input.txt
)";

}  // namespace

int RunCommand(int argc, char** argv) {
  if (argc == 2 && argv[1] == std::string_view("--help")) {
    std::fputs(kRunHelp, stdout);
    return kExitSuccess;
  }
  const CommandLine command =
      ParseJavaCommandLine({argv + 1, argv + argc}, OptionVariables::FromEnvironment());
  command.PrintMessages();
  if (command.failed) return kExitBadInput;
  const Result<> booted = Boot(command.options, {.opens_jars_lazily = true},
                               [&](Thread* self) { RunMain(self, command.options); });
  return booted ? kExitSuccess : ReportBadInput(booted.error());
}

}  // namespace morula
