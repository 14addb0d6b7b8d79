// Keeps the module graph, and checks readability and exports against it.
#include "runtime/jdk/loading/modules.h"

#include <algorithm>

#include "classlinker/class_loader.h"
#include "runtime/jdk/jdk.h"
#include "runtime/jdk/members.h"

namespace morula {
namespace {

template <typename T>
bool Contains(const std::vector<const T*>& items, const T* item) {
  return std::ranges::find(items, item) != items.end();
}

template <typename T>
void AddOnce(std::vector<const T*>& items, const T* item) {
  if (!Contains(items, item)) items.push_back(item);
}

}  // namespace

const Module* ModuleOf(Thread* self, const Class& klass) {
  return JdkOf(self).modules.ModuleOf(klass);
}

Module& ModuleGraph::Define(Module module, std::span<Package* const> packages) {
  const std::scoped_lock lock(mutex_);
  Module& defined = modules_.emplace_back(std::move(module));
  Of(defined.peer) = &defined;
  for (Package* package : packages) package->module = &defined;
  if (defined.name == "java.base") java_base_ = &defined;
  return defined;
}

const Module* ModuleGraph::ModuleOf(const Class& klass) const {
  const Class* element = &klass.InnermostElement();
  return element->IsPrimitive() ? java_base_ : element->package->module;
}

void ModuleGraph::AddReads(Module& from, const Module* to) {
  const std::scoped_lock lock(mutex_);
  if (to == nullptr) {
    from.reads_all_unnamed = true;
  } else {
    AddOnce(from.reads, to);
  }
}

PackageExports& ModuleGraph::QualifiedExportsOf(Package& package) {
  if (package.exports == nullptr) {
    package.exports = &exports_.emplace_back(PackageExports{.owner = package.loader});
  }
  return *package.exports;
}

void ModuleGraph::ExportToAll(Package& package) {
  const std::scoped_lock lock(mutex_);
  package.exports = &to_all_;
}

void ModuleGraph::ExportToAllUnnamed(Package& package) {
  const std::scoped_lock lock(mutex_);
  QualifiedExportsOf(package).to_all_unnamed = true;
}

void ModuleGraph::ExportTo(Package& package, const Module* to, const ClassLoader& loader) {
  const std::scoped_lock lock(mutex_);
  PackageExports& exports = QualifiedExportsOf(package);
  if (exports.to_all) return;
  if (to != nullptr) {
    AddOnce(exports.to_modules, to);
  } else {
    AddOnce(exports.to_loaders, &loader);
  }
}

void ModuleGraph::Forget(const DeadLoaders& dead) {
  const std::scoped_lock lock(mutex_);
  const auto is_dead = [&](const Module* module) { return dead.contains(module->loader); };
  std::erase_if(exports_,
                [&](const PackageExports& exports) { return dead.contains(exports.owner); });
  for (PackageExports& exports : exports_) {
    std::erase_if(exports.to_modules, is_dead);
    std::erase_if(exports.to_loaders,
                  [&](const ClassLoader* loader) { return dead.contains(loader); });
  }
  for (Module& module : modules_) std::erase_if(module.reads, is_dead);
  std::erase_if(modules_, [&](const Module& module) { return is_dead(&module); });
}

ModuleGraph::Denial ModuleGraph::CheckAccess(const Class& from, const Class& target) const {
  const Module* user = ModuleOf(from);
  const Module* owner = ModuleOf(target);
  if (user == owner) return Denial::kNone;
  const PackageExports* exports = target.package->exports;
  if (exports == &to_all_ && (user == nullptr || owner == java_base_)) return Denial::kNone;

  const std::scoped_lock lock(mutex_);
  if (owner == nullptr) return user->reads_all_unnamed ? Denial::kNone : Denial::kNotRead;
  if (user != nullptr && owner != java_base_ && !Contains(user->reads, owner)) {
    return Denial::kNotRead;
  }
  if (owner->is_open) return Denial::kNone;
  if (exports == nullptr) return Denial::kNotExported;
  const bool exported =
      exports->to_all ||
      (user != nullptr
           ? Contains(exports->to_modules, user)
           : exports->to_all_unnamed || Contains<ClassLoader>(exports->to_loaders, from.loader));
  return exported ? Denial::kNone : Denial::kNotExported;
}

}  // namespace morula
