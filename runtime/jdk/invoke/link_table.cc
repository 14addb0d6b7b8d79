#include "runtime/jdk/invoke/link_table.h"

#include "runtime/heap/roots.h"

namespace morula {

Linkage::Linkage() : table_(std::make_unique<LinkTable>()) {}
Linkage::~Linkage() = default;

std::optional<LinkTable::Entry> LinkTable::Find(const Key& key) const {
  const std::lock_guard lock(mutex_);
  const auto found = entries_.find(key);
  if (found == entries_.end()) return std::nullopt;
  return found->second;
}

void LinkTable::Forget(const DeadLoaders& dead) {
  const std::lock_guard lock(mutex_);
  std::erase_if(entries_, [&](const auto& entry) {
    return entry.first.owner != nullptr && dead.contains(entry.first.owner->loader);
  });
}

LinkTable::Entry LinkTable::Publish(Thread* self, const Key& key, const Entry& entry) {
  for (Object* object : {entry.call.appendix, entry.failure}) {
    if (object) KeepAlive(self, *key.owner->loader, object);
  }
  const std::lock_guard lock(mutex_);
  return entries_.try_emplace(key, entry).first->second;
}

}  // namespace morula
