// Lists the classes that an element of a class path offers, by descriptor.
#pragma once

#include <cstddef>
#include <string>
#include <vector>

#include "classlinker/class_path.h"

namespace morula {

void ListClasses(const DexContainer& container, std::vector<std::string>& descriptors);

// Goes by the names of the class files, nearest first. It looks at no more than `most_files`, since
// the folder may be a home folder that happens to be the working directory.
void ListFolderClasses(const std::string& folder, size_t most_files,
                       std::vector<std::string>& descriptors);

}  // namespace morula
