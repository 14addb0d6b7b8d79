#include "runtime/profile/profile.h"

#include <algorithm>
#include <functional>

namespace morula {
namespace {

constexpr size_t kSlowInitializerCount = 20;
constexpr int64_t kNoticeableNanos = 10'000;
constexpr size_t kTranslate = 1;
static_assert(kPhaseNames[kTranslate] == "translate");

int64_t InitializerTime(const ClassRecord* record) { return record->own.back(); }

// A folder's classes are read in every run, but a jar or a module is translated only once.
int64_t LoadingTime(const ClassRecord* record) {
  const int64_t once = record->source.ends_with('/') ? 0 : record->own[kTranslate];
  return record->own.Sum() - InitializerTime(record) - once;
}

}  // namespace

PhaseTimes Profile::PhaseTotals() const {
  PhaseTimes totals{};
  for (const ClassRecord& record : classes) {
    std::ranges::transform(totals, record.own, totals.begin(), std::plus());
  }
  for (const FailedLookup& lookup : failed_lookups) totals.front() += lookup.own;
  totals[kTranslate] += vain_translation;
  return totals;
}

std::array<size_t, kTierNames.size()> Profile::CountMethodsByTier() const {
  std::array<size_t, kTierNames.size()> counts{};
  for (const MethodRecord& method : methods) ++counts[static_cast<size_t>(method.tier)];
  return counts;
}

Advice::Advice(const Profile& profile) {
  for (const ClassRecord& record : profile.classes) {
    if (InitializerTime(&record) >= kNoticeableNanos) slow_initializers.push_back(&record);
    if (record.preloaded && !record.used) unused_preloaded.push_back(&record);
    if (!record.preloaded && record.preloadable) {
      worth_preloading.push_back(&record);
      preloading_saves += LoadingTime(&record);
    }
  }
  std::ranges::sort(slow_initializers, std::greater(), InitializerTime);
  slow_initializers.resize(std::min(slow_initializers.size(), kSlowInitializerCount));
  std::ranges::sort(worth_preloading, std::greater(), LoadingTime);
  std::ranges::sort(unused_preloaded, std::greater(), &ClassRecord::metadata_bytes);
}

}  // namespace morula
