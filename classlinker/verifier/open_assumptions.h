// What verified code assumes about classes that were missing. A loader may yet be given such a
// class, which must then be what the code took it for.
#pragma once

#include <atomic>
#include <functional>
#include <map>
#include <mutex>
#include <set>
#include <string>
#include <string_view>
#include <vector>

#include "classlinker/class_loader.h"

namespace morula {

class OpenAssumptions {
 public:
  // Code of `loader` uses a value of the class `found` as an `expected`. Both are descriptors.
  struct Assumption {
    auto operator<=>(const Assumption&) const = default;

    const ClassLoader* loader;
    std::string found;
    std::string expected;
  };

  // `missing` is one of its two classes.
  void Add(std::string_view missing, Assumption assumption);
  std::vector<Assumption> About(const ClassLoader& loader, std::string_view descriptor) const;
  void Forget(const DeadLoaders& dead);

 private:
  // Most programs have none, and then take no lock.
  std::atomic<bool> has_any_ = false;
  mutable std::mutex mutex_;
  std::map<std::string, std::set<Assumption>, std::less<>> by_missing_class_;
};

}  // namespace morula
