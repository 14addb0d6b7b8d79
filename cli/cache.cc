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
  return fmt::format("{} {}, {}", files.size(), files.size() == 1 ? "entry" : "entries",
                     DescribeSize(TotalSize(files)));
}

std::string DescribeDay(time_t time) {
  tm local{};
  localtime_r(&time, &local);
  return fmt::format("{:04}-{:02}-{:02}", local.tm_year + 1900, local.tm_mon + 1, local.tm_mday);
}

int List(const CacheStore& cache) {
  const std::vector<CacheFile> files = ListCacheFiles(cache.directory());
  constexpr std::string_view kRow = "{:<8} {:>10}  {:<10}  {}\n";
  if (!files.empty()) fmt::print(kRow, "KIND", "SIZE", "LAST USED", "MADE FROM");
  for (const CacheFile& file : files) {
    fmt::print(kRow, file.kind, DescribeSize(file.size), DescribeDay(file.last_used),
               PrintableText(ReadCacheLabel(file).value_or("(damaged)")));
  }
  fmt::print("{}: {} of at most {}\n", cache.directory(), DescribeTotal(files),
             DescribeSize(cache.capacity()));
  return kExitSuccess;
}

int Clean(const CacheStore& cache, uint64_t keep) {
  fmt::print("{}: removed {}\n", cache.directory(),
             DescribeTotal(TrimCache(cache.directory(), keep)));
  const std::vector<CacheFile> left = ListCacheFiles(cache.directory());
  if (TotalSize(left) <= keep) return kExitSuccess;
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
      "morula cache list\nmorula cache clean --keep 200");
  parser.AddChoice("ACTION", action, {"list", "clean"}, "What to do", Presence::kRequired);
  parser.Add("--keep", keep_megabytes, "With clean: keep this many MiB of the latest entries");
  if (const std::optional<int> status = parser.Parse(argc, argv)) return *status;
  const CacheStore cache = CacheStore::FromEnvironment();
  return action == "list" ? List(cache) : Clean(cache, uint64_t{keep_megabytes} << 20);
}

}  // namespace morula
