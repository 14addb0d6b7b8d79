// smaps says how many pages of each mapping are resident, and pagemap says which.
#include "runtime/profile/resident_pages.h"

#include <fcntl.h>
#include <unistd.h>

#include <algorithm>
#include <cinttypes>
#include <cstdio>
#include <span>

#include "dexfmt/mapped_file.h"
#include "runtime/options/text_file.h"

namespace morula {
namespace {

// Memory that was read and never written is the kernel's one page of zeros. It is present without
// being resident, and only a privileged process can tell it by its frame number.
bool IsZeroPage(const ResidentMapping& mapping, uintptr_t address, uint64_t entry) {
  if ((entry & (kPageOfFile | kPageExclusive)) != 0 || !mapping.is_readable) return false;
  const std::span words(reinterpret_cast<const uint64_t*>(address), kPageSize / sizeof(uint64_t));
  return std::ranges::all_of(words, [](uint64_t word) { return word == 0; });
}

// A reservation may span gigabytes, so it stops when it has found all the pages.
void FindPages(int pagemap, size_t count, ResidentMapping& mapping) {
  uint64_t entries[2048];
  uintptr_t address = mapping.range.begin;
  while (address < mapping.range.end && mapping.pages.size() < count) {
    const size_t wanted = std::min(std::size(entries), (mapping.range.end - address) / kPageSize);
    const ssize_t bytes =
        pread(pagemap, entries, wanted * sizeof(uint64_t), OffsetInPagemap(address));
    if (bytes <= 0) return;
    for (const uint64_t entry : std::span(entries, bytes / sizeof(uint64_t))) {
      if ((entry & kPagePresent) != 0 && !IsZeroPage(mapping, address, entry)) {
        mapping.pages.push_back({address, (entry & kPageExclusive) == 0});
      }
      address += kPageSize;
    }
  }
}

}  // namespace

Result<std::vector<ResidentMapping>> ReadResidentPages() {
  const Result<std::string> smaps = ReadTextFile("/proc/self/smaps");
  if (!smaps) return Fail(smaps.error());
  const int pagemap = open(kPagemap, O_RDONLY | O_CLOEXEC);
  if (pagemap < 0) return Fail(ErrorFromErrno(kPagemap));

  std::vector<ResidentMapping> mappings;
  std::string header;
  for (const std::string_view line : Split(*smaps, '\n')) {
    if (line.find('-') < line.find(':')) header = line;
    if (!line.starts_with("Rss:")) continue;
    const size_t count = std::strtoull(&line[line.find(':') + 1], nullptr, 10) * 1024 / kPageSize;
    AddressRange range{};
    char rights[5];
    int path_offset = 0;
    if (count == 0 || std::sscanf(header.c_str(), "%" SCNxPTR "-%" SCNxPTR " %4s %*s %*s %*s %n",
                                  &range.begin, &range.end, rights, &path_offset) != 3) {
      continue;
    }
    mappings.push_back({range, header.substr(path_offset), rights[0] == 'r', rights[2] == 'x'});
    FindPages(pagemap, count, mappings.back());
  }
  close(pagemap);
  return mappings;
}

bool IsFileBacked(uintptr_t address) {
  const int pagemap = open(kPagemap, O_RDONLY | O_CLOEXEC);
  if (pagemap < 0) return false;
  uint64_t entry = 0;
  const bool is_known = pread(pagemap, &entry, sizeof entry, OffsetInPagemap(address)) > 0;
  close(pagemap);
  return is_known && (entry & kPageOfFile) != 0;
}

}  // namespace morula
