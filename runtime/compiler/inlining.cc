// Which calls are inlined. Sizes are in code units, and leave cold code out.
#include <algorithm>

#include "runtime/compiler/instructions.h"
#include "runtime/jdk/method_annotations.h"
#include "runtime/tiering.h"

namespace morula::compiler {
namespace {

// No larger than the call would be.
constexpr uint32_t kTrivialSize = 10;
constexpr uint32_t kSmallSize = 32;
constexpr uint32_t kHotSize = 200;
// With its cold code. Larger methods are not even analysed.
constexpr uint32_t kLargestCandidate = 800;

// A method with more code than this has inlined much itself, and a call costs little beside that.
constexpr size_t kLargeCodeBytes = 2000;
constexpr uint32_t kHotCalls = 1000;

// What one function may take in before only small methods, and then only trivial ones, follow.
constexpr uint32_t kHotBudget = 1000;
constexpr uint32_t kSmallBudget = 2000;
constexpr uint32_t kTrivialBudget = 6000;
constexpr uint32_t kUsualDepth = 14;

constexpr uint32_t kAheadOfTimeSize = 14;
constexpr uint32_t kAheadOfTimeDepth = 4;

bool CanInline(const Activation& at, const Method& target) {
  const Class& owner = *target.declaring_class;
  const CodeItem* code = target.code();
  return code && !(target.access_flags & (kAccReplaced | kAccCopied)) &&
         code->insns_size <= kLargestCandidate && Liveness::IsAffordable(*code) &&
         at.depth() + 1 < Tiering::kMaxInlineDepth &&
         (owner.status >= ClassStatus::kVerified || !owner.needs_verifier);
}

int CountActivations(const Activation& at, const Method& method) {
  return (&at.method == &method) + (at.caller() ? CountActivations(*at.caller(), method) : 0);
}

// An object that is made here may then never be made.
bool HasTellingArgument(const Registers& arguments) {
  return std::ranges::any_of(arguments, [](const JavaValue& argument) {
    return argument.ir && IsCallOf(argument.ir, Helper::kNewObject);
  });
}

}  // namespace

bool ShouldInline(Activation& at, Method& target, const Registers& arguments) {
  FunctionState& state = at.state;
  if (state.task.tier == Tier::kBaseline || !CanInline(at, target)) return false;
  if (state.inlined_size > kTrivialBudget) return false;
  // OSR plans the root from its loop onwards.
  if (&target == state.task.method && state.task.osr_pc) return false;
  const int activations = CountActivations(at, target);
  const MethodPlan& plan = state.PlanOf(target);
  if (!plan.can_return && !plan.profile) return false;
  if (state.IsAheadOfTime()) {
    return plan.warm_size <= kAheadOfTimeSize && !plan.has_loop && activations == 0 &&
           at.depth() < kAheadOfTimeDepth && target.code()->tries_size == 0;
  }

  // Method handles are many layers that all fold away.
  if (IsCompiledLambdaForm(target))
    return !arguments.empty() && std::ranges::any_of(arguments, &JavaValue::AsObject);
  if (activations > 1) return false;
  if (plan.warm_size <= kTrivialSize) return true;
  if (at.depth() >= kUsualDepth || state.inlined_size > kSmallBudget) return false;
  const History::Usage usage =
      state.task.history ? state.task.history->UsageOf(target) : History::Usage();
  if (usage.code_bytes > kLargeCodeBytes && !HasTellingArgument(arguments)) return false;
  if (plan.warm_size <= kSmallSize) return true;
  if (plan.warm_size > kHotSize || !plan.profile || usage.calls < kHotCalls) return false;
  return state.inlined_size + plan.warm_size <= (at.LoopDepth() > 0 ? kSmallBudget : kHotBudget);
}

}  // namespace morula::compiler
