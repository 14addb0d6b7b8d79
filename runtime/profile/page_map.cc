#include "runtime/profile/page_map.h"

#include <fmt/core.h>

#include <algorithm>
#include <map>
#include <set>

#include "dexfmt/code_item.h"
#include "dexfmt/dex_file.h"
#include "dexfmt/mutf8.h"
#include "runtime/heap/heap_parts.h"
#include "runtime/interpreter/method_body.h"
#include "runtime/oat/oat_files.h"
#include "runtime/runtime.h"

namespace morula {
namespace {

enum Region : uint8_t {
  kDex,
  kOatCode,
  kJitCode,
  kMethodArrays,
  kClasses,
  kDecodedCode,
  kHeap,
  kSideTables,
  kNativeFiles,
  kNativeMemory,
  kProfiler,
};
constexpr const char* kRegionNames[] = {
    "DEX",
    "OAT code",
    "JIT code",
    "method arrays",
    "classes",
    "decoded code",
    "heap",
    "side tables",
    "other files",
    "native memory",
    PageRegion::kProfiler,
};

class RegionFinder {
 public:
  RegionFinder(const Runtime& runtime, std::span<Class* const> classes, AddressRange log)
      : ranges_{{kMethodRange, kMethodArrays},
                {kClassRange, kClasses},
                {kCodeCellRange, kDecodedCode},
                {kLowMemoryRange, kSideTables},
                {runtime.heap->range(), kHeap},
                {runtime.heap->parts().space.side_tables(), kSideTables},
                {log, kProfiler}} {
    for (const Class* klass : classes) {
      dex_files_.insert(reinterpret_cast<uintptr_t>(klass->dex().bytes().span().data()));
    }
    if (runtime.oat == nullptr) return;
    for (const OatCode* file : runtime.oat->List()) {
      ranges_.emplace_back(file->code(), kOatCode);
      ranges_.emplace_back(file->tables(), kSideTables);
    }
  }

  Region Of(const ResidentMapping& mapping) const {
    if (!mapping.path.starts_with('/')) {
      return mapping.is_executable && mapping.path.empty() ? kJitCode : kNativeMemory;
    }
    if (mapping.path.ends_with(".oat")) return kOatCode;
    const auto dex = dex_files_.lower_bound(mapping.range.begin);
    return dex != dex_files_.end() && *dex < mapping.range.end ? kDex : kNativeFiles;
  }

  // The kernel merges neighbouring anonymous mappings, so one may span several regions.
  Region Of(uintptr_t address, Region otherwise) const {
    for (const auto& [range, region] : ranges_) {
      if (address - range.begin < range.size()) return region;
    }
    return otherwise;
  }

 private:
  std::vector<std::pair<AddressRange, Region>> ranges_;
  std::set<uintptr_t> dex_files_;
};

void AddPage(const ResidentPage& page, PageRegion& region) {
  ++(page.is_shared ? region.shared_pages : region.private_pages);
  if (region.runs.empty() ||
      region.runs.back().address + region.runs.back().states.size() * kPageSize != page.address) {
    region.runs.push_back({page.address});
  }
  region.runs.back().states += page.is_shared ? 's' : 'p';
}

class PrivatePages {
 public:
  void Add(uintptr_t address, Region region) { pages_[address] = {address, kRegionNames[region]}; }

  template <typename Describe>
  void Occupy(const void* start, size_t bytes, const Describe& describe) {
    if (bytes == 0) return;
    const auto begin = reinterpret_cast<uintptr_t>(start);
    for (auto page = pages_.upper_bound(begin - kPageSize);
         page != pages_.end() && page->first < begin + bytes; ++page) {
      page->second.occupants.push_back(describe());
    }
  }

  void OccupyWithClass(const Class& klass, const std::string& name) {
    Occupy(&klass, sizeof(Class), [&] { return "class " + name; });
    Occupy(klass.method_array, klass.methods().size_bytes(), [&] { return "methods of " + name; });
    Occupy(klass.mirror, klass.statics.mirror_size, [&] { return "static fields of " + name; });
    for (const Method& method : klass.declared_methods()) {
      const MethodBody* body = MethodBody::Of(&method);
      if (body == nullptr || !body->predecoded) continue;
      Occupy(body, sizeof(MethodBody) + sizeof(Cell) * method.code()->insns_size,
             [&] { return name + "." + Mutf8ToUtf8(method.name()); });
    }
  }

  // Frozen objects keep their mark bits for ever, so this needs no lock.
  void OccupyWithObjects(const Space& space) {
    for (auto& [address, page] : pages_) {
      if (address - space.frozen().begin >= space.frozen().size()) continue;
      std::map<const Class*, size_t> counts;
      if (const Object* first = space.FindOldObject(address)) ++counts[first->klass];
      const uintptr_t end = address + kPageSize;
      for (uintptr_t at = address;
           (at = space.marks().FindFirst(true, {at + kObjectAlignment, end})) < end;) {
        ++counts[reinterpret_cast<const Object*>(at)->klass];
      }
      for (const auto& [klass, count] : counts) {
        page.occupants.push_back(fmt::format("{} x {}", count, Mutf8ToUtf8(klass->PrettyName())));
      }
    }
  }

  // Only a page that came from the zygote has something of the zygote's on it.
  std::vector<DirtiedPage> TakeOccupied() {
    std::vector<DirtiedPage> occupied;
    for (auto& [address, page] : pages_) {
      if (!page.occupants.empty()) occupied.push_back(std::move(page));
    }
    return occupied;
  }

 private:
  std::map<uintptr_t, DirtiedPage> pages_;
};

}  // namespace

void CollectPages(Thread* self, std::span<const ResidentMapping> mappings,
                  std::span<Class* const> classes, AddressRange log, Profile& profile) {
  const RegionFinder finder(*self->runtime, classes, log);
  for (const char* name : kRegionNames) profile.regions.push_back({name});
  PrivatePages private_pages;
  for (const ResidentMapping& mapping : mappings) {
    const Region usual = finder.Of(mapping);
    for (const ResidentPage& page : mapping.pages) {
      const Region region = finder.Of(page.address, usual);
      AddPage(page, profile.regions[region]);
      if (profile.from_zygote && !page.is_shared) private_pages.Add(page.address, region);
    }
  }
  for (size_t i = 0; i < classes.size() && profile.classes[i].preloaded; ++i) {
    private_pages.OccupyWithClass(*classes[i], profile.classes[i].name);
  }
  private_pages.OccupyWithObjects(self->runtime->heap->parts().space);
  profile.dirtied_pages = private_pages.TakeOccupied();
}

}  // namespace morula
