// The reports that are plain text: the summary, the comparison and the preload list.
#include <fmt/core.h>

#include <algorithm>
#include <cstdlib>
#include <map>

#include "dexfmt/disassembler.h"
#include "runtime/profile/reports.h"

namespace morula {
namespace {

constexpr size_t kSummaryRows = 5;
constexpr size_t kComparisonRows = 10;
constexpr size_t kCommandWidth = 60;

double Millis(int64_t nanos) { return static_cast<double>(nanos) / 1e6; }
double Ratio(uint64_t part, uint64_t whole) {
  return whole == 0 ? 0 : static_cast<double>(part) / static_cast<double>(whole);
}

bool IsControl(char letter) { return static_cast<uint8_t>(letter) < ' ' || letter == '\x7f'; }

std::string CountOfClasses(size_t count) {
  return fmt::format("{} {}", count, count == 1 ? "class" : "classes");
}

size_t CountLoaded(const Profile& profile) {
  return std::ranges::count(profile.classes, false, &ClassRecord::preloaded);
}

uint64_t CountPages(const Profile& profile, uint64_t PageRegion::* kind) {
  uint64_t count = 0;
  for (const PageRegion& region : profile.regions) {
    if (region.name != PageRegion::kProfiler) count += region.*kind;
  }
  return count;
}

std::string Heading(const Profile& profile) {
  const std::string_view command = profile.command;
  return fmt::format("{} ({})", PrintableText(command.substr(0, command.find(' ', kCommandWidth))),
                     profile.from_zygote ? "child of a zygote" : "fresh process");
}

std::string SummarizeClasses(const Profile& profile) {
  const PhaseTimes totals = profile.PhaseTotals();
  std::string text =
      fmt::format("Classes: {} loaded in {:.1f} ms, {} preloaded, {} sought in vain\n ",
                  CountLoaded(profile), Millis(totals.Sum()),
                  profile.classes.size() - CountLoaded(profile), profile.failed_lookups.size());
  for (size_t i = 0; i < totals.size(); ++i) {
    text += fmt::format("{} {} {:.1f}", i == 0 ? "" : ",", kPhaseNames[i], Millis(totals[i]));
  }
  std::vector<const ClassRecord*> costliest;
  for (const ClassRecord& record : profile.classes) {
    if (record.own.Sum() > 0) costliest.push_back(&record);
  }
  std::ranges::sort(costliest, std::greater(), [](auto* record) { return record->own.Sum(); });
  costliest.resize(std::min(costliest.size(), kSummaryRows));
  text += "\n    own ms  total ms  mostly        class\n";
  for (const ClassRecord* record : costliest) {
    text += fmt::format("{:>10.2f}{:>10.2f}  {:<12}  {}\n", Millis(record->own.Sum()),
                        Millis(record->inclusive),
                        kPhaseNames[std::ranges::max_element(record->own) - record->own.begin()],
                        PrintableText(record->name));
  }
  return text;
}

std::string SummarizeTables(const Profile& profile) {
  TableRecord all;
  uint64_t probes = 0;
  size_t longest = 0;
  for (const TableRecord& table : profile.tables) {
    all.size += table.size;
    all.capacity += table.capacity;
    all.hits += table.hits;
    all.misses += table.misses;
    for (size_t i = 0; i < table.probe_lengths.size(); ++i) {
      probes += table.probe_lengths[i] * (i + 1);
    }
    longest = std::max(longest, table.probe_lengths.size());
  }
  return fmt::format(
      "Class tables: {}, {:.0f}% full; {} hits, {} misses; {:.2f} probes a class, at most {}\n",
      profile.tables.size(), 100 * Ratio(all.size, all.capacity), all.hits, all.misses,
      Ratio(probes, all.size), longest);
}

std::string SummarizeMethods(const Profile& profile) {
  int64_t compile_time = 0;
  for (const MethodRecord& method : profile.methods) compile_time += method.compile_time;
  const auto [interpreted, jit, oat] = profile.CountMethodsByTier();
  return fmt::format(
      "Methods: {} ran as OAT code, {} as JIT code ({:.0f} ms to compile), {} "
      "interpreted\n",
      oat, jit, Millis(compile_time), interpreted);
}

std::string SummarizePages(const Profile& profile) {
  std::string text =
      fmt::format("Pages: {} shared, {} private", CountPages(profile, &PageRegion::shared_pages),
                  CountPages(profile, &PageRegion::private_pages));
  if (!profile.from_zygote) return text + "\n";
  text += fmt::format("; {} of the zygote's were dirtied", profile.dirtied_pages.size());
  for (size_t i = 0; i < profile.regions.size(); ++i) {
    const PageRegion& region = profile.regions[i];
    text += fmt::format("{}  {:<13}{:>6} /{:>5}", i % 3 == 0 ? "\n" : "", region.name,
                        region.shared_pages, region.private_pages);
  }
  return text + "\n";
}

std::string SummarizeAdvice(const Profile& profile) {
  const Advice advice(profile);
  std::string text;
  if (!advice.slow_initializers.empty()) {
    const ClassRecord& slowest = *advice.slow_initializers.front();
    text += fmt::format("  The slowest initialiser is that of {}: {:.2f} ms.\n",
                        PrintableText(slowest.name), Millis(slowest.own.back()));
  }
  if (!advice.worth_preloading.empty()) {
    text += fmt::format("  Preloading {} would save {:.1f} ms; --preload-list writes the list.\n",
                        CountOfClasses(advice.worth_preloading.size()),
                        Millis(advice.preloading_saves));
  }
  if (!advice.unused_preloaded.empty()) {
    text += fmt::format("  Nothing used {} of the preloaded classes; --json names them.\n",
                        advice.unused_preloaded.size());
  }
  return text.empty() ? "" : "Advice:\n" + text;
}

std::string Row(std::string_view label, double before, double after, int digits) {
  return fmt::format("{0:>11.{4}f}{1:>11.{4}f}{2:>+11.{4}f}  {3}\n", before, after, after - before,
                     label, digits);
}

std::string CompareClasses(const Profile& before, const Profile& after) {
  struct Change {
    int64_t time[2] = {};
    bool loaded[2] = {};
  };
  // A hidden class's name ends in its address, which differs from run to run.
  std::map<std::string, Change> changes;
  for (const size_t side : {0, 1}) {
    for (const ClassRecord& record : (side == 0 ? before : after).classes) {
      Change& change = changes[record.name.substr(0, record.name.find('/'))];
      change.time[side] += record.own.Sum();
      change.loaded[side] |= !record.preloaded;
    }
  }
  std::vector<std::pair<std::string, Change>> sorted(changes.begin(), changes.end());
  std::erase_if(sorted, [](auto& entry) { return entry.second.time[0] == entry.second.time[1]; });
  std::ranges::sort(sorted, std::greater(), [](const auto& entry) {
    return std::abs(entry.second.time[1] - entry.second.time[0]);
  });
  sorted.resize(std::min(sorted.size(), kComparisonRows));
  std::string text = sorted.empty() ? "" : "\nThe classes whose own time changed most (ms):\n";
  for (const auto& [name, change] : sorted) {
    const char* note = change.loaded[0] == change.loaded[1] ? ""
                       : change.loaded[0]                   ? " (loaded only in A)"
                                                            : " (loaded only in B)";
    text += Row(PrintableText(name) + note, Millis(change.time[0]), Millis(change.time[1]), 2);
  }
  return text;
}

}  // namespace

std::string SummarizeProfile(const Profile& profile) {
  return fmt::format("\nProfile of {}: {:.1f} ms, status {}\n", Heading(profile),
                     Millis(profile.wall_time), profile.status) +
         SummarizeClasses(profile) + SummarizeTables(profile) + SummarizeMethods(profile) +
         SummarizePages(profile) + SummarizeAdvice(profile);
}

std::string CompareProfiles(const Profile& before, const Profile& after) {
  std::string text = fmt::format("A: {}\nB: {}\n\n{:>11}{:>11}{:>11}\n", Heading(before),
                                 Heading(after), "A", "B", "change");
  const auto count = [&](std::string_view label, auto of) {
    text += Row(label, static_cast<double>(of(before)), static_cast<double>(of(after)), 0);
  };
  text += Row("whole run (ms)", Millis(before.wall_time), Millis(after.wall_time), 2);
  const PhaseTimes first = before.PhaseTotals();
  const PhaseTimes second = after.PhaseTotals();
  for (size_t i = 0; i < kPhaseNames.size(); ++i) {
    text += Row(fmt::format("{} (ms)", kPhaseNames[i]), Millis(first[i]), Millis(second[i]), 2);
  }
  count("classes loaded", CountLoaded);
  for (size_t i = 0; i < kTierNames.size(); ++i) {
    count(fmt::format("methods: {}", kTierNames[i]),
          [i](const Profile& profile) { return profile.CountMethodsByTier()[i]; });
  }
  count("shared pages", [](auto& run) { return CountPages(run, &PageRegion::shared_pages); });
  count("private pages", [](auto& run) { return CountPages(run, &PageRegion::private_pages); });
  return text + CompareClasses(before, after);
}

std::string ProfileToPreloadList(const Profile& profile) {
  std::string text = "# The classes that " + Heading(profile) + " used.\n";
  for (const ClassRecord& record : profile.classes) {
    if (record.used && record.preloadable && std::ranges::none_of(record.name, IsControl)) {
      text += record.name + "\n";
    }
  }
  return text;
}

}  // namespace morula
