#include "runtime/options/argument_text.h"

#include <dirent.h>
#include <unistd.h>

#include <algorithm>

#include "runtime/options/text_file.h"

namespace morula {
namespace {

constexpr std::string_view kSpace = " \t\n\r\f\v";

bool IsSpace(char c) { return kSpace.find(c) != std::string_view::npos; }

void SkipSpace(std::string_view& text) {
  text.remove_prefix(std::min(text.find_first_not_of(kSpace), text.size()));
}

char Take(std::string_view& text) {
  const char c = text.front();
  text.remove_prefix(1);
  return c;
}

char Unescape(char c) {
  constexpr std::string_view kLetters = "nrtf";
  const size_t at = kLetters.find(c);
  return at == std::string_view::npos ? c : "\n\r\t\f"[at];
}

// Reads up to the closing quote. The end of a line also closes it.
void TakeQuoted(std::string_view& text, char quote, std::string& argument) {
  while (!text.empty() && text.front() != '\n') {
    const char c = Take(text);
    if (c == quote) return;
    if (c != '\\') {
      argument += c;
    } else if (text.starts_with('\n')) {
      SkipSpace(text);
    } else if (!text.empty()) {
      argument += Unescape(Take(text));
    }
  }
}

// Nothing if a comment swallows the argument.
std::optional<std::string> TakeFileArgument(std::string_view& text) {
  std::string argument;
  while (!text.empty() && !IsSpace(text.front())) {
    const char c = Take(text);
    if (c == '#') {
      text.remove_prefix(std::min(text.find('\n'), text.size()));
      return std::nullopt;
    }
    if (c == '"' || c == '\'') {
      TakeQuoted(text, c, argument);
    } else {
      argument += c;
    }
  }
  return argument;
}

// `prefix` is empty or ends in a slash. The order is the folder's own, as with `java`.
std::string JoinJarsIn(const std::string& prefix) {
  std::string joined;
  DIR* folder = opendir(prefix.empty() ? "." : prefix.c_str());
  if (!folder) return joined;
  while (const dirent* entry = readdir(folder)) {
    const std::string_view name = entry->d_name;
    if (!name.ends_with(".jar") && !name.ends_with(".JAR")) continue;
    if (name.find(':') != std::string_view::npos) continue;
    joined.append(joined.empty() ? "" : ":").append(prefix).append(name);
  }
  closedir(folder);
  return joined;
}

}  // namespace

std::vector<std::string> SplitArgumentFile(std::string_view text) {
  std::vector<std::string> arguments;
  for (SkipSpace(text); !text.empty(); SkipSpace(text)) {
    if (auto argument = TakeFileArgument(text)) arguments.push_back(std::move(*argument));
  }
  return arguments;
}

std::optional<std::vector<std::string>> SplitOptionVariable(std::string_view text) {
  std::vector<std::string> arguments;
  for (SkipSpace(text); !text.empty(); SkipSpace(text)) {
    std::string& argument = arguments.emplace_back();
    while (!text.empty() && !IsSpace(text.front())) {
      const char c = Take(text);
      if (c != '"' && c != '\'') {
        argument += c;
        continue;
      }
      const size_t end = text.find(c);
      if (end == std::string_view::npos) return std::nullopt;
      argument += text.substr(0, end);
      text.remove_prefix(end + 1);
    }
  }
  return arguments;
}

std::string ExpandWildcards(std::string_view class_path) {
  if (class_path.find('*') == std::string_view::npos) return std::string(class_path);
  std::string expanded;
  for (const std::string_view piece : Split(class_path, ':')) {
    const std::string entry(piece);
    const bool wildcard =
        (entry == "*" || entry.ends_with("/*")) && access(entry.c_str(), F_OK) != 0;
    const std::string jars = wildcard ? JoinJarsIn(entry.substr(0, entry.size() - 1)) : "";
    expanded.append(jars.empty() ? entry : jars).append(":");
  }
  expanded.pop_back();
  return expanded;
}

}  // namespace morula
