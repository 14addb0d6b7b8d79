// Reads the main section of a jar's manifest.
#pragma once

#include <optional>
#include <string>
#include <string_view>

namespace morula {

// The attribute's last value, with its continuation lines joined. Names ignore case.
std::optional<std::string> MainAttribute(std::string_view manifest, std::string_view name);

}  // namespace morula
