// `morula java-home`: makes a folder of links that works as JAVA_HOME, and launches through Morula.
#include <fmt/core.h>

#include <filesystem>
#include <map>

#include "classlinker/jdk_locator.h"
#include "cli/commands.h"
#include "cli/option_parser.h"
#include "dexfmt/mapped_file.h"
#include "zygote/os/processes.h"

namespace morula {
namespace {

// From a name within the folder to what it links to.
using Links = std::map<std::string, std::string>;

Links LinksFor(const std::string& jdk) {
  Links links;
  for (const char* folder : {"", "bin/"}) {
    for (const std::string& name : ListFolder(fmt::format("{}/{}", jdk, folder))) {
      links[folder + name] = fmt::format("{}/{}{}", jdk, folder, name);
    }
  }
  links.erase("bin");
  links["bin/java"] = MorulaPath() + "-launch";
  links["bin/javac"] = MorulaPath();
  return links;
}

bool MayFill(const std::filesystem::path& folder) {
  std::error_code ignored;
  return ListFolder(folder).empty() ||
         (!std::filesystem::is_symlink(folder / "bin", ignored) &&
          std::filesystem::read_symlink(folder / "bin/java", ignored).filename() ==
              "morula-launch");
}

Result<> MakeLinks(const std::filesystem::path& folder, const Links& links) {
  if (!MayFill(folder)) {
    return Fail(folder.string() + ": the folder is not empty, and this command did not make it");
  }
  std::error_code error;
  std::filesystem::create_directories(folder / "bin", error);
  if (error) return Fail(fmt::format("{}: {}", folder.string(), error.message()));
  for (const auto& [name, target] : links) {
    const std::filesystem::path link = folder / name;
    if (std::filesystem::is_symlink(link, error)) std::filesystem::remove(link, error);
    std::filesystem::create_symlink(target, link, error);
    if (error) return Fail(fmt::format("{}: {}", link.string(), error.message()));
  }
  return {};
}

std::string QuoteForShell(std::string_view text) {
  std::string quoted = "'";
  for (const char letter : text) quoted += letter == '\'' ? "'\\''" : std::string(1, letter);
  return quoted + "'";
}

}  // namespace

int JavaHomeCommand(int argc, char** argv) {
  OptionParser parser("morula java-home",
                      "Makes a folder that works as JAVA_HOME, and prints the shell commands that "
                      "select it.\nIts `java` and `javac` launch through a zygote; all else in it "
                      "is the installed JDK's.",
                      "eval \"$(morula java-home ~/.local/share/morula-jdk)\"\nmvn package");
  std::string folder;
  parser.Add("FOLDER", folder, "A new or empty folder, or one that this command made before",
             Presence::kRequired);
  if (const std::optional<int> status = parser.Parse(argc, argv)) return *status;
  if (folder.empty()) return parser.ReportBadUsage("the folder's name is empty");

  const Result<JdkInstall> jdk = LocateJdk();
  if (!jdk) return ReportBadInput(jdk.error());
  if (const Result<> made = MakeLinks(folder, LinksFor(jdk->home)); !made) {
    return ReportBadInput(made.error());
  }
  fmt::print("export JAVA_HOME={}\nexport PATH=\"$JAVA_HOME/bin:$PATH\"\n",
             QuoteForShell(CanonicalPath(folder)));
  return kExitSuccess;
}

}  // namespace morula
