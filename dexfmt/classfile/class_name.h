// Tells which class a class file defines, without translating it.
#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <string_view>

namespace morula {

// "java/lang/String", as a view into the file. Nothing if the file is too damaged to say.
std::optional<std::string_view> PeekClassName(std::span<const uint8_t> class_file);

}  // namespace morula
