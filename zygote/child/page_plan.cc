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
#include "runtime/profile/resident_pages.h"
#include "zygote/os/descriptors.h"
#include "zygote/os/processes.h"

namespace morula {
namespace {

constexpr size_t kMaxRuns = 8192;
// A pooled child holds at most this many pages of its own: 48 MiB.
constexpr size_t kMaxWrittenPages = 12'288;
// How many pages are populated between two looks at the socket.
constexpr uint32_t kPagesPerLook = 128;
constexpr std::chrono::milliseconds kIdleTime{10};
constexpr size_t kScanPages = 4096;

enum class PageUse : uint8_t {
  kWritten,
  // It is a file's, and so the fork has not mapped it.
  kMapped,
  // It is the zygote's. Whether the launch read it is not known.
  kInherited,
};

struct PageRun {
  uintptr_t end() const { return begin + (pages * kPageSize); }

  uintptr_t begin;
  uint32_t pages;
  PageUse use;
};

// Ascending.
struct RunList {
  std::span<const PageRun> view() const { return {runs, std::min<size_t>(count, kMaxRuns)}; }

  void Add(uintptr_t begin, size_t pages, PageUse use) {
    const size_t size = view().size();
    if (size != 0 && runs[size - 1].end() == begin && runs[size - 1].use == use) {
      runs[size - 1].pages += pages;
    } else if (size < kMaxRuns) {
      runs[size] = {begin, static_cast<uint32_t>(pages), use};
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
  const ssize_t bytes =
      pread(page_map, scratch.entries, pages * sizeof(uint64_t), OffsetInPagemap(begin));
  for (ssize_t i = 0; i < bytes / ssize_t{sizeof(uint64_t)}; ++i) {
    const uint64_t entry = scratch.entries[i];
    if ((entry & kPagePresent) == 0) continue;
    scratch.found.Add(begin + (i * kPageSize), 1,
                      entry & kPageOfFile      ? PageUse::kMapped
                      : entry & kPageExclusive ? PageUse::kWritten
                                               : PageUse::kInherited);
  }
}

void ScanProcess(Scratch& scratch) {
  const UniqueFd maps(open("/proc/self/maps", O_RDONLY));
  const UniqueFd page_map(open(kPagemap, O_RDONLY));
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
    if (begin < end && a[0].use == b[0].use) {
      common.Add(begin, (end - begin) / kPageSize, a[0].use);
    }
    std::span<const PageRun>& behind = a[0].end() < b[0].end() ? a : b;
    behind = behind.subspan(1);
  }
}

// `visit` gets short runs, and gives false to stop. Then so does this.
template <typename Visit>
bool ForEachPiece(std::span<const PageRun> runs, const Visit& visit) {
  size_t since_look = kPagesPerLook;
  for (PageRun run : runs) {
    while (run.pages != 0) {
      const PageRun piece{run.begin, std::min(run.pages, kPagesPerLook), run.use};
      const bool is_time_to_look = since_look >= kPagesPerLook;
      if (!visit(piece, is_time_to_look)) return false;
      since_look = (is_time_to_look ? 0 : since_look) + piece.pages;
      run.begin = piece.end();
      run.pages -= piece.pages;
    }
  }
  return true;
}

// Linux before 5.14 has neither advice, and then the launch takes its faults itself.
bool Advise(const PageRun& run, PageUse use) {
  return madvise(reinterpret_cast<void*>(run.begin), run.pages * kPageSize,
                 use == PageUse::kWritten ? MADV_POPULATE_WRITE : MADV_POPULATE_READ) == 0;
}

void* MapShared(size_t bytes) {
  void* memory = mmap(nullptr, bytes, PROT_READ | PROT_WRITE, MAP_SHARED | MAP_ANONYMOUS, -1, 0);
  return memory == MAP_FAILED ? nullptr : memory;
}

}  // namespace

struct PagePlan::Shared {
  std::atomic<int> waiting;
  std::atomic<Clock::time_point> last_taken;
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

bool PagePlan::IsWanted(int listener) const {
  pollfd connection{listener, POLLIN, 0};
  return shared_->waiting <= 0 && poll(&connection, 1, 0) != 0;
}

void PagePlan::Populate(int listener) const {
  if (shared_ == nullptr) return;
  size_t written = 0;
  ForEachPiece(shared_->plan.view(), [&](const PageRun& piece, bool is_time_to_look) {
    if (is_time_to_look && IsWanted(listener)) return false;
    if (piece.use == PageUse::kWritten) written += piece.pages;
    if (piece.use == PageUse::kMapped ||
        (piece.use == PageUse::kWritten && written <= kMaxWrittenPages)) {
      Advise(piece, piece.use);
    }
    return true;
  });
}

void PagePlan::TouchWhenIdle(int listener) const {
  if (shared_ == nullptr) return;
  pollfd connection{listener, POLLIN, 0};
  for (int millis = 0; (millis = MillisUntil(shared_->last_taken.load() + kIdleTime)) != 0;) {
    if (poll(&connection, 1, millis) != 0) return;
  }
  // The pages that are sure to be used come first.
  for (const bool written : {true, false}) {
    const bool is_finished =
        ForEachPiece(shared_->plan.view(), [&](const PageRun& piece, bool is_time_to_look) {
          if (is_time_to_look && IsWanted(listener)) return false;
          // The advice fails for memory that this process cannot read.
          if ((piece.use == PageUse::kWritten) == written && Advise(piece, PageUse::kMapped)) {
            for (uintptr_t at = piece.begin; at < piece.end(); at += kPageSize) {
              (void)*reinterpret_cast<const volatile char*>(at);
            }
          }
          return true;
        });
    if (!is_finished) return;
  }
}

void PagePlan::BeginWait() const {
  if (shared_) ++shared_->waiting;
}

void PagePlan::EndWait() const {
  if (shared_ == nullptr) return;
  --shared_->waiting;
  shared_->last_taken = Clock::now();
}

void PagePlan::Unmap() const {
  if (shared_) munmap(shared_, sizeof(Shared));
}

}  // namespace morula
