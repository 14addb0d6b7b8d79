#include "zygote/preload/preloader.h"

#include <fmt/core.h>
#include <malloc.h>

#include <algorithm>
#include <unordered_set>

#include "classlinker/class_linker.h"
#include "dexfmt/descriptors.h"
#include "dexfmt/hash.h"
#include "dexfmt/mutf8.h"
#include "runtime/heap/heap.h"
#include "runtime/interpreter/method_body.h"
#include "runtime/jdk/exceptions.h"
#include "runtime/jdk/fork/library_caches.h"
#include "runtime/jdk/intern_table.h"
#include "runtime/jdk/jdk.h"
#include "runtime/oat/oat_files.h"
#include "runtime/options/text_file.h"
#include "runtime/usage/collect_usage.h"
#include "zygote/preload/class_path_classes.h"
#include "zygote/preload/prelink.h"
#include "zygote/preload/trials.h"

namespace morula {
namespace {

constexpr std::string_view kDefaultProfile =
#include "zygote/preload/default_profile.inc"
    ;

constexpr std::string_view kVerdictCacheKind = "preload";
// Each preloaded class makes every fork dearer.
constexpr size_t kMaxUnprofiledClasses = 10'000;

class Preloader {
 public:
  Preloader(Thread* self, const PreloadPlan& plan)
      : self_(self),
        plan_(plan),
        linker_(*self->runtime->linker),
        jdk_(JdkOf(self)),
        used_(plan.profile) {
    if (used_.classes().empty()) used_.Merge(UsageProfile::Parse(kDefaultProfile, "").value());
  }

  Result<UsageProfile::Names> Run() {
    jdk_.loaders.misses_are_final = true;
    if (const Result<> listed = LoadListed(); !listed) return Fail(listed.error());
    LoadPlanned();
    jdk_.loaders.misses_are_final = false;

    Result<Verdict> verdict = DecideSteps();
    if (!verdict) return Fail(verdict.error());
    if (const Result<> judged = ReportListed(*verdict); !judged) return Fail(judged.error());
    for (const InitStep& step : steps_) {
      if (verdict->refused.contains(step.name) || step.run(self_).ok()) continue;
      return Fail(fmt::format("cannot initialise {}: {}", step.name,
                              DescribeThrowable(self_, self_->TakeException())));
    }

    jdk_.loaders.misses_are_final = true;
    Prelink(self_, used_, plan_.profile.classes().empty());
    jdk_.loaders.misses_are_final = false;
    return std::move(verdict->read_ahead);
  }

 private:
  // Null if it is missing or broken, which the program finds out for itself if it matters.
  Class* Load(std::string_view descriptor) {
    if (!IsValidDescriptor(descriptor)) return nullptr;
    Class* klass = linker_.FindClass(self_, descriptor, *jdk_.loaders.app()).value();
    if (klass && linker_.EnsureVerified(self_, klass).ok()) return klass;
    self_->TakeException();
    return nullptr;
  }

  void AddStep(Class* klass) {
    if (!klass || klass->IsInitialized() || !planned_.insert(klass).second) return;
    // A verdict could not name it.
    if (klass->descriptor().find_first_of(Verdict::kSeparators) != std::string_view::npos) return;
    for (const Class* type = klass; type && !plan_.preinit; type = type->super_class) {
      if (IsProgramClass(*type) && type->FindClassInitializer()) return;
    }
    const auto initialize = [klass](Thread* self) {
      return self->runtime->linker->EnsureInitialized(self, klass);
    };
    steps_.push_back({klass->Name(), initialize, plan_.preinit && IsProgramClass(*klass)});
  }

  Result<> LoadListed() {
    for (const auto& [place, name] : plan_.listed) {
      const std::string descriptor = NameToDescriptor(Utf8ToMutf8(name));
      Class* klass = Load(descriptor);
      if (klass == nullptr) {
        fmt::print(stderr, "morula: {}: warning: class {} was not found\n", place, name);
      } else if (const std::string_view hazard = ForkHazardOf(descriptor); !hazard.empty()) {
        return Fail(fmt::format("{}: cannot preload {}{}{}", place, name, kKeepsHazard, hazard));
      }
      AddStep(klass);
    }
    return {};
  }

  void LoadPlanned() {
    const UsageProfile& profile = plan_.profile;
    for (const std::string& descriptor : used_.classes()) {
      Class* klass = Load(descriptor);
      if (ForkHazardOf(descriptor).empty()) AddStep(klass);
    }
    if (plan_.whole_class_path || profile.has_wildcards()) LoadClassPath();
    for (const LibraryCache& cache : LibraryCaches()) {
      if (!used_.HasClass(cache.sign)) continue;
      steps_.push_back({fmt::format("{}{}", cache.owner, cache.name),
                        [&cache](Thread* self) { return cache.Fill(self); }});
    }
  }

  void LoadClassPath() {
    for (const std::string& descriptor : ListClassPath(self_, kMaxUnprofiledClasses)) {
      if (!plan_.whole_class_path && !plan_.profile.HasClass(descriptor)) continue;
      Class* klass = Load(descriptor);
      if (plan_.preinit && plan_.listed.empty() && plan_.profile.classes().empty()) AddStep(klass);
    }
  }

  // The program is known to leave the property alone, and its archives do not even name it.
  bool MayReadAhead(std::string_view property) const {
    return !plan_.profile.changed_properties.contains(property) &&
           !ClassPathHasString(self_, property);
  }

  Result<Verdict> DecideSteps() const {
    HazardRules rules{.allows_program_code = plan_.preinit};
    uint64_t key = plan_.surroundings + plan_.preinit;
    for (const InitStep& step : steps_) key = HashText(step.name, key);
    for (const std::string& name : plan_.profile.changed_properties) key = HashText(name, key);
    if (!plan_.profile.targets.empty()) {
      rules.may_read_ahead = [this](std::string_view name) { return MayReadAhead(name); };
    }
    if (rules.may_read_ahead ||
        std::ranges::any_of(planned_, [](const Class* klass) { return IsProgramClass(*klass); })) {
      key = HashProgramClasses(self_, key);
    }
    const Result<CacheEntry> entry = jdk_.store.cache->LoadOrBuild(
        kVerdictCacheKind, key, "initialisers that a zygote may run",
        [&]() -> Result<std::vector<uint8_t>> {
          const Result<Verdict> verdict = TryOut(self_, steps_, rules);
          if (!verdict) return Fail(verdict.error());
          const std::string text = verdict->ToText() + '\n';
          return std::vector<uint8_t>(text.begin(), text.end());
        });
    if (!entry) return Fail(entry.error());
    return Verdict::FromText(entry->bytes.text());
  }

  Result<> ReportListed(const Verdict& verdict) const {
    for (const auto& [place, name] : plan_.listed) {
      const auto refusal = verdict.refused.find(Utf8ToMutf8(name));
      if (refusal == verdict.refused.end()) continue;
      const std::string& deed = refusal->second;
      if (deed.find(kKeepsHazard) != std::string::npos) {
        return Fail(fmt::format("{}: cannot preload {}: it {}", place, name, deed));
      }
      fmt::print(stderr, "morula: {}: warning: {} is loaded but not initialised: it {}\n", place,
                 name, deed);
    }
    return {};
  }

  Thread* const self_;
  const PreloadPlan& plan_;
  ClassLinker& linker_;
  Jdk& jdk_;
  // The plan's profile, or else the default one.
  UsageProfile used_;
  std::unordered_set<const Class*> planned_;
  std::vector<InitStep> steps_;
};

}  // namespace

Result<std::vector<ListedClass>> ReadPreloadList(const std::string& path) {
  const Result<std::string> text = ReadTextFile(path);
  if (!text) return Fail(text.error());
  std::vector<ListedClass> classes;
  for (const TextLine& line : ListEntries(*text)) {
    classes.push_back({fmt::format("{}:{}", path, line.number), std::string(line.text)});
  }
  return classes;
}

Result<UsageProfile::Names> Preload(Thread* self, const PreloadPlan& plan) {
  return Preloader(self, plan).Run();
}

void Freeze(Thread* self) {
  Runtime& runtime = *self->runtime;
  if (runtime.oat) runtime.oat->FillKnownSlots(self);
  runtime.jdk->class_files.Close();
  runtime.heap->Freeze(self);
  runtime.strings->Freeze();
  runtime.linker->Freeze();
  RestartCountdowns(self);
  FreezeCountdowns();
  malloc_trim(0);
}

}  // namespace morula
