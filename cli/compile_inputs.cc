#include "cli/compile_inputs.h"

#include <fmt/core.h>

#include <algorithm>

#include "classlinker/jar_reader.h"
#include "classlinker/jdk_locator.h"
#include "cli/javac.h"
#include "dexfmt/jimage.h"
#include "dexfmt/mapped_file.h"
#include "dexfmt/zip_archive.h"

namespace morula {
namespace {

// A module descriptor has no DEX form, so it stays a resource.
bool NamesClass(std::string_view name) {
  return name.ends_with(".class") && !name.ends_with("module-info.class");
}

bool HasCurrentClassFile(const std::filesystem::path& source) {
  std::error_code error;
  const auto edited = last_write_time(source, error);
  const auto compiled =
      last_write_time(std::filesystem::path(source).replace_extension(".class"), error);
  return !error && compiled >= edited;
}

}  // namespace

CompileInputs::CompileInputs(const std::string& output) : output_(CanonicalPath(output)) {}

Result<> CompileInputs::Add(const std::string& path) {
  std::error_code error;
  const bool is_folder = std::filesystem::is_directory(path, error);
  if (!is_folder && path.ends_with(".java")) {
    sources_.push_back(path);
    return {};
  }
  if (!is_folder && path.ends_with(".class")) {
    return AddFile(path, std::filesystem::path(path).filename());
  }
  class_path_ += path + ':';
  return is_folder ? AddFolder(path) : AddJar(path);
}

Result<> CompileInputs::AddFile(const std::string& path, const std::string& name) {
  const Result<SharedBytes> mapped = MapFile(path);
  if (!mapped) return Fail(mapped.error());
  // A process may have fewer mappings than a folder has files.
  SharedBytes bytes = SharedBytes::CopyOf(mapped->span());
  if (NamesClass(name)) {
    classes_.push_back({path, std::move(bytes)});
  } else {
    resources_.emplace(name, std::move(bytes));
  }
  return {};
}

Result<> CompileInputs::AddFolder(const std::filesystem::path& folder) {
  std::vector<std::filesystem::path> files;
  std::error_code error;
  for (std::filesystem::recursive_directory_iterator next(folder, error), end;
       !error && next != end; next.increment(error)) {
    if (std::error_code ignored; next->is_regular_file(ignored)) files.push_back(*next);
  }
  if (error) return Fail(fmt::format("{}: {}", folder.string(), error.message()));
  std::ranges::sort(files);
  for (const std::filesystem::path& file : files) {
    if (file.extension() == ".java") {
      if (!HasCurrentClassFile(file)) sources_.push_back(file);
    } else if (output_.empty() || CanonicalPath(file) != output_) {
      if (Result<> added = AddFile(file, file.lexically_relative(folder)); !added) return added;
    }
  }
  return {};
}

Result<> CompileInputs::AddJar(const std::string& path) {
  const Result<ZipArchive> zip = ZipArchive::Open(path);
  if (!zip) return Fail(zip.error());
  if (zip->Find(MultiDexName(0)) != nullptr) {
    return Fail(path + ": it holds DEX already, and can go on a class path as it is");
  }
  for (const ZipEntry* entry : ClassEntriesOf(*zip)) {
    const Result<SharedBytes> bytes = zip->Extract(*entry);
    if (!bytes) return Fail(bytes.error());
    classes_.push_back({fmt::format("{}!{}", path, entry->name), *bytes});
  }
  for (const ZipEntry& entry : zip->entries()) {
    if (NamesClass(entry.name)) continue;
    const Result<SharedBytes> bytes = zip->Extract(entry);
    if (!bytes) return Fail(bytes.error());
    resources_.emplace(entry.name, *bytes);
  }
  return {};
}

Result<> CompileInputs::AddJdkModule(const std::string& name) {
  const Result<JdkInstall> jdk = LocateJdk();
  if (!jdk) return Fail(jdk.error());
  const Result<Jimage> image = Jimage::Open(jdk->home + "/lib/modules");
  if (!image) return Fail(image.error());
  const auto resources = image->List(name == "ALL-SYSTEM" ? "" : name);
  if (!resources) return Fail(resources.error());
  if (resources->empty()) return Fail(fmt::format("{} has no module {}", jdk->home, name));
  for (const JimageResource& resource : *resources) {
    if (!resource.IsClass()) continue;
    const Result<SharedBytes> bytes = image->Read(resource);
    if (!bytes) return Fail(bytes.error());
    classes_.push_back({fmt::format("{}/{}", resource.module, resource.Path()), *bytes});
  }
  return {};
}

Result<> CompileInputs::CompileSources(const std::string& class_path) {
  if (sources_.empty()) return {};
  std::string path = class_path_ + class_path;
  if (path.ends_with(':')) path.pop_back();
  const auto others = std::ssize(classes_);
  Result<> result = WithCompiledSources(std::exchange(sources_, {}), path,
                                        [&](const auto& folder) { return AddFolder(folder); });
  // Fresh classes come before the stale ones that may lie beside their sources.
  std::rotate(classes_.begin(), classes_.begin() + others, classes_.end());
  return result;
}

}  // namespace morula
