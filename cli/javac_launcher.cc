#include "cli/javac_launcher.h"

#include <cstdlib>
#include <span>

#include "classlinker/jdk_locator.h"
#include "cli/commands.h"
#include "runtime/options/argument_text.h"
#include "zygote/os/processes.h"

namespace morula {
namespace {

// The JDK's launcher expands a class path's wildcards, and the compiler does not.
std::string WithWildcardsExpanded(std::string_view previous, std::string_view word) {
  constexpr std::string_view kJoined = "--class-path=";
  if (previous == "-cp" || previous == "-classpath" || previous == "--class-path") {
    return ExpandWildcards(word);
  }
  if (!word.starts_with(kJoined)) return std::string(word);
  return std::string(kJoined) + ExpandWildcards(word.substr(kJoined.size()));
}

}  // namespace

int LaunchJavac(int argc, char** argv) {
  const Result<JdkInstall> jdk = LocateJdk();
  if (!jdk) return ReportBadInput(jdk.error());
  Words launch = {MorulaPath() + "-launch", "-Dapplication.home=" + jdk->home,
                  "--add-modules=ALL-DEFAULT"};
  if (const char* class_path = std::getenv("CLASSPATH")) {
    launch.push_back("-Denv.class.path=" + ExpandWildcards(class_path));
  }
  Words compiler = {"-m", "jdk.compiler/com.sun.tools.javac.Main"};
  for (const std::string_view word : std::span(argv + 1, argc - 1)) {
    if (word.starts_with("-J") && word != "-J") {
      launch.emplace_back(word.substr(2));
    } else {
      compiler.push_back(WithWildcardsExpanded(compiler.back(), word));
    }
  }
  launch.insert(launch.end(), compiler.begin(), compiler.end());
  // Both are for `java` alone.
  unsetenv("JDK_JAVA_OPTIONS");
  unsetenv("CLASSPATH");
  Execute(launch);
}

}  // namespace morula
