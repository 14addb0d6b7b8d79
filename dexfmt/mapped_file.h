// Whole files: finding them, mapping one read-only, and replacing one in a single step.
#pragma once

#include <cstdint>
#include <initializer_list>
#include <span>
#include <string>
#include <vector>

#include "dexfmt/result.h"
#include "dexfmt/shared_bytes.h"

struct stat;

namespace morula {

// Maps a regular file. No descriptor stays open, and the mapping ends with the last reference.
// `status`, if given, receives the facts of the very file that was mapped.
Result<SharedBytes> MapFile(const std::string& path, struct stat* status = nullptr);

// Writes a temporary file beside `path` and renames it, so no reader sees half a file.
Result<> WriteFileAtomically(const std::string& path, std::span<const uint8_t> bytes,
                             unsigned mode = 0666);
Result<> WriteFileAtomically(const std::string& path,
                             std::initializer_list<std::span<const uint8_t>> parts, unsigned mode);

// The names in a folder, sorted, without "." and "..". Empty if it cannot be read.
std::vector<std::string> ListFolder(const std::string& path);

// Puts the working directory before a relative path, and follows no links.
std::string AbsolutePath(const std::string& path);
// Absolute and without links; empty if there is no such file.
std::string CanonicalPath(const std::string& path);

// "path: No such file or directory", from errno.
Error ErrorFromErrno(const std::string& path);

}  // namespace morula
