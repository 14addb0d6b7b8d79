// What one profiled run found. It holds no pointer into the runtime, so every report can also be
// made from a file. Text is UTF-8, and times are nanoseconds.
#pragma once

#include <array>
#include <cstdint>
#include <numeric>
#include <string>
#include <string_view>
#include <vector>

namespace morula {

// In the order of LinkPhase.
inline constexpr std::array<std::string_view, 7> kPhaseNames = {
    "lookup", "translate", "load_members", "link", "verify", "link_code", "initialize"};

struct PhaseTimes : std::array<int64_t, kPhaseNames.size()> {
  int64_t Sum() const { return std::accumulate(begin(), end(), int64_t{0}); }
};

struct ClassRecord {
  std::string descriptor;
  // As Class.getName has it.
  std::string name;
  std::string loader;
  std::string source;
  // Both are empty for a preloaded class.
  std::string thread;
  std::string cause;
  bool preloaded = false;
  // The run loaded, looked up or initialised it or a subtype, or ran one of its methods or
  // resolved code that names it.
  bool used = false;
  // A zygote can load it by name: it is not hidden, comes from a built-in loader, and keeps nothing
  // that a child cannot reset.
  bool preloadable = false;
  uint32_t metadata_bytes = 0;
  // Without and with the phases that ran within each one.
  PhaseTimes own{};
  PhaseTimes total{};
  // Of all its phases, with no moment counted twice.
  int64_t inclusive = 0;
};

// One phase of one class.
struct PhaseSpan {
  static constexpr int32_t kNoClass = -1;

  // An index into Profile::classes. Without one, `name` says what was sought.
  int32_t klass = kNoClass;
  std::string name;
  uint8_t phase = 0;
  uint32_t thread = 0;
  uint32_t depth = 0;
  int64_t start = 0;
  int64_t duration = 0;
};

// The searches for a class that its loader never gave.
struct FailedLookup {
  std::string name;
  std::string loader;
  uint32_t count = 0;
  int64_t own = 0;
};

struct TableRecord {
  std::string loader;
  uint64_t size = 0;
  uint64_t capacity = 0;
  uint64_t hits = 0;
  uint64_t misses = 0;
  // probe_lengths[n] classes are found by looking at n + 1 slots.
  std::vector<size_t> probe_lengths;
};

enum class MethodTier : uint8_t { kInterpreted, kJit, kOat };
inline constexpr std::array<std::string_view, 3> kTierNames = {"interpreted", "jit", "oat"};

// A method that ran, with the tier that it ended in.
struct MethodRecord {
  uint32_t klass = 0;
  // "charAt(I)C"
  std::string name;
  MethodTier tier = MethodTier::kInterpreted;
  uint32_t compilations = 0;
  int64_t compile_time = 0;
};

// Resident pages that follow each other: 's' for a shared one, 'p' for a private one.
struct PageRun {
  uint64_t address = 0;
  std::string states;
};

struct PageRegion {
  // The region that totals leave out.
  static constexpr const char* kProfiler = "profiler";

  std::string name;
  uint64_t shared_pages = 0;
  uint64_t private_pages = 0;
  std::vector<PageRun> runs;
};

// A page that came from the zygote, and that the child no longer shares.
struct DirtiedPage {
  uint64_t address = 0;
  std::string region;
  std::vector<std::string> occupants;
};

struct Profile {
  static constexpr int kVersion = 1;

  std::string command;
  bool from_zygote = false;
  int status = 0;
  int64_t wall_time = 0;
  std::vector<std::string> threads;
  // In the order of their definition.
  std::vector<ClassRecord> classes;
  // In the order of their start on each thread.
  std::vector<PhaseSpan> spans;
  std::vector<FailedLookup> failed_lookups;
  // Of the jars and modules that were opened for those.
  int64_t vain_translation = 0;
  std::vector<TableRecord> tables;
  std::vector<MethodRecord> methods;
  std::vector<PageRegion> regions;
  std::vector<DirtiedPage> dirtied_pages;

  // The own time of each phase over the whole run, failed lookups included.
  PhaseTimes PhaseTotals() const;
  std::array<size_t, kTierNames.size()> CountMethodsByTier() const;
};

// What a user can do about a profile. Each list has the costliest class first.
struct Advice {
  explicit Advice(const Profile& profile);

  std::vector<const ClassRecord*> slow_initializers;
  std::vector<const ClassRecord*> worth_preloading;
  // What loading those took: all their phases but initialisation, which stays in the child.
  int64_t preloading_saves = 0;
  std::vector<const ClassRecord*> unused_preloaded;
};

}  // namespace morula
