// Zeroed, private address space that costs memory only where it is touched.
#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <utility>

#include "classlinker/low_memory.h"

namespace morula {

class Reservation {
 public:
  // At `address`, or anywhere if that is 0. Nothing, with errno set, if the kernel refuses.
  static std::optional<Reservation> Make(uintptr_t address, size_t size);

  Reservation(Reservation&& other) noexcept : range_(std::exchange(other.range_, {})) {}
  Reservation& operator=(Reservation&&) = delete;
  ~Reservation();

  AddressRange range() const { return range_; }

 private:
  explicit Reservation(AddressRange range) : range_(range) {}

  AddressRange range_;
};

// Gives the whole pages within `range` back to the kernel. They read as zero afterwards.
void ReleasePages(AddressRange range);
void AdviseHugePages(AddressRange range, bool wanted);

}  // namespace morula
