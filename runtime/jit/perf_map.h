// Names compiled code for `perf`, in /tmp/perf-PID.map, if MORULA_PERF_MAP is set.
#pragma once

#include <cstddef>
#include <cstdint>
#include <string_view>

namespace morula {

bool WantsPerfMap();
void AddToPerfMap(uintptr_t begin, size_t size, std::string_view name);
// In a forked child, whose map has another name.
void InheritPerfMap();

}  // namespace morula
