#include "runtime/heap/space.h"

#include <fmt/core.h>

#include <algorithm>
#include <cerrno>
#include <cstring>

#include "runtime/heap/object_shape.h"

namespace morula {
namespace {

constexpr size_t kHugePageSize = size_t{2} << 20;
// A program that allocates less than this touches only the pages that it fills.
constexpr size_t kSmallPagedBytes = size_t{2} << 20;

#if __has_feature(address_sanitizer)
// AddressSanitizer keeps the addresses above these.
constexpr AddressRange kReachable{kLowMemoryRange.end, 0x7fe0'0000};
constexpr uintptr_t kUsualBase = kReachable.begin;
#else
constexpr AddressRange kReachable{0x8000'0000, 0x7'ffe0'0000};
// References from here on look like neither small integers nor everyday floating-point numbers,
// which the conservative scan would otherwise take for them.
constexpr uintptr_t kUsualBase = 0x4'a000'0000;
#endif

}  // namespace

size_t Space::TableBytes(size_t heap_bytes) {
  return MarkBitmap::TableBytes(heap_bytes) + LineBitmap::TableBytes(heap_bytes) +
         heap_bytes / kBlockSize * sizeof(uint16_t) + heap_bytes / kObjectAlignment * sizeof(Ref);
}

Result<Space> Space::Create(uintptr_t base, size_t max_bytes) {
  // Objects never move, so holes that are too small make the heap wider than its contents.
  const size_t needed = std::min(AlignUp(std::min(max_bytes, kReachable.size()), kHugePageSize) * 2,
                                 kReachable.size());
  if (base == 0) base = std::min(kUsualBase, kReachable.end - needed);
  const size_t room = base < kReachable.end ? kReachable.end - base : 0;
  for (const size_t size : {room, std::min(needed, room), std::min(needed / 2, room)}) {
    std::optional<Reservation> heap = Reservation::Make(base, size);
    if (!heap) continue;
    std::optional<Reservation> tables = Reservation::Make(0, TableBytes(size));
    if (tables) return Space(std::move(*heap), std::move(*tables));
  }
  return Fail(fmt::format("cannot reserve address space for a heap of {} MiB: {}; lower -Xmx",
                          max_bytes >> 20, std::strerror(errno)));
}

Space::Space(Reservation heap, Reservation tables)
    : heap_(std::move(heap)),
      tables_(std::move(tables)),
      marks_(tables_.range().begin, range().begin),
      lines_(AddressOf(&marks_.WordAt(range().end)), range().begin),
      hole_bounds_(AddressOf(&lines_.WordAt(range().end))),
      mark_stack_(AddressOf(&HoleBound(range().end))),
      frozen_end_(range().begin),
      high_water_(range().begin) {}

uint16_t& Space::HoleBound(uintptr_t address) const {
  return reinterpret_cast<uint16_t*>(hole_bounds_)[(address - range().begin) / kBlockSize];
}

void Space::ForgetHoleBounds(AddressRange range) const {
  if (range.size() != 0) std::fill(&HoleBound(range.begin), &HoleBound(range.end - 1) + 1, 0);
}

// Gives at least `below` if there is none.
uintptr_t Space::FindHole(uintptr_t from, uintptr_t below, size_t size) {
  uintptr_t at = from;
  while (at < below) {
    if (at >= high_water_) return at;
    const uintptr_t block_end = AlignUp(at + 1, kBlockSize);
    uint16_t& bound = HoleBound(at);
    if (bound != 0 && size >= bound * kLineSize) {
      at = block_end;
      continue;
    }
    // A hole that reaches the end of the block may grow when the next block changes.
    bool knows_block = at % kBlockSize == 0;
    size_t longest = 0;
    while (at < block_end && (at = lines_.FindFirst(false, {at, block_end})) < block_end) {
      const uintptr_t limit = std::min(at + size, high_water_);
      const uintptr_t end = lines_.FindFirst(true, {at, limit});
      if (end == limit) return at;
      knows_block = knows_block && end < block_end;
      longest = std::max(longest, end - at);
      at = end;
    }
    if (knows_block) bound = longest / kLineSize + 1;
  }
  return at;
}

Space::Run Space::Claim(size_t least, size_t most, uintptr_t below) {
  if (least > range().size()) return {};
  below = std::min(below, range().end - least + 1);
  uintptr_t& cursor = cursors_[std::bit_width(least / kLineSize)];
  const uintptr_t begin = FindHole(std::max(cursor, frozen_end_), below, least);
  cursor = begin;
  if (begin >= below) return {};

  uintptr_t end = std::min(begin + most, range().end);
  if (begin + least < high_water_) end = lines_.FindFirst(true, {begin + least, end});
  const Run run{{begin, end}, std::clamp(high_water_, begin, end) - begin};
  lines_.Set(run.range);
  young_runs_.push_back(run.range);
  young_bytes_ += run.range.size();
  if (end > high_water_) RaiseHighWater(end);
  return run;
}

void Space::RaiseHighWater(uintptr_t end) {
  high_water_ = end;
  const uintptr_t boundary = AlignUp(frozen_end_ + kSmallPagedBytes, kHugePageSize);
  if (has_huge_pages_ || end <= boundary) return;
  has_huge_pages_ = true;
  AdviseHugePages({boundary, range().end}, true);
}

Object* Space::FindOldObject(uintptr_t address) const {
  if (!lines_.Test(address)) return nullptr;
  const uintptr_t lowest = std::max(range().begin, address - kLargeObjectSize);
  if (const uintptr_t start = marks_.FindLast({lowest, address + 1})) {
    return address < start + SizeOf(ObjectAt(start)) ? ObjectAt(start) : nullptr;
  }
  const auto large = std::ranges::upper_bound(large_objects_, address, {}, &AddressRange::end);
  return large != large_objects_.end() && large->begin <= address ? ObjectAt(large->begin)
                                                                  : nullptr;
}

std::vector<Object*> Space::FindObjects(std::span<const uintptr_t> addresses) const {
  std::vector<Object*> found;
  for (const uintptr_t address : addresses) {
    if (Object* object = FindOldObject(address)) found.push_back(object);
  }
  for (const AddressRange& run : young_runs_) {
    auto next = std::ranges::lower_bound(addresses, run.begin);
    for (uintptr_t at = run.begin; next != addresses.end() && *next < run.end;) {
      Object* object = ObjectAt(at);
      if (object->klass == nullptr) break;
      at += SizeOf(object);
      if (*next >= at) continue;
      found.push_back(object);
      while (next != addresses.end() && *next < at) ++next;
    }
  }
  return found;
}

void Space::BeginCollection(bool full) {
  if (full) {
    marks_.Clear(active());
    lines_.Clear(active());
    ForgetHoleBounds(active());
    return;
  }
  for (const AddressRange& run : young_runs_) {
    lines_.Clear(run);
    ForgetHoleBounds(run);
  }
}

void Space::EndCollection(bool full) {
  if (full) {
    old_bytes_ = lines_.CountBytes(active());
    std::erase_if(large_objects_, [&](AddressRange object) { return !marks_.Test(object.begin); });
  }
  const size_t known_large = large_objects_.size();
  for (const AddressRange& run : young_runs_) {
    if (!full) old_bytes_ += lines_.CountBytes(run);
    // A large object always has a run to itself.
    if (run.size() >= kLargeObjectSize && marks_.Test(run.begin)) {
      large_objects_.push_back({run.begin, run.begin + SizeOf(ObjectAt(run.begin))});
    }
  }
  if (large_objects_.size() != known_large) {
    std::ranges::sort(large_objects_, {}, &AddressRange::begin);
  }
  young_runs_.clear();
  young_bytes_ = 0;
  cursors_.fill(0);
}

void Space::Trim(size_t kept_bytes) {
  ReleasePages({mark_stack_ + kLargeObjectSize, tables_.range().end});
  if (active().size() <= old_bytes_ + kept_bytes) return;
  for (uintptr_t at = frozen_end_; (at = FindHole(at, high_water_, kBlockSize)) < high_water_;) {
    const uintptr_t end = lines_.FindFirst(true, {at, high_water_});
    const size_t kept = std::min(kept_bytes, end - at);
    kept_bytes -= kept;
    const uintptr_t first = AlignUp(at + kept, kHugePageSize);
    if (end == high_water_ && first < end) {
      ReleasePages({first, AlignUp(end, kHugePageSize)});
      high_water_ = first;
    } else {
      ReleasePages({first, end & ~(kHugePageSize - 1)});
    }
    at = end;
  }
}

void Space::Freeze() {
  const uintptr_t last = lines_.FindLast(active());
  const uintptr_t end = last != 0 ? AlignUp(last + 1, kBlockSize) : frozen_end_;
  // Each page that stays costs every fork a page-table entry.
  for (uintptr_t at = frozen_end_; (at = FindHole(at, end, kPageSize)) < end;) {
    const uintptr_t hole_end = lines_.FindFirst(true, {at, end});
    ReleasePages({at, hole_end});
    at = hole_end;
  }
  ReleasePages({end, AlignUp(high_water_, kHugePageSize)});
  AdviseHugePages(range(), false);
  has_huge_pages_ = false;
  frozen_end_ = high_water_ = end;
  frozen_bytes_ += std::exchange(old_bytes_, 0);
}

}  // namespace morula
