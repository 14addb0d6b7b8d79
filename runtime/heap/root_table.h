// Slots with fixed addresses, which hold objects for code outside the heap.
#pragma once

#include <deque>
#include <vector>

#include "runtime/object.h"

namespace morula {

class RootTable {
 public:
  Object** Add(Object* object) {
    if (free_.empty()) return &slots_.emplace_back(object);
    Object** slot = free_.back();
    free_.pop_back();
    *slot = object;
    return slot;
  }

  void Remove(Object** slot) {
    *slot = nullptr;
    free_.push_back(slot);
  }

  // Free slots hold null.
  std::deque<Object*>& slots() { return slots_; }

 private:
  std::deque<Object*> slots_;
  std::vector<Object**> free_;
};

}  // namespace morula
