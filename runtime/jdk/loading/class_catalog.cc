#include "runtime/jdk/loading/class_catalog.h"

#include "classlinker/class_listing.h"
#include "dexfmt/descriptors.h"
#include "dexfmt/jimage.h"
#include "dexfmt/mutf8.h"
#include "runtime/jdk/class_names.h"
#include "runtime/jdk/jdk.h"
#include "runtime/jdk/loading/loader_state.h"

namespace morula {
namespace {

constexpr size_t kMaxFilesListed = 50'000;

// From the image itself, so that no module is translated for this.
void ListJdkClasses(const std::string& home, std::vector<std::string>& names) {
  const Result<Jimage> image = Jimage::Open(home + "/lib/modules");
  if (!image) return;
  for (const JimageResource& resource : image->List().value_or(std::vector<JimageResource>())) {
    if (resource.IsClass())
      names.push_back(WithDots(fmt::format("{}/{}", resource.parent, resource.base)));
  }
}

}  // namespace

std::vector<std::string> ListLoadableClasses(Thread* self) {
  std::vector<std::string> names;
  SearchPath& path = *StateOf(*JdkOf(self).loaders.app()).class_path;
  for (ClassSource* source = path.Next(self, nullptr); source; source = path.Next(self, source)) {
    if (source->container) ListClasses(*source->container, names);
    if (source->kind == PathEntry::Kind::kFolder)
      ListFolderClasses(source->path, kMaxFilesListed, names);
  }
  for (std::string& name : names) name = Mutf8ToUtf8(DescriptorToDotted(name));
  ListJdkClasses(JdkOf(self).home, names);
  return names;
}

}  // namespace morula
