// The launcher's half of the command line: argument files, what to run, and what to print.
#include "runtime/options/command_line.h"

#include <unistd.h>

#include <algorithm>
#include <cstdio>
#include <cstdlib>
#include <iterator>
#include <string_view>

#include "runtime/options/argument_text.h"
#include "runtime/options/text_file.h"
#include "runtime/options/vm_options.h"

namespace morula {
namespace {

using Launch = JavaOptions::Launch;
using Stream = LauncherQueries::Stream;

struct ValuedOption {
  std::string_view name;
  std::string_view alias;
  std::string_view needs;
};

constexpr std::string_view kModules = "modules to be specified";
constexpr ValuedOption kValuedOptions[] = {
    {"--class-path", "-cp", "class path specification"},
    {"--class-path", "-classpath", "class path specification"},
    {"--module-path", "-p", "module path specification"},
    {"--upgrade-module-path", "", "module path specification"},
    {"--module", "-m", "module name"},
    {"--describe-module", "-d", "module name"},
    {"--source", "", "source version"},
    {"--add-modules", "", kModules},
    {"--limit-modules", "", kModules},
    {"--add-exports", "", kModules},
    {"--add-opens", "", kModules},
    {"--add-reads", "", kModules},
    {"--patch-module", "", kModules},
    {"--enable-native-access", "", kModules},
};

// Old spellings. An empty replacement means that the option has no effect.
constexpr std::pair<std::string_view, std::string_view> kSynonyms[] = {
    {"-server", ""},
    {"-client", ""},
    {"-Xdiag", "-Dsun.java.launcher.diag=true"},
    {"-noverify", "-Xverify:none"},
    {"-verify", "-Xverify:all"},
    {"-verifyremote", "-Xverify:remote"},
    {"-verbosegc", "-verbose:gc"},
    {"-noclassgc", "-Xnoclassgc"},
    {"-debug", "-Xdebug"},
    {"--show-module-resolution", "-Djdk.module.showModuleResolution=true"},
};

constexpr std::string_view kBarredFromVariable[] = {
    "-jar", "-m", "--module", "--dry-run",    "-h",        "-help",        "--help",
    "-?",   "-X", "-version", "--help-extra", "--version", "-fullversion", "--full-version"};

class Parser {
 public:
  explicit Parser(CommandLine& command) : command_(command), options_(command.options) {}

  void Parse(std::vector<std::string> arguments, const OptionVariables& variables) {
    if (variables.class_path) options_.class_path = ExpandWildcards(variables.class_path);
    if (variables.jdk_java_options) ReadLauncherVariable(variables.jdk_java_options);
    Read(std::move(arguments));
    if (!command_.failed) CheckTarget();
    ApplyVmOptions(vm_options_, variables);
    if (options_.launch == Launch::kJar) options_.class_path = options_.target;
    const bool needs_class_path =
        options_.launch == Launch::kClass || options_.launch == Launch::kSourceFile;
    if (needs_class_path && options_.class_path.empty()) options_.class_path = ".";
    if (options_.launch == Launch::kModule) {
      options_.properties.emplace_back("jdk.module.main",
                                       options_.target.substr(0, options_.target.find('/')));
    }
  }

  void ApplyVmOptions(const std::vector<std::string>& options, const OptionVariables& variables) {
    ApplyVariable("JAVA_TOOL_OPTIONS", variables.java_tool_options);
    Apply(options);
    ApplyVariable("_JAVA_OPTIONS", variables.overriding_options);
    if (!command_.failed) FinishVmOptions(command_);
  }

 private:
  void Refuse(const std::string& message) {
    command_.standard_error += "Error: " + message + "\n";
    command_.failed = true;
  }

  void ReadLauncherVariable(const std::string& text) {
    command_.standard_error += "NOTE: Picked up JDK_JAVA_OPTIONS: " + text + "\n";
    auto arguments = SplitOptionVariable(text);
    if (!arguments) return Refuse("Unmatched quote in environment variable JDK_JAVA_OPTIONS");
    in_variable_ = true;
    Read(std::move(*arguments));
    in_variable_ = false;
  }

  void Apply(const std::vector<std::string>& options) {
    for (const std::string& option : options) {
      if (!command_.failed) ApplyVmOption(option, command_);
    }
  }

  void ApplyVariable(const std::string& name, const char* text) {
    if (!text || *text == 0 || command_.failed) return;
    command_.standard_error += "Picked up " + name + ": " + text + "\n";
    const auto options = SplitOptionVariable(text);
    if (!options) return RefuseToCreateVm(command_, "Unmatched quote in " + name + "\n");
    Apply(*options);
  }

  // Argument files are expanded only up to what is to run, and not within each other.
  void Read(std::vector<std::string> arguments) {
    for (std::string& argument : arguments) {
      const bool expand = expand_files_ && options_.launch == Launch::kNothing &&
                          argument.size() > 1 && argument[0] == '@';
      if (!expand) {
        Accept(std::move(argument));
      } else if (argument[1] == '@') {
        Accept(argument.substr(1));
      } else if (!command_.failed) {
        ReadFile(argument.substr(1));
      }
    }
  }

  void ReadFile(const std::string& path) {
    const Result<std::string> text = ReadTextFile(path);
    if (!text) {
      return Refuse(access(path.c_str(), R_OK) != 0 ? "could not open `" + path + "'"
                                                    : "could not read " + text.error().message);
    }
    command_.files_read.push_back(path);
    for (std::string& argument : SplitArgumentFile(*text)) Accept(std::move(argument));
  }

  void Accept(std::string argument) {
    if (command_.failed || stopped_) return;
    if (options_.launch != Launch::kNothing) {
      options_.program_arguments.push_back(std::move(argument));
    } else if (awaited_) {
      AcceptValue(*std::exchange(awaited_, nullptr), argument);
    } else if (argument.starts_with('-')) {
      AcceptOption(argument);
    } else if (in_variable_) {
      Refuse("Cannot specify main class in environment variable JDK_JAVA_OPTIONS");
    } else {
      const bool source_file = argument.ends_with(".java") && access(argument.c_str(), F_OK) == 0;
      options_.launch = mode_ == Launch::kClass && source_file ? Launch::kSourceFile : mode_;
      options_.target = std::move(argument);
    }
  }

  void AcceptOption(const std::string& option) {
    const std::string_view name = std::string_view(option).substr(0, option.find('='));
    if (in_variable_ && std::ranges::count(kBarredFromVariable, name) != 0) {
      return Refuse("Option " + option +
                    " is not allowed in environment variable JDK_JAVA_OPTIONS");
    }
    for (const ValuedOption& valued : kValuedOptions) {
      if (option != valued.alias && name != valued.name) continue;
      spelling_ = option;
      if (name.size() == option.size()) {
        awaited_ = &valued;
      } else {
        AcceptValue(valued, option.substr(name.size() + 1));
      }
      return;
    }
    if (!AcceptQuery(option)) AcceptFlag(option);
  }

  void AcceptValue(const ValuedOption& option, const std::string& value) {
    if (option.name == "--class-path") {
      vm_options_.push_back("-Djava.class.path=" + ExpandWildcards(value));
    } else if (value.empty() || value.starts_with('-')) {
      Refuse(spelling_ + " requires " + std::string(option.needs));
    } else if (option.name == "--module") {
      if (mode_ == Launch::kSourceFile) return RefuseWithSource(spelling_);
      options_.launch = Launch::kModule;
      options_.target = value;
    } else if (option.name == "--describe-module") {
      options_.queries.describe_module = value;
      options_.queries.then_exit = true;
    } else if (option.name == "--source") {
      mode_ = Launch::kSourceFile;
      vm_options_.push_back("-Djdk.internal.javac.source=" + value);
    } else {
      vm_options_.push_back(std::string(option.name) + "=" + value);
    }
  }

  void RefuseWithSource(const std::string& option) {
    Refuse("option " + option + " is not allowed with --source");
  }

  bool AcceptQuery(const std::string& option) {
    LauncherQueries& queries = options_.queries;
    const Stream stream = option.starts_with("--") ? Stream::kOutput : Stream::kError;
    if (option == "-showversion" || option == "--show-version") {
      queries.version = stream;
      return true;
    }
    if (option == "-version" || option == "--version") {
      queries.version = stream;
    } else if (option == "-fullversion" || option == "--full-version") {
      queries.full_version = stream;
    } else if (option == "-h" || option == "-?" || option == "-help" || option == "--help") {
      queries.usage = stream;
    } else if (option == "-X" || option == "--help-extra") {
      queries.extra_usage = stream;
    } else {
      return false;
    }
    queries.then_exit = stopped_ = true;
    return true;
  }

  void AcceptFlag(const std::string& option) {
    const auto* synonym =
        std::ranges::find_if(kSynonyms, [&](auto s) { return s.first == option; });
    if (synonym != std::end(kSynonyms)) {
      if (!synonym->second.empty()) vm_options_.emplace_back(synonym->second);
    } else if (option == "-jar") {
      if (mode_ == Launch::kSourceFile) return RefuseWithSource(option);
      mode_ = Launch::kJar;
    } else if (option == "--dry-run") {
      options_.dry_run = true;
    } else if (option == "--list-modules") {
      options_.queries.list_modules = options_.queries.then_exit = true;
    } else if (option == "--validate-modules") {
      vm_options_.emplace_back("-Djdk.module.validation=true");
      options_.queries.then_exit = true;
    } else if (option == "-XshowSettings" || option.starts_with("-XshowSettings:")) {
      options_.queries.show_settings = option;
    } else if (option == "--disable-@files") {
      expand_files_ = false;
    } else if (option.starts_with("-mx") || option.starts_with("-ms") ||
               option.starts_with("-ss")) {
      vm_options_.push_back("-X" + option.substr(1));
    } else if (!option.starts_with("-splash:")) {
      vm_options_.push_back(option);
    }
  }

  void CheckTarget() {
    if (awaited_) return Refuse(spelling_ + " requires " + std::string(awaited_->needs));
    if (options_.launch == Launch::kJar && access(options_.target.c_str(), R_OK) != 0) {
      return Refuse("Unable to access jarfile " + options_.target);
    }
    if (options_.launch == Launch::kSourceFile)
      vm_options_.emplace_back("--add-modules=ALL-DEFAULT");
    LauncherQueries& queries = options_.queries;
    if (options_.launch != Launch::kNothing || queries.then_exit) return;
    if (mode_ == Launch::kSourceFile) {
      command_.standard_error += "error: no path for source file\n";
      command_.failed = true;
      return;
    }
    if (mode_ == Launch::kJar) {
      command_.standard_error += "Error: -jar requires jar file specification\n";
    }
    queries.usage = Stream::kError;
    queries.then_exit = true;
    queries.exit_status = 1;
  }

  CommandLine& command_;
  JavaOptions& options_;
  std::vector<std::string> vm_options_;
  // What the first argument that is not an option will name.
  Launch mode_ = Launch::kClass;
  // The option whose value comes next, and how the user spelt it.
  const ValuedOption* awaited_ = nullptr;
  std::string spelling_;
  bool in_variable_ = false;
  bool expand_files_ = true;
  // An option such as -version makes the rest irrelevant.
  bool stopped_ = false;
};

}  // namespace

OptionVariables OptionVariables::FromEnvironment() {
  return {std::getenv("CLASSPATH"), std::getenv("JDK_JAVA_OPTIONS"),
          std::getenv("JAVA_TOOL_OPTIONS"), std::getenv("_JAVA_OPTIONS")};
}

void CommandLine::PrintMessages() const {
  if (standard_output.empty() && standard_error.empty()) return;
  (void)std::fputs(standard_output.c_str(), stdout);
  (void)std::fflush(stdout);
  (void)std::fputs(standard_error.c_str(), stderr);
}

CommandLine ParseJavaCommandLine(std::vector<std::string> arguments,
                                 const OptionVariables& variables) {
  CommandLine command;
  Parser(command).Parse(std::move(arguments), variables);
  return command;
}

CommandLine ParseVmOptions(const std::vector<std::string>& options,
                           const OptionVariables& variables) {
  CommandLine command;
  if (variables.class_path) command.options.class_path = variables.class_path;
  Parser(command).ApplyVmOptions(options, variables);
  return command;
}

}  // namespace morula
