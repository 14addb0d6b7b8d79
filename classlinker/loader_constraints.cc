#include "classlinker/loader_constraints.h"

#include <algorithm>

#include "dexfmt/dex_file.h"
#include "dexfmt/hash.h"

namespace morula {
namespace {

// Only the JDK's own loaders can define a class under java/, and they never define one twice.
bool CanDiffer(std::string_view descriptor) {
  return descriptor.starts_with('L') && !descriptor.starts_with("Ljava/");
}

template <typename Groups>
auto GroupOf(Groups& groups, const ClassLoader& loader) {
  return std::ranges::find_if(groups, [&](const auto& group) {
    return std::ranges::find(group.loaders, &loader) != group.loaders.end();
  });
}

}  // namespace

bool LoaderConstraints::Impose(std::string_view descriptor, ClassLoader& first,
                               ClassLoader& second) {
  descriptor.remove_prefix(descriptor.find_first_not_of('['));
  if (!CanDiffer(descriptor)) return true;
  const uint32_t hash = HashDescriptor(descriptor);
  const Class* const loaded[] = {first.FindLoaded(descriptor, hash),
                                 second.FindLoaded(descriptor, hash)};
  if (loaded[0] && loaded[1]) return loaded[0] == loaded[1];

  const std::scoped_lock lock(mutex_);
  auto entry = groups_.find(descriptor);
  if (entry == groups_.end()) entry = groups_.emplace(descriptor, std::vector<Group>()).first;
  std::vector<Group>& groups = entry->second;
  const auto position_of = [&](const ClassLoader& loader, const Class* klass) {
    const size_t position = GroupOf(groups, loader) - groups.begin();
    if (position == groups.size()) groups.push_back({{&loader}, klass});
    return position;
  };
  const size_t kept = position_of(first, loaded[0]);
  const size_t merged = position_of(second, loaded[1]);
  if (kept == merged) return true;
  Group& group = groups[kept];
  const Group& other = groups[merged];
  if (group.klass && other.klass && group.klass != other.klass) return false;
  if (!group.klass) group.klass = other.klass;
  group.loaders.insert(group.loaders.end(), other.loaders.begin(), other.loaders.end());
  groups.erase(groups.begin() + static_cast<ptrdiff_t>(merged));
  return true;
}

std::string_view LoaderConstraints::ImposeOnSignature(const Method& method, ClassLoader& first,
                                                      ClassLoader& second) {
  const DexFile& dex = method.dex();
  const ProtoIndex proto = method.proto();
  for (const TypeIndex parameter : dex.Parameters(proto)) {
    if (!Impose(dex.Descriptor(parameter), first, second)) return dex.Descriptor(parameter);
  }
  const std::string_view returned = dex.Descriptor(dex.ReturnType(proto));
  return Impose(returned, first, second) ? std::string_view() : returned;
}

void LoaderConstraints::Forget(const DeadLoaders& dead) {
  const std::scoped_lock lock(mutex_);
  for (auto& [name, groups] : groups_) {
    for (Group& group : groups) {
      std::erase_if(group.loaders,
                    [&](const ClassLoader* loader) { return dead.contains(loader); });
      if (group.klass && dead.contains(group.klass->loader)) group.klass = nullptr;
    }
    std::erase_if(groups, [](const Group& group) { return group.loaders.size() < 2; });
  }
  std::erase_if(groups_, [](const auto& entry) { return entry.second.empty(); });
}

const Class* LoaderConstraints::Bind(const ClassLoader& loader, const Class& klass) {
  if (!CanDiffer(klass.descriptor())) return nullptr;
  const std::scoped_lock lock(mutex_);
  const auto entry = groups_.find(klass.descriptor());
  if (entry == groups_.end()) return nullptr;
  const auto group = GroupOf(entry->second, loader);
  if (group == entry->second.end()) return nullptr;
  if (!group->klass) group->klass = &klass;
  return group->klass == &klass ? nullptr : group->klass;
}

}  // namespace morula
