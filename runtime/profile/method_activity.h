// Which methods ran, and in which tier. It reads the interpreter's counters and the JIT's log.
#pragma once

#include <cstdint>
#include <span>
#include <string_view>
#include <vector>

#include "classlinker/class.h"
#include "runtime/profile/profile.h"
#include "runtime/runtime.h"

namespace morula {

class MethodActivity {
 public:
  // Notes the counters of the classes that a zygote loaded, whose methods may have run there.
  explicit MethodActivity(std::span<Class* const> preloaded);

  // `classes` belong to `profile.classes`, and begin with the preloaded ones.
  void Collect(const Runtime& runtime, std::span<Class* const> classes,
               std::span<const Method* const> ran_as_oat, Profile& profile) const;

 private:
  // For each declared method of those classes, in order.
  std::vector<int32_t> initial_counters_;
};

// What a call of the method runs now: "interpreter", "jit", "oat", "jni", "runtime" or "abstract".
std::string_view DescribeEntry(const Runtime& runtime, const Method& method);

}  // namespace morula
