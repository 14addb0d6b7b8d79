// This process's resident pages, as the kernel accounts for them in /proc.
#pragma once

#include <sys/types.h>

#include <string>
#include <vector>

#include "classlinker/low_memory.h"
#include "dexfmt/result.h"

namespace morula {

// It has a 64-bit entry for each page, with these bits.
inline constexpr const char* kPagemap = "/proc/self/pagemap";
inline constexpr uint64_t kPagePresent = uint64_t{1} << 63;
inline constexpr uint64_t kPageOfFile = uint64_t{1} << 61;
inline constexpr uint64_t kPageExclusive = uint64_t{1} << 56;

inline off_t OffsetInPagemap(uintptr_t address) {
  return static_cast<off_t>(address / kPageSize * sizeof(uint64_t));
}

struct ResidentPage {
  uintptr_t address;
  // Another process maps it too.
  bool is_shared;
};

struct ResidentMapping {
  AddressRange range;
  // A file, a name such as "[heap]", or nothing.
  std::string path;
  bool is_readable;
  bool is_executable;
  std::vector<ResidentPage> pages;
};

// The mappings that have any, in ascending order.
Result<std::vector<ResidentMapping>> ReadResidentPages();

// True if the page at that address is resident, and a file's own rather than a copy.
bool IsFileBacked(uintptr_t address);

}  // namespace morula
