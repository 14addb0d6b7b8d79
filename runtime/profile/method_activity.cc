#include "runtime/profile/method_activity.h"

#include "classlinker/class_linker.h"
#include "dexfmt/mutf8.h"
#include "runtime/interpreter/method_body.h"

namespace morula {
namespace {

constexpr int32_t kNeverRan = INT32_MIN;

int32_t CounterOf(const Method& method) {
  const MethodBody* body = MethodBody::Of(&method);
  return body ? *body->countdown : kNeverRan;
}

}  // namespace

MethodActivity::MethodActivity(std::span<Class* const> preloaded) {
  for (const Class* klass : preloaded) {
    for (const Method& method : klass->declared_methods()) {
      initial_counters_.push_back(CounterOf(method));
    }
  }
}

void MethodActivity::Collect(const Runtime&, std::span<Class* const> classes,
                             Profile& profile) const {
  auto initial = initial_counters_.begin();
  for (uint32_t number = 0; number < classes.size(); ++number) {
    for (const Method& method : classes[number]->declared_methods()) {
      if (CounterOf(method) == (initial != initial_counters_.end() ? *initial++ : kNeverRan)) {
        continue;
      }
      profile.classes[number].used = true;
      profile.methods.push_back(
          {.klass = number, .name = Mutf8ToUtf8(std::string(method.name()) + method.Signature())});
    }
  }
}

std::string_view DescribeEntry(const Runtime& runtime, const Method& method) {
  const EntryStubs& stubs = runtime.linker->stubs();
  const EntryPoint entry = method.entry();
  if (entry == stubs.interpreter_bridge) return "interpreter";
  if (entry == stubs.abstract_stub) return "abstract";
  return entry == stubs.native_stub ? "jni" : "runtime";
}

}  // namespace morula
