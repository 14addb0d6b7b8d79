#include "classlinker/class_listing.h"

#include <algorithm>

#include "dexfmt/mapped_file.h"
#include "dexfmt/mutf8.h"

namespace morula {

void ListClasses(const DexContainer& container, std::vector<std::string>& descriptors) {
  for (const IndexedDex& dex : container.dex_files()) {
    for (const ClassDef& def : dex.file.class_defs()) {
      descriptors.emplace_back(dex.file.Descriptor(def.type));
    }
  }
}

void ListFolderClasses(const std::string& folder, size_t most_files,
                       std::vector<std::string>& descriptors) {
  constexpr std::string_view kSuffix = ".class";
  std::vector<std::string> paths = ListFolder(folder);
  for (size_t i = 0; i < std::min(paths.size(), most_files); ++i) {
    const std::string path = paths[i];
    if (path.ends_with(kSuffix)) {
      descriptors.push_back('L' + Utf8ToMutf8(path.substr(0, path.size() - kSuffix.size())) + ';');
    }
    // No package has a dot in its name.
    if (path.find('.') != std::string::npos || paths.size() >= most_files) continue;
    for (const std::string& child : ListFolder(folder + '/' + path)) {
      paths.push_back(path + '/' + child);
    }
  }
}

}  // namespace morula
