#include "classlinker/jdk_image.h"

#include <set>

#include "classlinker/container_image.h"
#include "dexfmt/descriptors.h"
#include "dexfmt/hash.h"
#include "dexfmt/jimage.h"
#include "dexfmt/progress_bar.h"

namespace morula {
namespace {

constexpr std::string_view kCacheKind = "jdk";

Result<std::vector<uint8_t>> BuildPackageIndex(const SharedBytes& bytes, const std::string& path) {
  const Result<Jimage> image = Jimage::Open(bytes, path);
  if (!image) return Fail(image.error());
  const Result<std::vector<JimageResource>> resources = image->List();
  if (!resources) return Fail(resources.error());
  std::map<std::string, std::string> modules;
  for (const JimageResource& resource : *resources) {
    if (resource.IsClass()) modules.try_emplace(std::string(resource.parent), resource.module);
  }
  return SortedTable::Encode(modules);
}

Result<std::vector<uint8_t>> TranslateModule(const std::string& path, std::string_view module) {
  const Result<Jimage> image = Jimage::Open(path);
  if (!image) return Fail(image.error());
  const Result<std::vector<JimageResource>> resources = image->List(module);
  if (!resources) return Fail(resources.error());
  std::vector<SharedBytes> contents;
  std::vector<ClassFileInput> inputs;
  for (const JimageResource& resource : *resources) {
    if (!resource.IsClass() || resource.module != module) continue;
    const Result<SharedBytes> bytes = image->Read(resource);
    if (!bytes) return Fail(bytes.error());
    contents.push_back(*bytes);
    inputs.push_back(
        {std::string(resource.parent) + '/' + std::string(resource.base), bytes->span()});
  }
  ContainerImageBuilder builder(ContainerImageBuilder::Origin::kJdk);
  // The other modules are smaller, and are translated amid the program's own output.
  ProgressBar bar("classes of the JDK, only once");
  const auto show = [&](size_t done, size_t total) {
    if (module == "java.base") bar.Show(done, total);
  };
  if (auto ok = builder.AddClassFiles(inputs, show); !ok) return Fail(ok.error());
  return std::move(builder).Finish();
}

}  // namespace

JdkImage::JdkImage(std::string path, CacheStore cache, CacheEntry index)
    : path_(std::move(path)),
      cache_(std::move(cache)),
      index_(std::move(index)),
      packages_(index_.bytes.span()) {}

Result<std::unique_ptr<JdkImage>> JdkImage::Open(const std::string& java_home, CacheStore cache) {
  std::string path = java_home + "/lib/modules";
  Result<CacheEntry> index = cache.LoadOrBuildFromFile(
      kCacheKind, path, kImageMakerHash,
      [&path](const SharedBytes& contents) { return BuildPackageIndex(contents, path); });
  if (!index) return Fail(index.error());
  return std::unique_ptr<JdkImage>(
      new JdkImage(std::move(path), std::move(cache), std::move(*index)));
}

std::vector<std::string_view> JdkImage::ModuleNames() const {
  std::set<std::string_view> names;
  for (size_t row = 0; row < packages_.size(); ++row) names.insert(packages_.Value(row));
  return {names.begin(), names.end()};
}

Result<const DexContainer*> JdkImage::OpenModule(std::string_view name) {
  {
    const std::scoped_lock lock(mutex_);
    if (const auto found = modules_.find(name); found != modules_.end()) return &found->second;
  }
  // Translation takes seconds, in which other threads should still get the open modules.
  const std::string location = "jrt:/" + std::string(name);
  Result<CacheEntry> entry = cache_.LoadOrBuild(kCacheKind, HashText(name, key()), location,
                                                [&] { return TranslateModule(path_, name); });
  if (!entry) return Fail(entry.error());
  Result<DexContainer> container = DexContainer::FromImage(std::move(*entry), location);
  if (!container) return Fail(container.error());
  const std::scoped_lock lock(mutex_);
  return &modules_.try_emplace(std::string(name), std::move(*container)).first->second;
}

Result<DexClass> JdkImage::Find(std::string_view descriptor, uint32_t hash) {
  const std::string_view module = ModuleOfPackage(PackageOfDescriptor(descriptor));
  if (module.empty()) return DexClass();
  const Result<const DexContainer*> container = OpenModule(module);
  if (!container) return Fail(container.error());
  if (const DexClass found = (*container)->Find(descriptor, hash)) return found;
  const std::optional<ClassError> failure = (*container)->FindFailure(descriptor);
  if (failure) return Fail((*container)->location() + ": " + failure->message);
  return DexClass();
}

}  // namespace morula
