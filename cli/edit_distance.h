// How far one name is from another, for suggestions after a mistyped one.
#pragma once

#include <algorithm>
#include <numeric>
#include <span>
#include <string_view>
#include <vector>

#include "cli/commands.h"

namespace morula {

inline size_t EditDistance(std::string_view from, std::string_view to) {
  std::vector<size_t> row(to.size() + 1);
  std::iota(row.begin(), row.end(), 0);
  for (const char letter : from) {
    size_t diagonal = row[0]++;
    for (size_t i = 1; i < row.size(); ++i) {
      const size_t replaced = diagonal + static_cast<size_t>(letter != to[i - 1]);
      diagonal = row[i];
      row[i] = std::min({replaced, row[i] + 1, row[i - 1] + 1});
    }
  }
  return row.back();
}

// The command that `typed` was probably meant to be, or null.
inline const Command* NearestCommand(std::string_view typed, std::span<const Command> commands) {
  constexpr size_t kMostEdits = 2;
  const auto distance = [&](const Command& command) { return EditDistance(typed, command.name); };
  const auto nearest = std::ranges::min_element(commands, {}, distance);
  return distance(*nearest) <= kMostEdits ? &*nearest : nullptr;
}

}  // namespace morula
