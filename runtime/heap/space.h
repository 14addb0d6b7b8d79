// The heap's addresses, and the side tables that say which of them hold objects.
//
// Memory is handed out in runs of whole lines. A line's bit is set while it is part of a run handed
// out since the last collection, or holds part of a marked object. Objects of any size lie
// anywhere, so a dead large array becomes room for small objects and the other way round.
//
// A mark bit is set at the start of each old object: one that survived the last collection. Young
// objects have no bit; they lie end to end from the start of a run, and are followed by zeros.
//
// Nothing here locks. The caller holds HeapParts::mutex or has stopped the world.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

#include "dexfmt/result.h"
#include "runtime/heap/address_bitmap.h"
#include "runtime/heap/reservation.h"
#include "runtime/object.h"

namespace morula {

using MarkBitmap = AddressBitmap<Ref::kShift>;
using LineBitmap = AddressBitmap<6>;

class Space {
 public:
  static constexpr size_t kLineSize = LineBitmap::kGranule;
  // Objects of at least this size are also listed, so that no search for the start of an object
  // goes further back.
  static constexpr size_t kLargeObjectSize = size_t{32} << 10;

  struct Run {
    AddressRange range;
    // The caller must zero this many bytes at the start. The rest has never been touched.
    size_t dirty_bytes;
  };

  // Reserves room for a heap of `max_bytes`, and more where it can, since a forked child may be
  // given a higher limit. A `base` of 0 takes the usual place.
  static Result<Space> Create(uintptr_t base, size_t max_bytes);

  AddressRange range() const { return heap_.range(); }
  AddressRange frozen() const { return {range().begin, frozen_end_}; }
  // Every object that is not frozen lies here.
  AddressRange active() const { return {frozen_end_, high_water_}; }
  AddressRange occupied() const { return {range().begin, high_water_}; }
  AddressRange side_tables() const { return tables_.range(); }
  MarkBitmap marks() const { return marks_; }
  LineBitmap lines() const { return lines_; }
  // Room for an entry for every object.
  Ref* mark_stack() const { return reinterpret_cast<Ref*>(mark_stack_); }

  size_t frozen_bytes() const { return frozen_bytes_; }
  // Both count whole lines. Old bytes leave out the frozen ones.
  size_t old_bytes() const { return old_bytes_; }
  size_t young_bytes() const { return young_bytes_; }

  // Takes at least `least` and at most `most` bytes, both multiples of kLineSize, from the lowest
  // hole that starts below `below`. An empty run if there is none.
  Run Claim(size_t least, size_t most, uintptr_t below);

  // The old object that contains the address, or null.
  Object* FindOldObject(uintptr_t address) const;
  // The objects that contain any of the sorted addresses, young ones included.
  std::vector<Object*> FindObjects(std::span<const uintptr_t> addresses) const;

  // Frees the lines of young objects and, if `full`, of all that are not frozen, and unmarks them.
  // Marking then takes back what is alive.
  void BeginCollection(bool full);
  void EndCollection(bool full);
  // Gives free memory back to the kernel, except for the lowest `kept_bytes` of it.
  void Trim(size_t kept_bytes);
  // After a full collection: makes every object frozen.
  void Freeze();

 private:
  // Searches skip whole blocks that are known to have no hole of the wanted size.
  static constexpr size_t kBlockSize = size_t{32} << 10;

  Space(Reservation heap, Reservation tables);
  static size_t TableBytes(size_t heap_bytes);

  uintptr_t FindHole(uintptr_t from, uintptr_t below, size_t size);
  // 0 if unknown, or else a number of lines that no hole in the address's block reaches.
  uint16_t& HoleBound(uintptr_t address) const;
  void ForgetHoleBounds(AddressRange range) const;
  void RaiseHighWater(uintptr_t end);

  Reservation heap_;
  Reservation tables_;
  MarkBitmap marks_;
  LineBitmap lines_;
  uintptr_t hole_bounds_;
  uintptr_t mark_stack_;

  uintptr_t frozen_end_;
  // Memory from here on is zero and costs nothing.
  uintptr_t high_water_;
  bool has_huge_pages_ = false;
  size_t frozen_bytes_ = 0;
  size_t old_bytes_ = 0;
  size_t young_bytes_ = 0;
  // Where the search goes on, by the logarithm of the wanted size.
  std::array<uintptr_t, 36> cursors_{};
  std::vector<AddressRange> young_runs_;
  // Sorted.
  std::vector<AddressRange> large_objects_;
};

}  // namespace morula
