// `morula cache`: lists and cleans the cache.
#include <fmt/core.h>

#include <ctime>

#include "classlinker/cache_files.h"
#include "classlinker/cache_store.h"
#include "cli/commands.h"
#include "cli/option_parser.h"
#include "dexfmt/disassembler.h"

namespace morula {
namespace {

std::string DescribeSize(uint64_t bytes) {
  if (bytes < (1 << 20)) return fmt::format("{} KiB", (bytes + 1023) / 1024);
  return fmt::format("{:.1f} MiB", static_cast<double>(bytes) / (1 << 20));
}

std::string DescribeTotal(const std::vector<CacheFile>& files) {
  uint64_t total = 0;
  for (const CacheFile& file : files) total += file.size;
  return fmt::format("{} {}, {}", files.size(), files.size() == 1 ? "entry" : "entries",
                     DescribeSize(total));
}

std::string DescribeDay(time_t time) {
  tm local{};
  localtime_r(&time, &local);
  return fmt::format("{:04}-{:02}-{:02}", local.tm_year + 1900, local.tm_mon + 1, local.tm_mday);
}

int List(const CacheStore& cache) {
  const std::vector<CacheFile> files = ListCacheFiles(cache.directory());
  constexpr const char* kRow = "%-8s %10s  %-10s  %s\n";
  if (!files.empty()) std::printf(kRow, "KIND", "SIZE", "LAST USED", "MADE FROM");
  for (const CacheFile& file : files) {
    std::printf(kRow, file.kind.c_str(), DescribeSize(file.size).c_str(),
                DescribeDay(file.last_used).c_str(),
                PrintableText(ReadCacheLabel(file).value_or("(damaged)")).c_str());
  }
  std::printf("%s: %s of at most %s\n", cache.directory().c_str(), DescribeTotal(files).c_str(),
              DescribeSize(cache.capacity()).c_str());
  return kExitSuccess;
}

int Clean(const CacheStore& cache, uint64_t keep) {
  std::printf("%s: removed %s\n", cache.directory().c_str(),
              DescribeTotal(TrimCache(cache.directory(), keep)).c_str());
  const std::vector<CacheFile> left = ListCacheFiles(cache.directory());
  uint64_t total = 0;
  for (const CacheFile& file : left) total += file.size;
  if (total <= keep) return kExitSuccess;
  return ReportBadInput({cache.directory() + ": cannot remove " + DescribeTotal(left)});
}

}  // namespace

int CacheCommand(int argc, char** argv) {
  std::string action;
  unsigned keep_megabytes = 0;
  OptionParser parser(
      "morula cache",
      "Lists or removes the translated and compiled code in the cache. MORULA_CACHE_DIR sets its\n"
      "folder, and MORULA_CACHE_MAX_MB (default 2048) the size past which the entries that were\n"
      "used longest ago are removed.",
      "morula cache list\n  morula cache clean --keep 200");
  parser.AddChoice("ACTION", action, {"list", "clean"}, "What to do", Presence::kRequired);
  parser.Add("--keep", keep_megabytes, "With clean: keep this many MiB of the latest entries");
  if (const std::optional<int> status = parser.Parse(argc, argv)) return *status;
  const CacheStore cache = CacheStore::FromEnvironment();
  return action == "list" ? List(cache) : Clean(cache, uint64_t{keep_megabytes} << 20);
}

}  // namespace morula
