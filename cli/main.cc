// The `morula` executable: picks a subcommand and hands it the rest of the command line.
#include <fmt/core.h>

#include <algorithm>
#include <cerrno>
#include <cstdio>
#include <initializer_list>
#include <string>
#include <string_view>
#include <vector>

#include "cli/commands.h"
#include "cli/edit_distance.h"
#include "cli/javac_launcher.h"
#include "dexfmt/progress_bar.h"

namespace morula {
namespace {

constexpr std::initializer_list<Command> kCommands = {
#define MORULA_COMMAND(name, function, summary) {name, function, summary},
#include "cli/commands.inc"
#undef MORULA_COMMAND
};

void PrintUsage(std::FILE* stream) {
  std::vector<Command> commands = kCommands;
  std::ranges::sort(commands, {}, &Command::name);
  std::string text =
      "Morula runs Java programs and DEX files on Android's runtime architecture.\n\n"
      "Usage: morula COMMAND [ARGUMENT...]\n\nCommands:\n";
  for (const Command& command : commands) {
    text += fmt::format("  {:<11}{}\n", command.name, command.summary);
  }
  text +=
      "\nOptions:\n"
      "  -h,--help  Print this help message and exit\n"
      "  --version  Print the version and exit\n"
      "\nExample:\n"
      "  morula compile Hello.java -o hello.dex\n"
      "  morula run -cp hello.dex Hello\n"
      "  morula-launch -cp hello.dex Hello    # The same, forked from a zygote.\n\n"
      "`morula COMMAND --help` describes a command.\n";
  std::fputs(text.c_str(), stream);
}

int ReportUnknownCommand(std::string_view name) {
  const Command* meant = NearestCommand(name, kCommands);
  const std::string advice = meant != nullptr
                                 ? fmt::format("Did you mean `morula {}`?", meant->name)
                                 : "`morula --help` lists the commands.";
  ReportBadInput({fmt::format("unknown command '{}'. {}", name, advice)});
  return kExitBadUsage;
}

int Dispatch(int argc, char** argv) {
  if (argc < 2) {
    PrintUsage(stderr);
    return kExitBadUsage;
  }
  const std::string_view name = argv[1];
  if (name == "help" && argc > 2) {
    std::string help = "--help";
    char* arguments[] = {argv[0], argv[2], help.data(), nullptr};
    return Dispatch(3, arguments);
  }
  if (name == "--help" || name == "-h" || name == "help") {
    PrintUsage(stdout);
    return kExitSuccess;
  }
  if (name == "--version") {
    std::puts("morula " MORULA_VERSION);
    return kExitSuccess;
  }
  const auto* command = std::ranges::find(kCommands, name, &Command::name);
  return command != kCommands.end() ? command->run(argc - 1, argv + 1) : ReportUnknownCommand(name);
}

}  // namespace

int ReportBadInput(const Error& error) {
  std::fflush(stdout);
  std::fprintf(stderr, "morula: %s\n", error.message.c_str());
  return kExitBadInput;
}

}  // namespace morula

int main(int argc, char** argv) {
  morula::ProgressBar::Enable();
  if (program_invocation_short_name == std::string_view("javac")) {
    return morula::LaunchJavac(argc, argv);
  }
  const int status = morula::Dispatch(argc, argv);
  if (std::fflush(stdout) == 0 && std::ferror(stdout) == 0) return status;
  return morula::ReportBadInput({"cannot write to standard output"});
}
