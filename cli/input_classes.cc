#include "cli/input_classes.h"

#include <algorithm>
#include <filesystem>

#include "classlinker/container_image.h"
#include "dexfmt/classfile/class_name.h"
#include "dexfmt/mapped_file.h"

namespace morula {
namespace {

Result<std::vector<std::string>> FindClassFiles(const std::string& folder) {
  std::vector<std::string> paths;
  std::error_code error;
  for (std::filesystem::recursive_directory_iterator entry(folder, error), end;
       !error && entry != end; entry.increment(error)) {
    if (entry->path().extension() == ".class") paths.push_back(entry->path());
  }
  if (error) return Fail(folder + ": " + error.message());
  if (paths.empty()) return Fail(folder + ": the folder holds no class files");
  std::ranges::sort(paths);
  return paths;
}

Result<DexContainer> OpenClassFiles(const std::vector<std::string>& paths,
                                    const std::string& location) {
  std::vector<std::vector<uint8_t>> contents;
  std::vector<ClassFileInput> inputs;
  for (const std::string& path : paths) {
    const Result<SharedBytes> bytes = MapFile(path);
    if (!bytes) return Fail(bytes.error());
    // A folder may hold more files than a process can have mappings.
    const auto& copy = contents.emplace_back(bytes->span().begin(), bytes->span().end());
    const std::string stem = std::filesystem::path(path).stem();
    inputs.push_back({std::string(PeekClassName(copy).value_or(stem)), copy});
  }
  ContainerImageBuilder builder(ContainerImageBuilder::Origin::kOutside);
  if (auto ok = builder.AddClassFiles(inputs); !ok) return Fail(ok.error());
  return DexContainer::FromImage({0, SharedBytes(std::move(builder).Finish())}, location);
}

}  // namespace

Result<DexContainer> OpenInputClasses(const std::string& path) {
  if (std::error_code error; std::filesystem::is_directory(path, error)) {
    const Result<std::vector<std::string>> paths = FindClassFiles(path);
    if (!paths) return Fail(paths.error());
    return OpenClassFiles(*paths, path);
  }
  const Result<SharedBytes> bytes = MapFile(path);
  if (!bytes) return Fail(bytes.error());
  if (path.ends_with(".class") || bytes->text().starts_with("\xca\xfe\xba\xbe")) {
    return OpenClassFiles({path}, path);
  }
  return DexContainer::FromBytes(*bytes, path);
}

}  // namespace morula
