// Parses a manifest's lines as the JAR specification has them.
#include "dexfmt/manifest.h"

#include <strings.h>

#include <algorithm>

namespace morula {
namespace {

std::string_view TakeLine(std::string_view& text) {
  const std::string_view line = text.substr(0, text.find_first_of("\r\n"));
  text.remove_prefix(line.size());
  text.remove_prefix(text.starts_with("\r\n") ? 2 : std::min<size_t>(1, text.size()));
  return line;
}

}  // namespace

std::optional<std::string> MainAttribute(std::string_view manifest, std::string_view name) {
  constexpr std::string_view kByteOrderMark = "\xef\xbb\xbf";
  if (manifest.starts_with(kByteOrderMark)) manifest.remove_prefix(kByteOrderMark.size());
  std::optional<std::string> value;
  // A blank line ends the main section.
  for (std::string_view line; !(line = TakeLine(manifest)).empty();) {
    if (line.find(": ") != name.size() || strncasecmp(line.data(), name.data(), name.size()) != 0) {
      continue;
    }
    value = line.substr(name.size() + 2);
    while (manifest.starts_with(' ')) value->append(TakeLine(manifest).substr(1));
  }
  return value;
}

}  // namespace morula
