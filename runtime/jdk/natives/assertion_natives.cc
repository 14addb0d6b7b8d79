// Answers the JDK's questions about -ea, -da and -esa.
#include "classlinker/class_loader.h"
#include "runtime/jdk/java_arrays.h"
#include "runtime/jdk/natives/vm_natives.h"
#include "runtime/options/java_options.h"
#include "runtime/runtime.h"

namespace morula {
namespace {

constexpr const char* kDirectives = "Ljava/lang/AssertionStatusDirectives;";
constinit JdkClass directives_class{kDirectives};
constinit JdkField directives_classes{kDirectives, "classes"};
constinit JdkField directives_class_enabled{kDirectives, "classEnabled"};
constinit JdkField directives_packages{kDirectives, "packages"};
constinit JdkField directives_package_enabled{kDirectives, "packageEnabled"};
constinit JdkField directives_default{kDirectives, "deflt"};

constexpr std::string_view kPackageSuffix = "...";

struct Directives {
  explicit Directives(const JavaOptions& options) {
    for (AssertionSetting setting : options.assertions) {
      if (setting.name.empty()) {
        by_default = setting.enabled;
      } else if (setting.name.ends_with(kPackageSuffix)) {
        setting.name.resize(setting.name.size() - kPackageSuffix.size());
        packages.push_back(std::move(setting));
      } else {
        classes.push_back(std::move(setting));
      }
    }
  }

  std::vector<AssertionSetting> classes;
  std::vector<AssertionSetting> packages;
  bool by_default = false;
};

std::optional<bool> LastSetting(const std::vector<AssertionSetting>& settings,
                                std::string_view name) {
  std::optional<bool> enabled;
  for (const AssertionSetting& setting : settings) {
    if (setting.name == name) enabled = setting.enabled;
  }
  return enabled;
}

// A setting for the class wins, then the one for its nearest package, then the default.
bool DesiredStatus(Thread* self, Class* klass) {
  const JavaOptions& options = *self->runtime->options;
  if (klass->indexed_dex == nullptr) return false;
  const bool is_system = klass->loader->IsBoot();
  if (options.assertions.empty()) return is_system && options.system_assertions;
  const Directives directives(options);
  std::string name = klass->Name();
  std::optional<bool> enabled = LastSetting(directives.classes, name);
  if (!enabled && name.find('.') == std::string::npos) {
    enabled = LastSetting(directives.packages, "");
  }
  while (!enabled && name.find('.') != std::string::npos) {
    name.resize(name.rfind('.'));
    enabled = LastSetting(directives.packages, name);
  }
  return enabled.value_or(is_system ? options.system_assertions : directives.by_default);
}

MayThrow<> StoreSettings(Thread* self, Object* directives, JdkField& names, JdkField& flags,
                         const std::vector<AssertionSetting>& settings) {
  const auto name_of = [self](const AssertionSetting& s) { return NewString(self, s.name); };
  Array* texts = TRY(NewArrayFrom(self, jdk_class::string(self), settings, name_of));
  names.SetRef(self, directives, texts);
  Array* enabled = TRY(AllocatePrimitiveArray(self, JavaType::kBoolean, texts->length));
  for (size_t i = 0; i < settings.size(); ++i) enabled->data<bool>()[i] = settings[i].enabled;
  flags.SetRef(self, directives, enabled);
  return {};
}

MayThrow<Object*> RetrieveDirectives(Thread* self) {
  const Directives given(*self->runtime->options);
  Object* result = TRY(Instantiate(self, directives_class(self)));
  TRY(StoreSettings(self, result, directives_classes, directives_class_enabled, given.classes));
  TRY(StoreSettings(self, result, directives_packages, directives_package_enabled, given.packages));
  directives_default.Set<bool>(self, result, given.by_default);
  return result;
}

constexpr VmNative kClass[] = {{"desiredAssertionStatus0", "", kLeafNative<DesiredStatus>}};
constexpr VmNative kClassLoader[] = {{"retrieveDirectives", "", kNative<RetrieveDirectives>}};

constexpr VmNativeClass kClasses[] = {
    {"Ljava/lang/Class;", kClass},
    {"Ljava/lang/ClassLoader;", kClassLoader},
};

}  // namespace

std::span<const VmNativeClass> AssertionNatives() { return kClasses; }

}  // namespace morula
