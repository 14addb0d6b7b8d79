#include "zygote/child/page_plan.h"

#include <fcntl.h>
#include <poll.h>
#include <sys/mman.h>

#include <algorithm>
#include <atomic>
#include <cstring>
#include <span>
#include <vector>

#include "classlinker/low_memory.h"
#include "zygote/os/descriptors.h"

namespace morula {
namespace {

constexpr size_t kMaxRuns = 4096;
// A pooled child holds at most this many pages of its own: 48 MiB.
constexpr size_t kMaxWrittenPages = 12'288;
// How many pages are populated between two looks at the socket.
constexpr size_t kPagesPerLook = 128;
constexpr size_t kScanPages = 4096;

// Bits of an entry of /proc/self/pagemap.
constexpr uint64_t kPagePresent = uint64_t{1} << 63;
constexpr uint64_t kPageOfFile = uint64_t{1} << 61;
constexpr uint64_t kPageExclusive = uint64_t{1} << 56;

struct PageRun {
  uintptr_t end() const { return begin + (pages * kPageSize); }

  uintptr_t begin;
  uint32_t pages;
  bool is_written;
};

// Ascending.
struct RunList {
  std::span<const PageRun> view() const { return {runs, std::min<size_t>(count, kMaxRuns)}; }

  void Add(uintptr_t begin, size_t pages, bool is_written) {
    const size_t size = view().size();
    if (size != 0 && runs[size - 1].end() == begin && runs[size - 1].is_written == is_written) {
      runs[size - 1].pages += pages;
    } else if (size < kMaxRuns) {
      runs[size] = {begin, static_cast<uint32_t>(pages), is_written};
      count = size + 1;
    }
  }

  size_t count;
  PageRun runs[kMaxRuns];
};

// What a scan needs. It is mapped on its own, so that the scan does not find its own pages.
struct Scratch {
  char maps[256 << 10];
  uint8_t resident[kScanPages];
  uint64_t entries[kScanPages];
  RunList found;
};

// Most of a reservation is empty, which mincore tells more cheaply than the page map does.
void ScanPages(int page_map, uintptr_t begin, size_t pages, Scratch& scratch) {
  if (mincore(reinterpret_cast<void*>(begin), pages * kPageSize, scratch.resident) != 0 ||
      std::memchr(scratch.resident, 1, pages) == nullptr) {
    return;
  }
  const ssize_t bytes = pread(page_map, scratch.entries, pages * sizeof(uint64_t),
                              static_cast<off_t>(begin / kPageSize * sizeof(uint64_t)));
  for (ssize_t i = 0; i < bytes / ssize_t{sizeof(uint64_t)}; ++i) {
    const uint64_t entry = scratch.entries[i];
    if ((entry & kPagePresent) && (entry & (kPageOfFile | kPageExclusive))) {
      scratch.found.Add(begin + (i * kPageSize), 1, (entry & kPageOfFile) == 0);
    }
  }
}

void ScanProcess(Scratch& scratch) {
  const UniqueFd maps(open("/proc/self/maps", O_RDONLY));
  const UniqueFd page_map(open("/proc/self/pagemap", O_RDONLY));
  size_t size = 0;
  for (ssize_t more = 0;
       (more = read(maps.get(), scratch.maps + size, sizeof scratch.maps - 1 - size)) > 0;) {
    size += more;
  }
  // A line is "BEGIN-END rwxp ...".
  for (char* line = scratch.maps; line && *line != 0; line = std::strchr(line, '\n')) {
    const uintptr_t begin = std::strtoull(line, &line, 16);
    if (*line != '-') break;
    const uintptr_t end = std::strtoull(line + 1, &line, 16);
    if (line[1] != 'r' || begin == reinterpret_cast<uintptr_t>(&scratch)) continue;
    for (uintptr_t at = begin; at < end; at += kScanPages * kPageSize) {
      ScanPages(page_map.get(), at, std::min(kScanPages, (end - at) / kPageSize), scratch);
    }
  }
}

void Intersect(std::span<const PageRun> a, std::span<const PageRun> b, RunList& common) {
  common.count = 0;
  while (!a.empty() && !b.empty()) {
    const uintptr_t begin = std::max(a[0].begin, b[0].begin);
    const uintptr_t end = std::min(a[0].end(), b[0].end());
    if (begin < end && a[0].is_written == b[0].is_written) {
      common.Add(begin, (end - begin) / kPageSize, a[0].is_written);
    }
    std::span<const PageRun>& behind = a[0].end() < b[0].end() ? a : b;
    behind = behind.subspan(1);
  }
}

void* MapShared(size_t bytes) {
  void* memory = mmap(nullptr, bytes, PROT_READ | PROT_WRITE, MAP_SHARED | MAP_ANONYMOUS, -1, 0);
  return memory == MAP_FAILED ? nullptr : memory;
}

}  // namespace

struct PagePlan::Shared {
  std::atomic<int> waiting;
  RunList plan;
  RunList last_sample;
};

PagePlan::PagePlan(bool trusts_one_sample)
    : shared_(static_cast<Shared*>(MapShared(sizeof(Shared)))),
      trusts_one_sample_(trusts_one_sample) {}

void PagePlan::Record() const {
  auto* scratch = shared_ ? static_cast<Scratch*>(MapShared(sizeof(Scratch))) : nullptr;
  if (scratch == nullptr) return;
  ScanProcess(*scratch);
  const std::span<const PageRun> found = scratch->found.view();
  const std::span<const PageRun> last = shared_->last_sample.view();
  Intersect(found, last.empty() && trusts_one_sample_ ? found : last, shared_->plan);
  Intersect(found, found, shared_->last_sample);
}

void PagePlan::Follow(int listener) const {
  if (shared_ == nullptr) return;
  size_t written = 0;
  size_t since_look = kPagesPerLook;
  for (PageRun run : shared_->plan.view()) {
    while (run.pages != 0 && !(run.is_written && written >= kMaxWrittenPages)) {
      if (since_look >= kPagesPerLook) {
        pollfd connection{listener, POLLIN, 0};
        if (shared_->waiting <= 0 && poll(&connection, 1, 0) != 0) return;
        since_look = 0;
      }
      // Mapping a file's page costs a fraction of what copying a page does.
      const size_t cheapness = run.is_written ? 1 : 8;
      const size_t pages = std::min<size_t>(run.pages, kPagesPerLook * cheapness);
      // Linux before 5.14 has neither advice, and then the launch takes its faults itself.
      if (madvise(reinterpret_cast<void*>(run.begin), pages * kPageSize,
                  run.is_written ? MADV_POPULATE_WRITE : MADV_POPULATE_READ) != 0) {
        break;
      }
      since_look += pages / cheapness;
      written += run.is_written ? pages : 0;
      run.begin += pages * kPageSize;
      run.pages -= pages;
    }
  }
}

void PagePlan::CountWaiting(int change) const {
  if (shared_) shared_->waiting += change;
}

void PagePlan::Unmap() const {
  if (shared_) munmap(shared_, sizeof(Shared));
}

}  // namespace morula
