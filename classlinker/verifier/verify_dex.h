// The part of verification that reads code. It needs no other class, so it is done once for a file.
#pragma once

#include <cstdint>

#include "classlinker/analysis/type_rules.h"
#include "classlinker/verifier/verdict_table.h"
#include "dexfmt/dex_file.h"

namespace morula {

// In units of WorkBudget. A file may use that of two methods, and more for each of its bytes.
inline constexpr uint64_t kMaxWorkPerMethod = uint64_t{1} << 28;
inline constexpr uint64_t kMaxWorkPerByte = 256;

// Finds the first fault of each method, and what each class assumes about others.
VerdictTable VerifyDex(const DexFile& dex, Dialect dialect);

}  // namespace morula
