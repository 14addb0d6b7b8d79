// The canonical strings. Literals are kept for ever; other interned strings only while they live.
//
// It is an open-addressed table under one lock, which is never held across an allocation. Freezing
// moves it behind a fresh table, so that a forked child never writes to the zygote's.
#pragma once

#include <cstdint>
#include <functional>
#include <mutex>
#include <vector>

#include "runtime/jdk/strings.h"

namespace morula {

class InternTable {
 public:
  // The canonical string with these characters. If there is none, `candidate` becomes it, unless
  // it is null. A literal is kept alive from then on.
  Object* Intern(Thread* self, StringChars chars, Object* candidate, bool is_literal);

  // For the collector, while the world is stopped: forgets the strings that have died.
  void Sweep(const std::function<bool(Object*)>& is_dead);
  // Every string in the table must be immortal by now.
  void Freeze();

 private:
  struct Entry {
    Ref string;
    uint32_t hash : 31;
    bool is_literal : 1;
  };

  struct Table {
    std::vector<Entry> entries;
    size_t size = 0;
    // The strings that are not literals.
    size_t weak_count = 0;

    Entry* Find(Thread* self, StringChars chars, uint32_t hash);
    void Add(Entry entry);
  };

  std::mutex mutex_;
  Table frozen_;
  Table current_;
};

}  // namespace morula
