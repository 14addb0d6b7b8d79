#include "runtime/usage/collect_usage.h"

#include "classlinker/class_linker.h"
#include "runtime/interpreter/method_body.h"
#include "runtime/jdk/fork/system_properties.h"
#include "runtime/jdk/jdk.h"
#include "runtime/options/java_options.h"
#include "runtime/options/library_property.h"
#include "runtime/tiering.h"

namespace morula {
namespace {

constexpr int64_t kHotUse = 16 * Tiering::kCallCost;

int32_t FullCountdown(Thread* self, const Method& method) {
  Tiering* tiering = self->runtime->tiering;
  return tiering ? tiering->FirstCountdown(method) : INT32_MAX;
}

uint8_t UseOf(Thread* self, const Method& method) {
  const MethodBody* body = MethodBody::Of(&method);
  if (body == nullptr) return 0;
  const int64_t used = int64_t{FullCountdown(self, method)} - *body->countdown;
  if (used == 0) return 0;
  // The countdown of a method that became hot may have been set to anything.
  return used > 0 && used < kHotUse ? kUseStartup : kUseStartup | kUseHot;
}

void AddClassUse(Thread* self, const Class& klass, UsageProfile& profile) {
  profile.AddClass(klass.descriptor());
  for (const Method& method : klass.declared_methods()) {
    if (const uint8_t flags = UseOf(self, method)) {
      profile.AddMethod(klass.descriptor(), std::string(method.name()) + method.Signature(), flags);
    }
  }
}

}  // namespace

void RestartCountdowns(Thread* self) {
  for (const ClassLoader* loader : self->runtime->linker->Loaders()) {
    for (const Class* klass : loader->DefinedClasses()) {
      for (const Method& method : klass->declared_methods()) {
        if (MethodBody* body = MethodBody::Of(&method)) {
          *body->countdown = FullCountdown(self, method);
        }
      }
    }
  }
}

UsageProfile CollectUsage(Thread* self) {
  UsageProfile profile;
  for (const ClassLoader* loader : self->runtime->linker->Loaders()) {
    for (const Class* klass : loader->DefinedClasses()) {
      if (klass->indexed_dex == nullptr || klass->IsHidden()) continue;
      const ClassSource* source = SourceOf(*klass);
      if (source == nullptr && !loader->IsBoot()) continue;
      AddClassUse(self, *klass, profile);
      if (source && source->kind == PathEntry::Kind::kArchive &&
          loader != JdkOf(self).loaders.app()) {
        profile.extra_jars.insert(source->path);
      }
    }
  }
  for (std::string& name : ChangedProperties(self)) {
    if (IsLibraryProperty(name)) profile.changed_properties.insert(std::move(name));
  }
  profile.targets.insert(self->runtime->options->target);
  return profile;
}

bool HasLauncherFailed(Thread* self) {
  const ClassLinker& linker = *self->runtime->linker;
  // The launcher needs its texts only for errors and for help.
  const Class* texts = linker.FindLoadedClass("Lsun/launcher/LauncherHelper$ResourceBundleHolder;",
                                              linker.boot_loader());
  return texts != nullptr && texts->IsInitialized();
}

}  // namespace morula
