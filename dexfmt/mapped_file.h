// Whole files: mapping one read-only, and replacing one in a single step.
#pragma once

#include <cstdint>
#include <span>
#include <string>

#include "dexfmt/result.h"
#include "dexfmt/shared_bytes.h"

namespace morula {

// Maps a regular file. No descriptor stays open, and the mapping ends with the last reference.
Result<SharedBytes> MapFile(const std::string& path);

// Writes a temporary file beside `path` and renames it, so no reader sees half a file.
Result<> WriteFileAtomically(const std::string& path, std::span<const uint8_t> bytes,
                             unsigned mode = 0666);

// "path: No such file or directory", from errno.
Error ErrorFromErrno(const std::string& path);

}  // namespace morula
