// Reaches the system properties through the heap, without running Java code.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "runtime/threads/thread.h"

namespace morula {

// Those that a program has set or cleared. It works while other threads are stopped.
std::vector<std::string> ChangedProperties(Thread* self);

// Where one property's value is kept, in System's table and in the copy that the JDK saves at boot.
// It lasts only until a property is added or removed.
class PropertyCell {
 public:
  PropertyCell(Thread* self, const std::string& name);

  // False if there is no such property.
  bool Set(Object* value) const;

 private:
  Object* node_;
  Object* saved_node_;
  uint32_t offset_ = 0;
  uint32_t saved_offset_ = 0;
};

}  // namespace morula
