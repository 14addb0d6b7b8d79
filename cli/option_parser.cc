#include "cli/option_parser.h"

#include <CLI/App.hpp>
#include <CLI/Config.hpp>
#include <CLI/Formatter.hpp>
#include <algorithm>
#include <cstdio>

#include "cli/commands.h"

namespace morula {
namespace {

constexpr const char* kClassPath = "--class-path";

}  // namespace

OptionParser::OptionParser(const std::string& command, const std::string& description,
                           const std::string& example)
    : app_(std::make_unique<CLI::App>(description, command)) {
  app_->footer("Example:\n  " + CLI::detail::find_and_replace(example, "\n", "\n  "));
}

OptionParser::~OptionParser() = default;

void OptionParser::AddFlag(const std::string& names, bool& value, const std::string& help) {
  app_->add_flag(names, value, help);
}

void OptionParser::Add(const std::string& names, std::string& value, const std::string& help,
                       Presence presence) {
  app_->add_option(names, value, names == kClassPath ? help + " (also -cp)" : help)
      ->required(presence == Presence::kRequired);
}

void OptionParser::Add(const std::string& names, std::vector<std::string>& values,
                       const std::string& help, Presence presence) {
  app_->add_option(names, values, help)
      ->required(presence == Presence::kRequired)
      ->allow_extra_args(!names.starts_with('-'));
}

void OptionParser::Add(const std::string& names, unsigned& value, const std::string& help) {
  app_->add_option(names, value, help);
}

void OptionParser::AddChoice(const std::string& names, std::string& value,
                             const std::vector<std::string>& choices, const std::string& help,
                             Presence presence) {
  app_->add_option(names, value, help)
      ->required(presence == Presence::kRequired)
      ->check(CLI::IsMember(choices));
}

std::optional<int> OptionParser::Parse(int argc, char** argv) {
  const bool has_class_path = app_->get_option_no_throw(kClassPath) != nullptr;
  std::vector<std::string> reversed;
  for (int i = argc - 1; i > 0; --i) {
    std::string& argument = reversed.emplace_back(argv[i]);
    if (has_class_path && (argument == "-cp" || argument == "-classpath")) argument = kClassPath;
  }
  try {
    app_->parse(reversed);
  } catch (const CLI::CallForHelp&) {
    std::fputs(app_->help().c_str(), stdout);
    return kExitSuccess;
  } catch (const CLI::ParseError& error) {
    return ReportBadUsage(error.what());
  }
  return std::nullopt;
}

std::optional<int> OptionParser::ParseBeforeJavaArguments(
    int argc, char** argv, std::vector<std::string>& java_arguments) {
  int own = 1;
  while (own < argc && argv[own][0] == '-') {
    const std::string word = argv[own];
    const std::string name = word.substr(0, word.find('='));
    const CLI::Option* option = app_->get_option_no_throw(name);
    if (option == nullptr) break;
    own += option->get_items_expected_max() > 0 && name == word ? 2 : 1;
  }
  own = std::min(own, argc);
  Add("JAVA_ARGS", java_arguments, "What follows `java` on a command line");
  const std::optional<int> status = Parse(own, argv);
  java_arguments.assign(argv + own, argv + argc);
  return status;
}

int OptionParser::ReportBadUsage(const std::string& message) const {
  const char* command = app_->get_name().c_str();
  std::fprintf(stderr, "%s: %s\nTry `%s --help`.\n", command, message.c_str(), command);
  return kExitBadUsage;
}

}  // namespace morula
