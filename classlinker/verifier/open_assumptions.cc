#include "classlinker/verifier/open_assumptions.h"

namespace morula {

void OpenAssumptions::Add(std::string_view missing, Assumption assumption) {
  const std::scoped_lock lock(mutex_);
  by_missing_class_[std::string(missing)].insert(std::move(assumption));
  has_any_ = true;
}

std::vector<OpenAssumptions::Assumption> OpenAssumptions::About(const ClassLoader& loader,
                                                                std::string_view descriptor) const {
  std::vector<Assumption> found;
  if (!has_any_) return found;
  const std::scoped_lock lock(mutex_);
  const auto entry = by_missing_class_.find(descriptor);
  if (entry == by_missing_class_.end()) return found;
  const std::set<Assumption>& all = entry->second;
  for (auto next = all.lower_bound({&loader}); next != all.end() && next->loader == &loader;
       ++next) {
    found.push_back(*next);
  }
  return found;
}

void OpenAssumptions::Forget(const DeadLoaders& dead) {
  const std::scoped_lock lock(mutex_);
  for (auto& [name, all] : by_missing_class_) {
    std::erase_if(all, [&](const Assumption& each) { return dead.contains(each.loader); });
  }
  std::erase_if(by_missing_class_, [](const auto& entry) { return entry.second.empty(); });
}

}  // namespace morula
