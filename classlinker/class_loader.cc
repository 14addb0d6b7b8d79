#include "classlinker/class_loader.h"

#include <algorithm>
#include <cstring>

#include "dexfmt/hash.h"

namespace morula {
namespace {

void AddToBucket(std::vector<LowPtr<Package>>& buckets, Package* package, uint32_t hash) {
  LowPtr<Package>& bucket = buckets[hash & (buckets.size() - 1)];
  package->next = bucket;
  bucket = package;
}

std::vector<Package*> AllIn(const std::vector<LowPtr<Package>>& buckets) {
  std::vector<Package*> packages;
  for (Package* package : buckets) {
    for (; package; package = package->next) packages.push_back(package);
  }
  return packages;
}

}  // namespace

Package* ClassLoader::FindPackageLocked(std::string_view name, uint32_t hash) const {
  if (package_buckets_.empty()) return nullptr;
  Package* package = package_buckets_[hash & (package_buckets_.size() - 1)];
  while (package && package->name != name) package = package->next;
  return package;
}

Package* ClassLoader::FindPackage(std::string_view name) const {
  const std::scoped_lock lock(mutex_);
  return FindPackageLocked(name, HashDescriptor(name));
}

Package* ClassLoader::InternPackage(std::string_view name) {
  const uint32_t hash = HashDescriptor(name);
  const std::scoped_lock lock(mutex_);
  if (Package* package = FindPackageLocked(name, hash)) return package;

  void* memory = class_arena_.Allocate(sizeof(Package) + name.size(), alignof(Package));
  if (!memory) return nullptr;
  char* text = static_cast<char*>(memory) + sizeof(Package);
  std::ranges::copy(name, text);
  auto* package = new (memory) Package{.name = {text, name.size()}, .loader = this};

  if (package_count_++ == package_buckets_.size()) {
    const std::vector<Package*> packages = AllIn(package_buckets_);
    package_buckets_.assign(std::max<size_t>(4, 4 * packages.size()), nullptr);
    for (Package* old : packages) AddToBucket(package_buckets_, old, HashDescriptor(old->name));
  }
  AddToBucket(package_buckets_, package, hash);
  return package;
}

std::vector<Package*> ClassLoader::Packages() const {
  const std::scoped_lock lock(mutex_);
  return AllIn(package_buckets_);
}

std::vector<Class*> ClassLoader::DefinedClasses() const {
  const std::scoped_lock lock(mutex_);
  std::vector<Class*> classes;
  for (Class* klass = last_defined_; klass; klass = klass->defined_before) classes.push_back(klass);
  std::ranges::reverse(classes);
  return classes;
}

ClassTable::Statistics ClassLoader::MeasureTable() const {
  const std::scoped_lock lock(mutex_);
  return table_.Measure();
}

void ClassLoader::Own(std::shared_ptr<const void> resource) {
  const std::scoped_lock lock(mutex_);
  resources_.push_back(std::move(resource));
}

void ClassLoader::Freeze() {
  const std::scoped_lock lock(mutex_);
  MakePermanent();
  table_.Freeze();
  class_arena_.Freeze();
  method_arena_.Freeze();
  code_arena_.Freeze();
}

}  // namespace morula
