#include "runtime/fatal.h"

#include <fmt/core.h>

#include <cstdio>
#include <cstdlib>

#include "runtime/jdk/exceptions.h"
#include "runtime/stack_walk.h"

namespace morula {

void Fatal(std::string_view message) {
  constexpr int kMaxFrames = 64;
  fmt::print(stderr, "morula: fatal: {}\n", message);
  if (Thread* self = Thread::Current()) {
    StackWalk walk(self);
    for (int i = 0; i < kMaxFrames; ++i) {
      const std::optional<CodePosition> position = walk.Next();
      if (!position) break;
      fmt::print(stderr, "\tat {}\n", DescribePosition(*position));
    }
  }
  std::abort();
}

}  // namespace morula
