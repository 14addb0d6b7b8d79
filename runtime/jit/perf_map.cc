#include "runtime/jit/perf_map.h"

#include <fcntl.h>
#include <fmt/core.h>
#include <unistd.h>

#include <cstdlib>

#include "dexfmt/disassembler.h"
#include "dexfmt/mapped_file.h"

namespace morula {
namespace {

// The process whose map has the code so far.
std::atomic<pid_t> mapped_process = 0;

std::string PerfMapPath(pid_t process) { return fmt::format("/tmp/perf-{}.map", process); }

void AppendToPerfMap(std::string_view text) {
  // An earlier process may have had this number.
  const int stale = mapped_process.exchange(getpid()) != getpid() ? O_TRUNC : 0;
  const int file = open(PerfMapPath(mapped_process).c_str(),
                        O_WRONLY | O_APPEND | O_CREAT | O_NOFOLLOW | O_CLOEXEC | stale, 0600);
  if (file < 0) return;
  (void)write(file, text.data(), text.size());
  close(file);
}

}  // namespace

bool WantsPerfMap() {
  static const bool wanted = [] {
    const char* setting = std::getenv("MORULA_PERF_MAP");
    return setting && *setting;
  }();
  return wanted;
}

void AddToPerfMap(uintptr_t begin, size_t size, std::string_view name) {
  AppendToPerfMap(fmt::format("{:x} {:x} {}\n", begin, size, PrintableText(name)));
}

void InheritPerfMap() {
  if (mapped_process == 0 || mapped_process == getpid()) return;
  const Result<SharedBytes> map = MapFile(PerfMapPath(mapped_process));
  if (map) AppendToPerfMap(map->text());
}

}  // namespace morula
