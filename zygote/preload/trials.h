// Tries initialisers out in a forked process, to learn which of them a zygote may run.
#pragma once

#include <functional>
#include <map>
#include <span>
#include <string>

#include "classlinker/may_throw.h"
#include "dexfmt/result.h"
#include "runtime/jdk/fork/hazards.h"
#include "runtime/usage/usage_profile.h"

namespace morula {

struct InitStep {
  std::string name;
  std::function<MayThrow<>(Thread* self)> run;
  bool is_programs = false;
};

struct Verdict {
  // No step's name may hold one.
  static constexpr std::string_view kSeparators = "\t\n";

  std::string ToText() const;
  static Verdict FromText(std::string_view text);

  // By the step's name, what it was about to do. The other steps are safe, in their order.
  std::map<std::string, std::string, std::less<>> refused;
  // The properties that they read, and that the rules let them.
  UsageProfile::Names read_ahead;
};

// This process is left as it was. It sets the rules' `on_hazard` and `known_deed` itself.
Result<Verdict> TryOut(Thread* self, std::span<const InitStep> steps, HazardRules rules);

}  // namespace morula
