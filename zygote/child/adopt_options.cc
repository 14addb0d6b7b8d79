#include "zygote/child/adopt_options.h"

#include <algorithm>
#include <ranges>
#include <tuple>

#include "classlinker/class_loader.h"
#include "runtime/heap/heap.h"
#include "runtime/jdk/boot.h"
#include "runtime/jit/jit.h"
#include "runtime/options/library_property.h"
#include "runtime/threads/thread_list.h"

namespace morula {
namespace {

auto FixedSettings(const JavaOptions& options) {
  return std::tie(options.max_heap_bytes, options.initial_heap_bytes, options.interpret_only,
                  options.jit_threshold, options.jit_threshold_for_app_only, options.oat,
                  options.verify, options.reduce_signal_use, options.enable_preview,
                  options.system_assertions);
}

// A program's own initialisers may have read any property.
bool IsFixedProperty(std::string_view name, bool preinit) {
  return preinit || IsLibraryProperty(name);
}

bool HasSameFixedProperties(const JavaOptions& own, const JavaOptions& launch, bool preinit) {
  auto next = own.properties.begin();
  for (const auto& property : launch.properties) {
    if (!IsFixedProperty(property.first, preinit)) continue;
    if (next == own.properties.end() || *next++ != property) return false;
  }
  return next == own.properties.end();
}

bool MayConcern(const AssertionSetting& setting, const Class& klass) {
  if (setting.name.empty()) return !klass.loader->IsBoot();
  std::string_view start = setting.name;
  if (start.ends_with("...")) start.remove_suffix(3);
  return start.empty() ? klass.package->name.empty() : klass.Name().starts_with(start);
}

bool CanAdoptAssertions(const Heritage& heritage, const JavaOptions& own,
                        const JavaOptions& launch) {
  const auto is_same = [](const AssertionSetting& a, const AssertionSetting& b) {
    return a.name == b.name && a.enabled == b.enabled;
  };
  const auto is_too_late = [&](const AssertionSetting& setting) {
    return std::ranges::any_of(heritage.asserting_classes,
                               [&](const Class* klass) { return MayConcern(setting, *klass); });
  };
  return std::ranges::equal(own.assertions, launch.assertions, is_same) ||
         (std::ranges::none_of(own.assertions, is_too_late) &&
          std::ranges::none_of(launch.assertions, is_too_late));
}

// What the library has read ahead is safe only for a program that is known not to set it.
bool IsKnownProgram(const Heritage& heritage, const std::string& target) {
  if (heritage.read_ahead.empty() || heritage.targets.contains(target)) return true;
  const UsageProfile latest = heritage.store.Load();
  return latest.targets.contains(target) &&
         std::ranges::none_of(latest.changed_properties, [&](const std::string& name) {
           return heritage.read_ahead.contains(name);
         });
}

MaybeRefusal CompareOptions(const Heritage& heritage, const JavaOptions& launch) {
  const JavaOptions& own = *heritage.self->runtime->options;
  if (FixedSettings(own) != FixedSettings(launch) ||
      !HasSameFixedProperties(own, launch, heritage.preinit) ||
      !CanAdoptAssertions(heritage, own, launch)) {
    return Refusal::kOptions;
  }
  if (heritage.preinit && TimeZoneSetting() != heritage.time_zone) return Refusal::kBootEnvironment;
  if (!heritage.boot_files.Unchanged()) return Refusal::kStale;
  if (!IsKnownProgram(heritage, launch.target)) return Refusal::kUnseenProgram;
  return std::nullopt;
}

AdoptedOptions AdoptLaunchClassPath(const Heritage& heritage, const std::string& own,
                                    const std::string& launch) {
  if (launch == own && heritage.is_class_path_stamped && heritage.class_path_files.Unchanged()) {
    return {};
  }
  const bool is_adopted = !heritage.preinit && AdoptClassPath(heritage.self, launch).value();
  return {is_adopted ? MaybeRefusal() : Refusal::kClassPath, true};
}

}  // namespace

JavaOptions BootOptions(JavaOptions options, bool preinit) {
  std::erase_if(options.properties,
                [&](const auto& property) { return !IsFixedProperty(property.first, preinit); });
  options.program_arguments.clear();
  options.profile.reset();
  options.verbose_class = options.verbose_jit = options.verbose_gc = false;
  return options;
}

std::string TimeZoneSetting() {
  const char* zone = std::getenv("TZ");
  return zone ? "TZ=" + std::string(zone) : "";
}

Words WithZygoteOptions(const Heritage& heritage, const Words& java_arguments) {
  const JavaOptions& own = *heritage.self->runtime->options;
  Words words = own.vm_arguments;
  words.insert(words.end(), {"-cp", own.class_path});
  words.insert(words.end(), java_arguments.begin(), java_arguments.end());
  return words;
}

AdoptedOptions AdoptOptions(const Heritage& heritage, const LaunchState& state) {
  Thread* self = heritage.self;
  Runtime& runtime = *self->runtime;
  const JavaOptions& own = *runtime.options;
  const JavaOptions& launch = state.options;
  if (const MaybeRefusal refusal = CompareOptions(heritage, launch)) {
    return {refusal, refusal == Refusal::kStale};
  }
  runtime.options = &launch;
  runtime.heap->AfterFork(launch);
  if (heritage.library->Adopt(self, state).threw()) return {Refusal::kOptions};
  // Relative entries count from the directory that the library has just been given.
  const AdoptedOptions adopted = AdoptLaunchClassPath(heritage, own.class_path, launch.class_path);
  if (adopted.refusal) return adopted;
  if (launch.verbose_class) LogClassLoading(runtime);
  return adopted;
}

}  // namespace morula
