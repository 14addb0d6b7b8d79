#include "runtime/profile/class_times.h"

#include <algorithm>
#include <map>
#include <unordered_map>

#include "dexfmt/descriptors.h"
#include "dexfmt/dex_file.h"
#include "dexfmt/hash.h"
#include "dexfmt/mutf8.h"
#include "runtime/jdk/exceptions.h"
#include "runtime/jdk/fork/hazards.h"
#include "runtime/jdk/loading/loader_state.h"
#include "runtime/profile/class_layout.h"

namespace morula {
namespace {

constexpr int32_t kNoClass = PhaseSpan::kNoClass;

// A class from `defineClass` or a lambda is on no class path, whatever its loader.
bool IsPreloadable(const Class& klass, std::string_view source) {
  return !klass.IsHidden() && StateOf(*klass.loader).kind <= LoaderState::Kind::kApp &&
         (source.starts_with("jrt:") || source.starts_with("file:"));
}

class Replay {
 public:
  Replay(LinkerHost& host, Profile& profile) : host_(host), profile_(profile) {}

  void AddClass(const Class& klass, std::string_view source, bool preloaded) {
    numbers_[&klass] = static_cast<int32_t>(classes_.size());
    classes_.push_back(const_cast<Class*>(&klass));
    if (klass.IsHidden()) hidden_[klass.descriptor()] = &klass;
    profile_.classes.push_back({
        .descriptor = Mutf8ToUtf8(klass.descriptor()),
        .name = Mutf8ToUtf8(klass.Name()),
        .loader = NameOf(*klass.loader),
        .source = std::string(source.empty() ? klass.dex().location() : source),
        .preloaded = preloaded,
        .used = !preloaded,
        .preloadable = !klass.IsHidden() && ForkHazardOf(klass.descriptor()).empty() &&
                       (preloaded || IsPreloadable(klass, source)),
        .metadata_bytes = MetadataBytes(klass),
    });
  }

  void Run(const EventLog& log) {
    std::vector<Stack> stacks(log.thread_names().size());
    for (const LinkEvent& event : log.events()) {
      Stack& stack = stacks[event.thread];
      if (event.kind == LinkEvent::Kind::kBegin) {
        Begin(stack, event);
      } else if (event.kind == LinkEvent::Kind::kDefined) {
        Explain(stack, event);
      } else if (!stack.empty()) {
        End(stack, event.time);
      }
    }
    for (Stack& stack : stacks) {
      while (!stack.empty()) End(stack, profile_.wall_time);
    }
    for (auto& [key, lookup] : failures_) profile_.failed_lookups.push_back(std::move(lookup));
    std::ranges::sort(profile_.failed_lookups, std::greater(), &FailedLookup::own);
  }

  std::vector<Class*> TakeClasses() { return std::move(classes_); }

 private:
  struct OpenSpan {
    size_t index;
    const ClassLoader* loader;
    // Rather than a jar or a module.
    bool translates_class;
    int64_t nested_time = 0;
  };
  using Stack = std::vector<OpenSpan>;

  const std::string& NameOf(const ClassLoader& loader) {
    std::string& name = loader_names_[&loader];
    if (name.empty()) name = LoaderName(host_, loader);
    return name;
  }

  int32_t Identify(const LinkEvent& event) const {
    const Class* klass = event.loader->FindLoaded(event.text, HashDescriptor(event.text));
    if (const auto found = hidden_.find(event.text); found != hidden_.end()) klass = found->second;
    const auto found = numbers_.find(klass);
    return found != numbers_.end() ? found->second : kNoClass;
  }

  void Begin(Stack& stack, const LinkEvent& event) {
    PhaseSpan span{.klass = Identify(event),
                   .phase = static_cast<uint8_t>(event.phase),
                   .thread = event.thread,
                   .depth = static_cast<uint32_t>(stack.size()),
                   .start = event.time};
    if (event.text.empty() && !stack.empty()) {
      // A jar or a module is translated for the class that is being sought in it.
      span.klass = profile_.spans[stack.back().index].klass;
      span.name = profile_.spans[stack.back().index].name;
    } else if (span.klass == kNoClass) {
      span.name = event.text.size() > 2 ? Mutf8ToUtf8(DescriptorToDotted(event.text)) : "(unnamed)";
    } else if (event.phase == LinkPhase::kLoadMembers) {
      ClaimTranslation(span);
    }
    stack.push_back({profile_.spans.size(), event.loader,
                     event.phase == LinkPhase::kTranslate && !event.text.empty()});
    profile_.spans.push_back(std::move(span));
  }

  // A class that is hidden or defined without a name is translated before anyone knows what it is.
  void ClaimTranslation(const PhaseSpan& loading) {
    const auto unclaimed = unclaimed_.extract(loading.thread);
    if (unclaimed.empty()) return;
    PhaseSpan& span = profile_.spans[unclaimed.mapped()];
    ClassRecord& record = profile_.classes[loading.klass];
    span.klass = loading.klass;
    span.name.clear();
    record.own[span.phase] += span.duration;
    record.total[span.phase] += span.duration;
    record.inclusive += span.duration;
  }

  void End(Stack& stack, int64_t time) {
    const OpenSpan open = stack.back();
    stack.pop_back();
    PhaseSpan& span = profile_.spans[open.index];
    span.duration = time - span.start;
    if (!stack.empty()) stack.back().nested_time += span.duration;
    const int64_t own = span.duration - open.nested_time;
    if (span.klass != kNoClass) {
      Charge(stack, span, own);
    } else if (open.translates_class) {
      unclaimed_[span.thread] = open.index;
    } else if (static_cast<LinkPhase>(span.phase) == LinkPhase::kTranslate) {
      profile_.vain_translation += own;
    } else {
      FailedLookup& lookup = failures_[{span.name, open.loader}];
      lookup = {span.name, NameOf(*open.loader), lookup.count + 1, lookup.own + own};
    }
  }

  // A lookup recurs when one loader asks another, and only the outermost counts in the totals.
  void Charge(const Stack& stack, const PhaseSpan& span, int64_t own) {
    bool within_class = false;
    bool within_phase = false;
    for (const OpenSpan& open : stack) {
      const PhaseSpan& outer = profile_.spans[open.index];
      within_class |= outer.klass == span.klass;
      within_phase |= outer.klass == span.klass && outer.phase == span.phase;
    }
    ClassRecord& record = profile_.classes[span.klass];
    record.used = true;
    record.own[span.phase] += own;
    if (!within_phase) record.total[span.phase] += span.duration;
    if (!within_class) record.inclusive += span.duration;
    if (IsInitializing(span) && !ForkHazardOf(record.descriptor).empty()) SpreadHazard(stack);
  }

  static bool IsInitializing(const PhaseSpan& span) {
    return span.phase == static_cast<uint8_t>(LinkPhase::kInitialize);
  }

  // A zygote initialises the library classes of its list, and refuses one that leads to a hazard.
  void SpreadHazard(const Stack& stack) {
    for (const OpenSpan& open : stack) {
      const PhaseSpan& outer = profile_.spans[open.index];
      if (outer.klass == kNoClass || !IsInitializing(outer)) continue;
      if (!IsProgramClass(*classes_[outer.klass]))
        profile_.classes[outer.klass].preloadable = false;
    }
  }

  void Explain(const Stack& stack, const LinkEvent& event) {
    const int32_t number = numbers_.at(event.klass);
    ClassRecord& record = profile_.classes[number];
    record.thread = profile_.threads[event.thread];
    record.cause = event.position.method ? Mutf8ToUtf8(DescribePosition(event.position))
                                         : "the virtual machine";
    for (auto open = stack.rbegin(); open != stack.rend(); ++open) {
      const PhaseSpan& outer = profile_.spans[open->index];
      if (outer.klass == number) continue;
      if (outer.klass == kNoClass) return;
      const std::string& name = profile_.classes[outer.klass].name;
      const auto phase = static_cast<LinkPhase>(outer.phase);
      if (phase == LinkPhase::kVerify) record.cause = "verifying " + name;
      if (phase == LinkPhase::kLookup && classes_[outer.klass]->IsSubtypeOf(event.klass)) {
        record.cause = "supertype of " + name;
      }
      return;
    }
  }

  LinkerHost& host_;
  Profile& profile_;
  std::vector<Class*> classes_;
  std::unordered_map<const Class*, int32_t> numbers_;
  std::unordered_map<std::string_view, const Class*> hidden_;
  std::unordered_map<const ClassLoader*, std::string> loader_names_;
  // By thread, the last translation that belongs to no class.
  std::unordered_map<uint32_t, size_t> unclaimed_;
  std::map<std::pair<std::string, const ClassLoader*>, FailedLookup> failures_;
};

}  // namespace

std::string LoaderName(LinkerHost& host, const ClassLoader& loader) {
  std::string name = Mutf8ToUtf8(host.DescribeLoader(loader));
  std::erase(name, '\'');
  return name;
}

std::vector<Class*> CollectClasses(LinkerHost& host, const EventLog& log,
                                   std::span<Class* const> preloaded, Profile& profile) {
  profile.threads = log.thread_names();
  const auto count = [&](LinkEvent::Kind kind) {
    return std::ranges::count(log.events(), kind, &LinkEvent::kind);
  };
  profile.classes.reserve(preloaded.size() + count(LinkEvent::Kind::kDefined));
  profile.spans.reserve(count(LinkEvent::Kind::kBegin));
  Replay replay(host, profile);
  for (const Class* klass : preloaded) replay.AddClass(*klass, {}, true);
  for (const LinkEvent& event : log.events()) {
    if (event.kind == LinkEvent::Kind::kDefined) replay.AddClass(*event.klass, event.text, false);
  }
  replay.Run(log);
  return replay.TakeClasses();
}

}  // namespace morula
