#include "dexfmt/code_item.h"

#include <algorithm>

namespace morula {

const TryItem* CodeItem::FindTry(uint32_t pc) const {
  const std::span<const TryItem> ranges = tries();
  const auto after = std::ranges::upper_bound(ranges, pc, {}, &TryItem::start_pc);
  if (after == ranges.begin()) return nullptr;
  const TryItem& range = *(after - 1);
  return pc - range.start_pc < range.length ? &range : nullptr;
}

CatchHandlers CodeItem::HandlersAt(uint32_t pc) const {
  const TryItem* range = FindTry(pc);
  return range != nullptr ? HandlersOf(*range) : CatchHandlers();
}

}  // namespace morula
