// Tells the class library's system properties from a program's own. morula-launch uses it too, so
// it needs no library.
#pragma once

#include <initializer_list>
#include <string_view>

namespace morula {

// True for a property that the class library may read while a zygote boots or preloads. A child can
// take any other from its launch.
constexpr bool IsLibraryProperty(std::string_view name) {
  const std::string_view first = name.substr(0, name.find('.'));
  for (const std::string_view root :
       {"java", "javax", "jdk", "sun", "user", "file", "line", "path", "os", "native"}) {
    if (first == root) return true;
  }
  return name == "resource.bundle.debug" || name == "locale.resources.debug";
}

}  // namespace morula
