// HotSpot's words for the modules and loaders of classes, as its error messages have them.
#include <fmt/core.h>

#include "runtime/jdk/class_names.h"
#include "runtime/jdk/jdk.h"
#include "runtime/jdk/loading/host.h"
#include "runtime/jdk/strings.h"

namespace morula {
namespace {

// These may run where no class can be loaded, so they look fields up in classes that are there.
Object* FieldOf(Object* object, std::string_view name) {
  const Class* declaring = object->klass->display[1];
  return object->GetRef(declaring->FindDeclaredField(name)->offset);
}

std::string NameWithIdentity(const Module* module, const Class& klass) {
  if (module != nullptr) return "module " + module->name;
  return fmt::format("unnamed module @{:#x}", FieldOf(klass.mirror, "module")->IdentityHash());
}

}  // namespace

std::optional<std::string> JdkHost::WhyModuleDenies(const Class& from, const Class& target) {
  const ModuleGraph& modules = runtime_.jdk->modules;
  const ModuleGraph::Denial denial = modules.CheckAccess(from, target);
  if (denial == ModuleGraph::Denial::kNone) return std::nullopt;
  const std::string user = NameWithIdentity(modules.ModuleOf(from), from);
  const std::string owner = NameWithIdentity(modules.ModuleOf(target), target);
  const std::string reason =
      denial == ModuleGraph::Denial::kNotRead
          ? fmt::format("{} does not read {}", user, owner)
          : fmt::format("{} does not export {} to {}", owner, WithDots(target.package->name), user);
  return fmt::format("class {} (in {}) cannot access class {} (in {}) because {}", from.Name(),
                     user, target.Name(), owner, reason);
}

std::string JdkHost::DescribeModule(const Class& klass) {
  const Module* module = runtime_.jdk->modules.ModuleOf(klass);
  std::string text = module ? "module " + module->name : "unnamed module";
  if (module && !module->version.empty() && !module->location.starts_with("jrt:")) {
    text += "@" + module->version;
  }
  return text + " of loader " + DescribeLoader(*klass.loader);
}

std::string JdkHost::DescribeOrigins(const Class& first, const Class& second) {
  const std::string first_module = DescribeModule(first);
  if (&first == &second) return fmt::format("{} is in {}", first.Name(), first_module);
  const std::string second_module = DescribeModule(second);
  if (first.loader == second.loader && first_module == second_module) {
    return fmt::format("{} and {} are in {}", first.Name(), second.Name(), first_module);
  }
  return fmt::format("{} is in {}; {} is in {}", first.Name(), first_module, second.Name(),
                     second_module);
}

std::string JdkHost::DescribeLoader(const ClassLoader& loader) {
  if (loader.IsBoot()) return "'bootstrap'";
  Object* name = FieldOf(loader.peer(), "nameAndId");
  return name ? ToMutf8(Thread::Current(), name) : loader.peer()->klass->Name();
}

}  // namespace morula
