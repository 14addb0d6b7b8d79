#include "runtime/heap/reservation.h"

#include <sys/mman.h>

namespace morula {

std::optional<Reservation> Reservation::Make(uintptr_t address, size_t size) {
  const int placement = address != 0 ? MAP_FIXED_NOREPLACE : 0;
  void* mapped = mmap(reinterpret_cast<void*>(address), size, PROT_READ | PROT_WRITE,
                      MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE | placement, -1, 0);
  if (mapped == MAP_FAILED) return std::nullopt;
  const auto begin = reinterpret_cast<uintptr_t>(mapped);
  Reservation reservation({begin, begin + size});
  // Old kernels take the address as a hint.
  if (address != 0 && begin != address) return std::nullopt;
  AdviseHugePages(reservation.range(), false);
  return reservation;
}

Reservation::~Reservation() {
  if (range_.size() != 0) munmap(reinterpret_cast<void*>(range_.begin), range_.size());
}

void ReleasePages(AddressRange range) {
  const uintptr_t begin = AlignUp(range.begin, kPageSize);
  const uintptr_t end = range.end & ~(kPageSize - 1);
  if (begin < end) madvise(reinterpret_cast<void*>(begin), end - begin, MADV_DONTNEED);
}

void AdviseHugePages(AddressRange range, bool wanted) {
  madvise(reinterpret_cast<void*>(range.begin), range.size(),
          wanted ? MADV_HUGEPAGE : MADV_NOHUGEPAGE);
}

}  // namespace morula
