// An OAT file as text, for `morula dump`.
#pragma once

#include <string>

#include "dexfmt/oat/oat_file.h"

namespace morula {

// The file's records have been checked.
std::string ListOatHeader(const OatFile& file);
// Its status, and where the code of each method lies.
std::string ListOatClass(const OatFile& file, const oat::ClassRecord& record);

}  // namespace morula
