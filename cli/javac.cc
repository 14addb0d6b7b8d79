#include "cli/javac.h"

#include <unistd.h>

#include <cstdlib>

#include "classlinker/jdk_locator.h"
#include "dexfmt/mapped_file.h"
#include "runtime/jdk/dalvik/dalvik_classes.h"
#include "zygote/os/processes.h"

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

Result<> RunJavac(std::span<const std::string> sources, const std::string& class_path,
                  const fs::path& work, const fs::path& classes) {
  const Result<JdkInstall> jdk = LocateJdk();
  if (!jdk) return Fail(jdk.error());
  Words command = {jdk->home + "/bin/javac", "-encoding", "UTF-8", "-d", classes};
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
  const pid_t pid = fork();
  if (pid == 0) Execute(command);
  return AwaitProcess(pid) == 0 ? Result<>() : Fail("javac could not compile the sources");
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
