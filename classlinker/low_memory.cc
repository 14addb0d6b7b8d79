#include "classlinker/low_memory.h"

#include <sys/mman.h>

#include <cerrno>
#include <cstring>

namespace morula {

Result<> ReserveLowMemory() {
  static const int error = [] {
    void* wanted = reinterpret_cast<void*>(kLowMemoryRange.begin);
    void* mapped = mmap(wanted, kLowMemoryRange.size(), PROT_READ | PROT_WRITE,
                        MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE | MAP_FIXED_NOREPLACE, -1, 0);
    if (mapped != wanted) return mapped == MAP_FAILED ? errno : EEXIST;
    // The tables are sparse, and children share the arenas page by page.
    madvise(mapped, kLowMemoryRange.size(), MADV_NOHUGEPAGE);
    return 0;
  }();
  if (error == 0) return {};
  return Fail(std::string("cannot reserve 1 GiB of address space for class metadata: ") +
              std::strerror(error));
}

}  // namespace morula
