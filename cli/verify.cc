// `morula verify`: checks a file's structure and bytecode, and runs nothing.
#include <fmt/core.h>

#include <cstdio>
#include <deque>

#include "classlinker/jdk_locator.h"
#include "classlinker/verifier/verify_container.h"
#include "cli/commands.h"
#include "cli/input_classes.h"
#include "cli/option_parser.h"
#include "dexfmt/disassembler.h"
#include "runtime/options/text_file.h"

namespace morula {
namespace {

struct VerifyOptions {
  std::vector<std::string> paths;
  std::string class_path;
  bool quiet = false;
};

std::string CountOf(size_t number, std::string_view one, std::string_view many) {
  return fmt::format("{} {}", number, number == 1 ? one : many);
}

void PrintReport(const std::string& path, const VerifyReport& report, bool quiet) {
  for (const std::string& name : report.unresolved) {
    if (!quiet) std::printf("unresolved: %s\n", PrintableText(name).c_str());
  }
  for (const std::string& fault : report.faults) std::printf("%s\n", PrintableText(fault).c_str());
  std::printf(
      "%s: %s: %s, %s\n", path.c_str(),
      report.faults.empty() ? "ok" : CountOf(report.faults.size(), "fault", "faults").c_str(),
      CountOf(report.class_count, "class", "classes").c_str(),
      CountOf(report.unresolved.size(), "unresolved name", "unresolved names").c_str());
}

int VerifyFile(const std::string& path, JdkImage& jdk, const std::deque<DexContainer>& libraries,
               bool quiet) {
  const Result<DexContainer> classes = OpenInputClasses(path);
  if (!classes) return ReportBadInput(classes.error());
  std::vector<const DexContainer*> class_path = {&*classes};
  for (const DexContainer& library : libraries) class_path.push_back(&library);
  OfflineLinker offline(jdk, std::move(class_path));
  const VerifyReport report = VerifyContainer(offline, *classes);
  PrintReport(path, report, quiet);
  return report.faults.empty() ? kExitSuccess : kExitBadInput;
}

int VerifyFiles(const VerifyOptions& options) {
  if (const Result<> reserved = ReserveLowMemory(); !reserved) {
    return ReportBadInput(reserved.error());
  }
  const Result<JdkInstall> install = LocateJdk();
  if (!install) return ReportBadInput(install.error());
  const auto jdk = JdkImage::Open(install->home, CacheStore::FromEnvironment());
  if (!jdk) return ReportBadInput(jdk.error());
  std::deque<DexContainer> libraries;
  for (const std::string_view path : Split(options.class_path, ':')) {
    if (path.empty()) continue;
    Result<DexContainer> library = OpenInputClasses(std::string(path));
    if (!library) return ReportBadInput(library.error());
    libraries.push_back(std::move(*library));
  }
  int status = kExitSuccess;
  for (const std::string& path : options.paths) {
    status = std::max(status, VerifyFile(path, **jdk, libraries, options.quiet));
  }
  return status;
}

}  // namespace

int VerifyCommand(int argc, char** argv) {
  VerifyOptions options;
  OptionParser parser(
      "morula verify",
      "Checks the structure and the bytecode of each file without running anything, and lists the\n"
      "faults. Classes and members that are nowhere, such as Android's, are only unresolved.",
      "morula verify app.apk\nmorula verify --quiet -cp library.jar app.jar");
  parser.Add("FILE", options.paths, "A .dex, .apk, .jar or .class file, or a folder of class files",
             Presence::kRequired);
  parser.Add("--class-path", options.class_path, "Libraries that the files use");
  parser.AddFlag("-q,--quiet", options.quiet, "Count the unresolved names, and do not list them");
  if (const std::optional<int> status = parser.Parse(argc, argv)) return *status;
  return VerifyFiles(options);
}

}  // namespace morula
