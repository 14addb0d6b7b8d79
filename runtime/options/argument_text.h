// Turns argument files, option variables and class-path wildcards into what they stand for.
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace morula {

// The arguments in the clean text of an @argfile, by the rules of the `java` manual: comments,
// quotes, and escapes and continued lines within quotes.
std::vector<std::string> SplitArgumentFile(std::string_view text);

// The arguments in JDK_JAVA_OPTIONS or JAVA_TOOL_OPTIONS. Nothing if a quote is unmatched.
std::optional<std::vector<std::string>> SplitOptionVariable(std::string_view text);

// Replaces each `folder/*` by the folder's jars. An entry that matches nothing stays.
std::string ExpandWildcards(std::string_view class_path);

}  // namespace morula
