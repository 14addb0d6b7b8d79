// `morula aot`: compiles a class path or a module of the JDK ahead of time.
#include <fmt/core.h>

#include <algorithm>

#include "classlinker/class_path.h"
#include "classlinker/jdk_image.h"
#include "classlinker/jdk_locator.h"
#include "cli/commands.h"
#include "cli/option_parser.h"
#include "dexfmt/progress_bar.h"
#include "runtime/jdk/loading/search_path.h"
#include "runtime/oat/oat_compiler.h"
#include "runtime/options/command_line.h"
#include "runtime/usage/usage_profile.h"

namespace morula {
namespace {

// A launch passes over what it cannot read, but here that is surely a mistake.
Result<> CheckAotClassPath(const std::string& class_path) {
  for (const PathEntry& entry : ParseClassPath(class_path)) {
    if (entry.kind == PathEntry::Kind::kFolder) continue;
    const Result<DexContainer> opened =
        DexContainer::Open(entry.path, CacheStore::FromEnvironment());
    if (!opened) return Fail(opened.error());
  }
  return {};
}

Result<> CheckAotModule(const std::string& module) {
  const auto installed = LocateJdk();
  if (!installed) return Fail(installed.error());
  const auto image = JdkImage::Open(installed->home, CacheStore::FromEnvironment());
  if (!image) return Fail(image.error());
  if (std::ranges::count((*image)->ModuleNames(), module) != 0) return {};
  return Fail(
      fmt::format("{}: the JDK in {} has no such module with classes", module, installed->home));
}

void PrintOatReport(const OatReport& report) {
  fmt::print("{}: {} classes, {} compiled methods, {} KiB\n", report.path, report.classes,
             report.methods, (report.bytes + 1023) / 1024);
  if (report.skipped_classes == 0) return;
  fmt::print("Left out: {} classes that do not load or verify\n", report.skipped_classes);
}

}  // namespace

int AotCommand(int argc, char** argv) {
  OptionParser parser(
      "morula aot",
      "Compiles a class path or a module of the JDK into an OAT file in the cache.\n"
      "Launches with the same class path then use it.",
      "morula aot -cp app.jar\n"
      "morula aot -cp app.jar --profile baseline-prof.txt\n"
      "morula aot --module java.base --filter speed-profile");
  OatRequest request;
  std::string class_path;
  std::string filter;
  std::string profile_path;
  const std::vector<std::string> filters(oat::kFilterNames.begin(), oat::kFilterNames.end());
  parser.Add("--class-path", class_path, "The class path, as the program is launched with it");
  parser.Add("-m,--module", request.module, "A module of the JDK, in place of a class path");
  parser.AddChoice("--filter", filter, filters,
                   "No code, the profile's methods, or all (the default without a profile)");
  parser.Add("--profile", profile_path, "A profile in Android's baseline-profile text format");
  parser.Add("-j,--jobs", request.jobs, "The number of threads; by default one for each processor");
  if (const std::optional<int> status = parser.Parse(argc, argv)) return *status;
  if (class_path.empty() == request.module.empty()) {
    return parser.ReportBadUsage("give either -cp or --module");
  }
  if (filter.empty()) filter = profile_path.empty() ? "speed" : "speed-profile";
  request.filter = static_cast<oat::Filter>(std::ranges::find(filters, filter) - filters.begin());

  const Result<UsageProfile> profile =
      profile_path.empty() ? UsageProfile() : UsageProfile::ReadFile(profile_path);
  if (!profile) return ReportBadInput(profile.error());
  request.profile = &*profile;
  const CommandLine command = ParseJavaCommandLine({"-cp", class_path, "Main"}, {});
  request.options = command.options;
  const Result<> checked = request.module.empty() ? CheckAotClassPath(request.options.class_path)
                                                  : CheckAotModule(request.module);
  if (!checked) return ReportBadInput(checked.error());

  ProgressBar bar("methods");
  request.progress = [&bar](size_t done, size_t total) { bar.Show(done, total); };
  const Result<OatReport> report = CompileOat(request);
  bar.Clear();
  if (!report) return ReportBadInput(report.error());
  PrintOatReport(*report);
  return kExitSuccess;
}

}  // namespace morula
