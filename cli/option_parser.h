// Parses a subcommand's options. It hides CLI11, which is slow to compile, in one source file.
#pragma once

#include <memory>
#include <optional>
#include <string>
#include <vector>

namespace CLI {  // NOLINT(readability-identifier-naming)
class App;
}

namespace morula {

enum class Presence : bool { kOptional, kRequired };

// `names` is "-o,--output" for an option and "FILE" for a positional argument. An option named
// "--class-path" may also be spelled -cp and -classpath, as for `java`.
class OptionParser {
 public:
  // `command` is "morula dump"; `example` is one or more command lines for --help.
  OptionParser(const std::string& command, const std::string& description,
               const std::string& example);
  ~OptionParser();
  OptionParser(const OptionParser&) = delete;
  OptionParser& operator=(const OptionParser&) = delete;

  void AddFlag(const std::string& names, bool& value, const std::string& help);
  void Add(const std::string& names, std::string& value, const std::string& help,
           Presence presence = Presence::kOptional);
  // As an option, it takes one value each time it is given.
  void Add(const std::string& names, std::vector<std::string>& values, const std::string& help,
           Presence presence = Presence::kOptional);
  void Add(const std::string& names, unsigned& value, const std::string& help);
  void AddChoice(const std::string& names, std::string& value,
                 const std::vector<std::string>& choices, const std::string& help,
                 Presence presence = Presence::kOptional);

  // Nothing if the command should go on. Otherwise it has printed the help or a usage error, and
  // gives the exit status.
  std::optional<int> Parse(int argc, char** argv);
  // The same for a command whose own options end where the arguments of `java` begin.
  std::optional<int> ParseBeforeJavaArguments(int argc, char** argv,
                                              std::vector<std::string>& java_arguments);
  // Prints `message` with a pointer to --help, and returns kExitBadUsage.
  int ReportBadUsage(const std::string& message) const;

 private:
  std::unique_ptr<CLI::App> app_;
};

}  // namespace morula
