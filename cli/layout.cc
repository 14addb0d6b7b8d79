// `morula layout`: shows a linked class as it lies in memory.
#include <fmt/core.h>

#include <algorithm>
#include <cctype>

#include "classlinker/class_linker.h"
#include "cli/commands.h"
#include "cli/edit_distance.h"
#include "cli/option_parser.h"
#include "dexfmt/descriptors.h"
#include "dexfmt/mutf8.h"
#include "runtime/jdk/boot.h"
#include "runtime/jdk/exceptions.h"
#include "runtime/jdk/loading/class_catalog.h"
#include "runtime/options/command_line.h"
#include "runtime/profile/reports.h"

namespace morula {
namespace {

constexpr size_t kMaxSuggestions = 5;
constexpr size_t kMaxTypos = 2;

// Takes "a.B", "a/B", "La/B;", "[I" and "a.B[]", and gives what Class.forName takes.
std::string NameForLoader(std::string text) {
  if (!text.starts_with('[') && text.ends_with("[]")) {
    const std::string component = NameForLoader(text.substr(0, text.size() - 2));
    for (const char letter : std::string_view("ZBCSIJFD")) {
      if (component == PrimitiveName(letter)) return {'[', letter};
    }
    return component.starts_with('[') ? "[" + component : "[L" + component + ";";
  }
  if (text.starts_with('L') && text.ends_with(';')) text = text.substr(1, text.size() - 2);
  std::ranges::replace(text, '/', '.');
  return text;
}

// Neither case nor the mark of a nested class counts as a difference.
std::string Folded(std::string name) {
  for (char& letter : name) {
    letter = letter == '$' ? '.' : static_cast<char>(std::tolower(static_cast<uint8_t>(letter)));
  }
  return name;
}

std::string_view LastPart(std::string_view name) { return name.substr(name.rfind('.') + 1); }

std::string SuggestNames(Thread* self, const std::string& wanted) {
  const std::string sought = Folded(wanted);
  // By the distance of the class's own name, and then of the whole.
  std::vector<std::tuple<size_t, size_t, std::string>> near;
  for (const std::string& name : ListLoadableClasses(self)) {
    const std::string folded = Folded(name);
    const size_t distance = EditDistance(LastPart(sought), LastPart(folded));
    if (distance > std::min(kMaxTypos, LastPart(sought).size() / 2)) continue;
    near.emplace_back(distance, EditDistance(sought, folded), name);
  }
  std::ranges::sort(near);
  if (near.empty()) return "";
  std::string text = ". Did you mean:";
  for (size_t i = 0; i < std::min(near.size(), kMaxSuggestions); ++i) {
    text += "\n  " + std::get<std::string>(near[i]);
  }
  return text;
}

int ShowLayout(Thread* self, const std::string& text, bool as_json) {
  const std::string name = NameForLoader(text);
  const MayThrow<Class*> klass = PreloadClass(self, Utf8ToMutf8(name));
  if (klass.threw()) {
    const std::string failure = DescribeThrowable(self, self->TakeException());
    return ReportBadInput(
        {fmt::format("cannot link {}: {}", name, failure.substr(0, failure.find('\n')))});
  }
  if (klass.value() == nullptr) {
    return ReportBadInput({fmt::format("there is no class {} in the JDK or on the class path{}",
                                       name, SuggestNames(self, name))});
  }
  const ClassLayout layout(*self->runtime, *klass.value());
  fmt::print("{}", as_json ? LayoutToJson(layout) : layout.ToText());
  return kExitSuccess;
}

}  // namespace

int LayoutCommand(int argc, char** argv) {
  OptionParser parser(
      "morula layout",
      "Shows a linked class as it lies in memory: its method array, fields, vtable\n"
      "and interface tables.",
      "morula layout java.util.ArrayList\n"
      "morula layout --json -cp app.jar 'Lcom/example/Main;'");
  std::string name;
  std::string class_path;
  bool as_json = false;
  parser.Add("CLASS", name, "A dotted name or a descriptor", Presence::kRequired);
  parser.Add("--class-path", class_path, "Where to find it outside the JDK");
  parser.AddFlag("--json", as_json, "Print JSON");
  if (const std::optional<int> status = parser.Parse(argc, argv)) return *status;

  // A class can be laid out even if its code would not pass the verifier.
  std::vector<std::string> arguments = {"-Xverify:none", "Layout"};
  if (!class_path.empty()) arguments.insert(arguments.begin(), {"-cp", class_path});
  const CommandLine command = ParseJavaCommandLine(
      arguments, {.class_path = OptionVariables::FromEnvironment().class_path});
  const Result<> booted = Boot(command.options, {}, [&](Thread* self) {
    ExitProcess(self, ShowLayout(self, name, as_json));
  });
  return booted ? kExitSuccess : ReportBadInput(booted.error());
}

}  // namespace morula
