#include "cli/javac.h"

#include <fmt/core.h>
#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>

#include <cerrno>
#include <cstdlib>
#include <cstring>
#include <vector>

#include "classlinker/jdk_locator.h"
#include "dexfmt/mapped_file.h"
#include "runtime/jdk/dalvik/dalvik_classes.h"

namespace morula {
namespace {

namespace fs = std::filesystem;

// A name by which javac can read `source`. It refuses a byte-order mark, so such a file is copied
// without it into `spare_folder`; and it would take a leading '-' or '@' for an option.
Result<std::string> NameForJavac(const std::string& source, const fs::path& spare_folder) {
  constexpr std::string_view kByteOrderMark = "\xef\xbb\xbf";
  const Result<SharedBytes> text = MapFile(source);
  if (!text) return Fail(text.error());
  if (!text->text().starts_with(kByteOrderMark)) {
    return source.starts_with('-') || source.starts_with('@') ? "./" + source : source;
  }
  std::error_code ignored;
  fs::create_directory(spare_folder, ignored);
  std::string copy = spare_folder / fs::path(source).filename();
  const Result<> written = WriteFileAtomically(copy, text->span().subspan(kByteOrderMark.size()));
  if (!written) return Fail(written.error());
  return copy;
}

Result<> RunToCompletion(std::vector<std::string> command) {
  std::vector<char*> argv;
  argv.reserve(command.size() + 1);
  for (std::string& word : command) argv.push_back(word.data());
  argv.push_back(nullptr);
  pid_t child = 0;
  if (const int error = posix_spawn(&child, argv[0], nullptr, nullptr, argv.data(), environ)) {
    return Fail(fmt::format("cannot run {}: {}", command[0], std::strerror(error)));
  }
  int status = 0;
  while (waitpid(child, &status, 0) < 0) {
    if (errno != EINTR) return Fail(ErrorFromErrno(command[0]));
  }
  if (status != 0) return Fail("javac could not compile the sources");
  return {};
}

Result<> RunJavac(std::span<const std::string> sources, const std::string& class_path,
                  const fs::path& work, const fs::path& classes) {
  const Result<JdkInstall> jdk = LocateJdk();
  if (!jdk) return Fail(jdk.error());
  std::vector<std::string> command = {jdk->home + "/bin/javac", "-encoding", "UTF-8", "-d",
                                      classes};
  const std::string dalvik = work / "dalvik-system.jar";
  if (Result<> written = WriteFileAtomically(dalvik, DalvikSystemJar()); !written) return written;
  const char* inherited = std::getenv("CLASSPATH");
  const std::string libraries = !class_path.empty() ? class_path : inherited ? inherited : ".";
  command.insert(command.end(), {"-cp", libraries + ':' + dalvik});
  for (const std::string& source : sources) {
    const Result<std::string> name = NameForJavac(source, work / std::to_string(command.size()));
    if (!name) return Fail(name.error());
    command.push_back(*name);
  }
  return RunToCompletion(std::move(command));
}

}  // namespace

Result<> WithCompiledSources(std::span<const std::string> sources, const std::string& class_path,
                             const std::function<Result<>(const fs::path&)>& use) {
  std::error_code error;
  const fs::path parent = fs::temp_directory_path(error);
  std::string work = (error ? "/tmp" : parent) / "morula-compile-XXXXXX";
  if (mkdtemp(work.data()) == nullptr) return Fail(ErrorFromErrno(work));
  const fs::path classes = fs::path(work) / "classes";
  fs::create_directory(classes, error);
  Result<> result = RunJavac(sources, class_path, work, classes);
  if (result) result = use(classes);
  fs::remove_all(work, error);
  return result;
}

}  // namespace morula
