// Recognises the specialisation options that may precede the arguments of `java`.
#pragma once

#include <cstddef>
#include <initializer_list>
#include <string_view>

namespace morula {

// How many words the option takes up; 0 if it is not one of them.
inline size_t SpecializationWords(std::string_view word) {
  if (word == "--invoke-with") return 2;
  for (const std::string_view prefix :
       {"--nice-name=", "--rlimit=", "--setuid=", "--setgid=", "--setgroups=", "--capabilities="}) {
    if (word.starts_with(prefix)) return 1;
  }
  return 0;
}

}  // namespace morula
