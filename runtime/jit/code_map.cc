#include "runtime/jit/code_map.h"

#include <algorithm>

namespace morula {

void UnitList::Add(CodeUnit* unit) {
  const std::lock_guard lock(mutex_);
  const Entry entry{unit->begin(), unit};
  Table* old = current_.load();
  const size_t size = old ? old->size.load() : 0;
  if (old && size < old->entries.size() && old->entries[size - 1].begin < entry.begin) {
    old->entries[size] = entry;
    old->size.store(size + 1, std::memory_order_release);
    return;
  }
  auto table = std::make_unique<Table>();
  std::vector<Entry>& entries = table->entries;
  if (old) entries.assign(old->entries.data(), old->entries.data() + size);
  entries.insert(std::ranges::upper_bound(entries, entry.begin, {}, &Entry::begin), entry);
  table->size = entries.size();
  entries.resize(2 * entries.size());
  current_.store(table.get(), std::memory_order_release);
  tables_.push_back(std::move(table));
}

CodeUnit* UnitList::Find(uintptr_t return_address) const {
  const Table* table = current_.load(std::memory_order_acquire);
  if (!table) return nullptr;
  const std::span entries(table->entries.data(), table->size.load(std::memory_order_acquire));
  const auto after = std::ranges::lower_bound(entries, return_address, {}, &Entry::begin);
  if (after == entries.begin()) return nullptr;
  CodeUnit* unit = std::prev(after)->unit;
  return unit->Contains(return_address) ? unit : nullptr;
}

size_t CodeMap::FramesAt(uintptr_t return_address, std::span<CodePosition> frames) const {
  InlinedFrames inlined{};
  if (return_address & InlinedFrames::kTag) {
    inlined = *reinterpret_cast<const InlinedFrames*>(return_address & ~InlinedFrames::kTag);
  } else if (const CodeUnit* unit = Find(return_address)) {
    inlined = {unit, unit->PositionAt(return_address)};
  }
  size_t count = 0;
  for (const InlinePosition* position = inlined.innermost; position;
       position = inlined.unit->CallerOf(*position)) {
    frames[count++] = {inlined.unit->MethodOf(*position), position->dex_pc};
  }
  return count;
}

}  // namespace morula
