#include "runtime/jit/code_cache.h"

#include <sys/mman.h>

#include <cerrno>
#include <cstring>

#include "classlinker/low_memory.h"

namespace morula {

Result<std::unique_ptr<CodeCache>> CodeCache::Reserve() {
  void* memory = mmap(nullptr, kTotalBytes, PROT_READ | PROT_WRITE | PROT_EXEC,
                      MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE, -1, 0);
  if (memory == MAP_FAILED) {
    return Fail(std::string("cannot map memory for compiled code: ") + std::strerror(errno));
  }
  return std::unique_ptr<CodeCache>(new CodeCache(static_cast<uint8_t*>(memory)));
}

CodeCache::~CodeCache() { munmap(memory_, kTotalBytes); }

uint8_t* CodeCache::Allocate(size_t size, size_t alignment) {
  const size_t start = AlignUp(used_, alignment);
  used_ = start + size;
  return memory_ + start;
}

}  // namespace morula
