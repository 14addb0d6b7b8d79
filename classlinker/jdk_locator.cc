#include "classlinker/jdk_locator.h"

#include <fmt/core.h>
#include <unistd.h>

#include <algorithm>
#include <cstdlib>
#include <optional>
#include <string_view>

#include "dexfmt/mapped_file.h"

namespace morula {
namespace {

// Any JDK or JRE has a `release` file that gives its version.
std::optional<JdkInstall> Inspect(const std::string& home) {
  constexpr std::string_view kKey = "JAVA_VERSION=\"";
  const Result<SharedBytes> release = MapFile(home + "/release");
  const size_t start = release ? release->text().find(kKey) : std::string_view::npos;
  if (start == std::string_view::npos) return std::nullopt;
  const std::string_view rest = release->text().substr(start + kKey.size());
  // `home` may be a folder of links, such as `morula java-home` makes.
  const std::string real = CanonicalPath(home + "/release");
  return JdkInstall{real.substr(0, real.rfind('/')), std::string(rest.substr(0, rest.find('"')))};
}

class Search {
 public:
  bool Try(const std::optional<JdkInstall>& jdk) {
    if (!jdk) return false;
    const std::string feature =
        jdk->version.substr(0, jdk->version.find_first_not_of("0123456789"));
    if (feature == std::to_string(kJavaFeatureVersion) &&
        access((jdk->home + "/lib/modules").c_str(), R_OK) == 0) {
      found_ = *jdk;
      return true;
    }
    if (others_.empty()) others_ = fmt::format(" {} is Java {}.", jdk->home, jdk->version);
    return false;
  }

  bool TryPath(std::string_view path) {
    while (!path.empty()) {
      const std::string_view folder = path.substr(0, path.find(':'));
      path.remove_prefix(std::min(folder.size() + 1, path.size()));
      const std::string launcher = fmt::format("{}/java", folder);
      if (access(launcher.c_str(), X_OK) != 0) continue;
      const std::string real = CanonicalPath(launcher);
      if (Try(Inspect(real.substr(0, real.rfind("/bin/"))))) return true;
    }
    return false;
  }

  bool TryInstalled(const std::string& folder) {
    return std::ranges::any_of(ListFolder(folder), [&](const std::string& name) {
      return Try(Inspect(folder + '/' + name));
    });
  }

  const JdkInstall& found() const { return found_; }
  const std::string& others() const { return others_; }

 private:
  JdkInstall found_;
  std::string others_;
};

}  // namespace

JdkSearch JdkSearch::FromEnvironment() {
  const char* java_home = std::getenv("JAVA_HOME");
  const char* path = std::getenv("PATH");
  return {java_home != nullptr ? java_home : "", path != nullptr ? path : ""};
}

Result<JdkInstall> LocateJdk(const JdkSearch& search) {
  std::optional<JdkInstall> chosen;
  if (!search.java_home.empty()) {
    chosen = Inspect(search.java_home);
    if (!chosen && access((search.java_home + "/bin/java").c_str(), X_OK) != 0) {
      return Fail(
          fmt::format("JAVA_HOME is {}, which holds no JDK. Set it to a JDK {}, or unset it.",
                      search.java_home, kJavaFeatureVersion));
    }
  }
  Search state;
  if (state.Try(chosen) || state.TryPath(search.path) ||
      state.TryInstalled(search.install_folder)) {
    return state.found();
  }
  return Fail(
      fmt::format("no JDK {0} was found in JAVA_HOME, on PATH or in {1}.{2} Install one (on "
                  "Debian: apt install "
                  "openjdk-{0}-jdk-headless), or set JAVA_HOME to it.",
                  kJavaFeatureVersion, search.install_folder, state.others()));
}

}  // namespace morula
