// Java code separates the parts of a class's or a package's name with dots, and the runtime with
// slashes.
#pragma once

#include <algorithm>
#include <string>
#include <string_view>

namespace morula {

inline std::string WithSlashes(std::string_view name) {
  std::string result(name);
  std::ranges::replace(result, '.', '/');
  return result;
}

inline std::string WithDots(std::string_view name) {
  std::string result(name);
  std::ranges::replace(result, '/', '.');
  return result;
}

}  // namespace morula
