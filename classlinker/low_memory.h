// The fixed map of the low 2 GiB. Metadata lives there so that an object header, a vtable slot or
// an instruction operand names a class or a method in 32 bits, with nothing to decode.
#pragma once

#include <atomic>
#include <cstddef>
#include <cstdint>

#include "dexfmt/result.h"

namespace morula {

struct AddressRange {
  uintptr_t begin;
  uintptr_t end;

  constexpr size_t size() const { return end - begin; }
  bool Contains(const void* pointer) const {
    return reinterpret_cast<uintptr_t>(pointer) - begin < size();
  }
};

inline constexpr size_t kPageSize = 4096;

// One byte for each 512 bytes of the 32 GiB that references reach.
inline constexpr AddressRange kCardTableRange{0x1000'0000, 0x1400'0000};
// Side tables with a 4-byte entry for each 32 bytes of kMethodRange.
inline constexpr AddressRange kMethodBodyTableRange{0x1400'0000, 0x1600'0000};
// Hotness counters, in the order in which methods first ran.
inline constexpr AddressRange kCounterRange{0x1600'0000, 0x1800'0000};
// Method arrays and nothing else.
inline constexpr AddressRange kMethodRange{0x1800'0000, 0x2800'0000};
// Classes, fields, vtables, interface tables and class tables.
inline constexpr AddressRange kClassRange{0x2800'0000, 0x3c00'0000};
// The interpreter's decoded instructions and call sites.
inline constexpr AddressRange kCodeCellRange{0x3c00'0000, 0x5000'0000};
inline constexpr AddressRange kLowMemoryRange{kCardTableRange.begin, kCodeCellRange.end};

// Maps all of the above, zeroed and uncommitted. Later calls do nothing.
Result<> ReserveLowMemory();

template <typename T>
constexpr T AlignUp(T value, size_t alignment) {
  return static_cast<T>((value + alignment - 1) & ~(alignment - 1));
}

// A pointer into low memory.
template <typename T>
class LowPtr {
 public:
  constexpr LowPtr() = default;
  LowPtr(T* pointer) : bits_(static_cast<uint32_t>(reinterpret_cast<uintptr_t>(pointer))) {}

  static LowPtr FromBits(uint32_t bits) { return reinterpret_cast<T*>(uintptr_t{bits}); }

  uint32_t bits() const { return bits_; }
  T* get() const { return reinterpret_cast<T*>(uintptr_t{bits_}); }
  operator T*() const { return get(); }
  T* operator->() const { return get(); }

  T* LoadAcquire() const { return FromBits(__atomic_load_n(&bits_, __ATOMIC_ACQUIRE)); }
  void StoreRelease(T* pointer) {
    __atomic_store_n(&bits_, LowPtr(pointer).bits_, __ATOMIC_RELEASE);
  }

 private:
  uint32_t bits_ = 0;
};

}  // namespace morula
