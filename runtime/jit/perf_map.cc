#include "runtime/jit/perf_map.h"

#include <fcntl.h>
#include <fmt/core.h>
#include <unistd.h>

#include <cstdlib>

namespace morula {

bool WantsPerfMap() {
  const char* setting = std::getenv("MORULA_PERF_MAP");
  return setting && *setting;
}

void AddToPerfMap(uintptr_t begin, size_t size, std::string_view name) {
  // Opened each time, because a fork changes the name.
  const std::string path = fmt::format("/tmp/perf-{}.map", getpid());
  const int file = open(path.c_str(), O_WRONLY | O_APPEND | O_CREAT | O_NOFOLLOW | O_CLOEXEC, 0600);
  if (file < 0) return;
  const std::string line = fmt::format("{:x} {:x} {}\n", begin, size, name);
  (void)write(file, line.data(), line.size());
  close(file);
}

}  // namespace morula
