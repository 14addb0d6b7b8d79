// A bump allocator over one range of low memory. Nothing is freed singly: an allocator gives all
// its pages back when it is destroyed.
#pragma once

#include <cstddef>
#include <mutex>
#include <new>
#include <vector>

#include "classlinker/low_memory.h"

namespace morula {

class LinearAlloc {
 public:
  // `range` is kMethodRange, kClassRange, kCodeCellRange or kCounterRange.
  explicit LinearAlloc(AddressRange range) : range_(range) {}
  ~LinearAlloc();
  LinearAlloc(const LinearAlloc&) = delete;
  LinearAlloc& operator=(const LinearAlloc&) = delete;

  // Zeroed memory, or null when the range is full. Thread-safe.
  void* Allocate(size_t size, size_t alignment);

  template <typename T>
  T* New() {
    void* memory = Allocate(sizeof(T), alignof(T));
    return memory ? new (memory) T : nullptr;
  }

  // For types whose zero bytes are a valid value. Writes nothing, so untouched pages stay clean.
  template <typename T>
  T* NewArray(size_t count) {
    return static_cast<T*>(Allocate(sizeof(T) * count, alignof(T)));
  }

  // Moves on to a fresh page, so that a forked child does not write to the ones it shares.
  void Freeze();

  size_t bytes_used() const { return bytes_used_; }
  std::vector<AddressRange> Chunks() const;

 private:
  AddressRange range_;
  mutable std::mutex mutex_;
  uintptr_t cursor_ = 0;
  uintptr_t limit_ = 0;
  size_t bytes_used_ = 0;
  std::vector<AddressRange> chunks_;
};

}  // namespace morula
