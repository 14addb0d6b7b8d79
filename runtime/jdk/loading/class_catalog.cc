#include "runtime/jdk/loading/class_catalog.h"

#include "dexfmt/descriptors.h"
#include "dexfmt/jimage.h"
#include "dexfmt/mapped_file.h"
#include "dexfmt/mutf8.h"
#include "runtime/jdk/class_names.h"
#include "runtime/jdk/jdk.h"
#include "runtime/jdk/loading/loader_state.h"

namespace morula {
namespace {

constexpr std::string_view kClassFileSuffix = ".class";
// The class path may be ".", anywhere.
constexpr size_t kMaxFilesListed = 50'000;

void AddClassFile(std::string_view path, std::vector<std::string>& names) {
  names.push_back(WithDots(path.substr(0, path.size() - kClassFileSuffix.size())));
}

void ListFolderClasses(const std::string& root, std::vector<std::string>& names) {
  std::vector<std::string> paths = ListFolder(root);
  for (size_t i = 0; i < std::min(paths.size(), kMaxFilesListed); ++i) {
    if (paths[i].ends_with(kClassFileSuffix)) AddClassFile(paths[i], names);
    if (paths[i].find('.') != std::string::npos) continue;
    for (const std::string& child : ListFolder(root + "/" + paths[i])) {
      paths.push_back(paths[i] + "/" + child);
    }
  }
}

void ListContainerClasses(const DexContainer& container, std::vector<std::string>& names) {
  for (const IndexedDex& dex : container.dex_files()) {
    for (const ClassDef& def : dex.file.class_defs()) {
      names.push_back(Mutf8ToUtf8(DescriptorToDotted(dex.file.Descriptor(def.type))));
    }
  }
}

// From the image itself, so that no module is translated for this.
void ListJdkClasses(const std::string& home, std::vector<std::string>& names) {
  const Result<Jimage> image = Jimage::Open(home + "/lib/modules");
  if (!image) return;
  for (const JimageResource& resource : image->List().value_or(std::vector<JimageResource>())) {
    if (resource.IsClass()) AddClassFile(resource.Path(), names);
  }
}

}  // namespace

std::vector<std::string> ListLoadableClasses(Thread* self) {
  std::vector<std::string> names;
  SearchPath& path = *StateOf(*JdkOf(self).loaders.app()).class_path;
  for (ClassSource* source = path.Next(self, nullptr); source; source = path.Next(self, source)) {
    if (source->container) ListContainerClasses(*source->container, names);
    if (source->kind == PathEntry::Kind::kFolder) ListFolderClasses(source->path, names);
  }
  ListJdkClasses(JdkOf(self).home, names);
  return names;
}

}  // namespace morula
