// Reads the text files that users write: argument files, preload lists and profiles.
#pragma once

#include <cstddef>
#include <string>
#include <string_view>
#include <vector>

#include "dexfmt/result.h"

namespace morula {

// Drops a byte-order mark, turns UTF-16 into UTF-8, and turns CRLF and CR into LF. Other bytes
// stay as they are, since a file name need not be UTF-8.
std::string CleanText(std::string_view bytes);

// The file's clean text. It may be a pipe. A file that holds a NUL is refused as not text.
Result<std::string> ReadTextFile(const std::string& path);

struct TextLine {
  // Counted from 1.
  size_t number;
  std::string_view text;
};

// The trimmed lines of clean text, without the blank ones and those that start with '#'.
std::vector<TextLine> ListEntries(std::string_view text);

// The pieces between the separators, empty ones included.
std::vector<std::string_view> Split(std::string_view text, char separator);

}  // namespace morula
