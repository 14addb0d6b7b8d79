#include "runtime/jdk/intern_table.h"

#include <algorithm>
#include <utility>

#include "classlinker/class_linker.h"
#include "dexfmt/hash.h"
#include "runtime/heap/roots.h"
#include "runtime/runtime.h"

namespace morula {
namespace {

constexpr size_t kFirstCapacity = 256;

// Equal strings have equal bytes, since only text that Latin-1 cannot hold is kept as UTF-16.
std::string_view BytesOf(StringChars chars) {
  return {reinterpret_cast<const char*>(chars.bytes), static_cast<size_t>(chars.length)
                                                          << (chars.is_latin1 ? 0 : 1)};
}

}  // namespace

InternTable::Entry* InternTable::Table::Find(Thread* self, StringChars chars, uint32_t hash) {
  if (entries.empty()) return nullptr;
  for (size_t i = hash;; ++i) {
    Entry& entry = entries[i & (entries.size() - 1)];
    if (!entry.string) return nullptr;
    if (entry.hash != hash) continue;
    const StringChars other = CharsOf(self, entry.string);
    if (other.is_latin1 == chars.is_latin1 && BytesOf(other) == BytesOf(chars)) return &entry;
  }
}

void InternTable::Table::Add(Entry entry) {
  if (size >= entries.size() / 2) {
    const Table old = std::exchange(*this, {});
    entries.resize(std::max(kFirstCapacity, 2 * old.entries.size()));
    for (const Entry& kept : old.entries) {
      if (kept.string) Add(kept);
    }
  }
  size_t i = entry.hash;
  while (entries[i & (entries.size() - 1)].string) ++i;
  entries[i & (entries.size() - 1)] = entry;
  ++size;
  weak_count += entry.is_literal ? 0 : 1;
}

Object* InternTable::Intern(Thread* self, StringChars chars, Object* candidate, bool is_literal) {
  const uint32_t hash = HashDescriptor(BytesOf(chars)) >> 1;
  if (const Entry* entry = frozen_.Find(self, chars, hash)) return entry->string;

  std::unique_lock lock(mutex_);
  Object* string = candidate;
  if (Entry* entry = current_.Find(self, chars, hash)) {
    string = entry->string;
    if (entry->is_literal || !is_literal) return string;
    entry->is_literal = true;
    --current_.weak_count;
  } else if (candidate) {
    current_.Add({candidate, hash, is_literal});
  }
  lock.unlock();
  if (string && is_literal) KeepAlive(self, self->runtime->linker->boot_loader(), string);
  return string;
}

void InternTable::Sweep(const std::function<bool(Object*)>& is_dead) {
  const auto has_died = [&](const Entry& entry) {
    return entry.string && !entry.is_literal && is_dead(entry.string);
  };
  if (current_.weak_count == 0 || std::ranges::none_of(current_.entries, has_died)) return;
  const Table old = std::exchange(current_, {});
  for (const Entry& entry : old.entries) {
    if (entry.string && !has_died(entry)) current_.Add(entry);
  }
}

void InternTable::Freeze() {
  const Table old = std::exchange(current_, {});
  for (const Entry& entry : old.entries) {
    if (entry.string) frozen_.Add(entry);
  }
}

}  // namespace morula
