// Remembers what each class's constants and instructions were linked to. When threads race, the
// first result stays, and the others use it.
#pragma once

#include <cstdint>
#include <mutex>
#include <optional>
#include <unordered_map>

#include "classlinker/class_loader.h"
#include "runtime/jdk/invoke/linkage.h"

namespace morula {

class LinkTable {
 public:
  enum class Kind : uint8_t {
    kCallSite,
    kDynamicConstant,
    kPolymorphic,
    kMethodHandle,
    kMethodType,
    kHandleIntrinsic,
  };

  struct Key {
    const Class* owner;
    Kind kind;
    uint32_t index;

    bool operator==(const Key&) const = default;
  };

  // A constant is an appendix without a target. `failure` is the LinkageError of a failed attempt.
  struct Entry {
    LinkedCall call{};
    Object* failure = nullptr;
  };

  std::optional<Entry> Find(const Key& key) const;
  // Gives the entry that stays, and keeps its objects alive as long as the key's class.
  Entry Publish(Thread* self, const Key& key, const Entry& entry);
  void Forget(const DeadLoaders& dead);

 private:
  struct Hash {
    size_t operator()(const Key& key) const noexcept {
      return (reinterpret_cast<uintptr_t>(key.owner) << 24) + size_t{key.index} * 8 +
             static_cast<size_t>(key.kind);
    }
  };

  // Never held at a safepoint.
  mutable std::mutex mutex_;
  std::unordered_map<Key, Entry, Hash> entries_;
};

}  // namespace morula
