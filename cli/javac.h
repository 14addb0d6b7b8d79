// Compiles Java sources with the JDK's javac.
#pragma once

#include <filesystem>
#include <functional>
#include <span>
#include <string>

#include "dexfmt/result.h"

namespace morula {

// Calls `use` with a temporary folder that holds the class files. javac prints its own messages.
Result<> WithCompiledSources(std::span<const std::string> sources, const std::string& class_path,
                             const std::function<Result<>(const std::filesystem::path&)>& use);

}  // namespace morula
