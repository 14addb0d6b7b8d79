// Reads the JDK's internal method annotations. Stack walks ask about every frame, so the answers go
// into a direct-mapped cache. An entry is a Method's address with the answers in its low bits.
#include "runtime/jdk/method_annotations.h"

#include <array>
#include <atomic>

#include "runtime/jdk/loading/loader_state.h"
#include "runtime/jdk/reflection/class_attributes.h"

namespace morula {
namespace {

constexpr uint32_t kCallerSensitive = 1;
constexpr uint32_t kHidden = 2;
constexpr uint32_t kCompiledLambdaForm = 4;
constexpr uint32_t kAnswerMask = alignof(Method) - 1;

std::array<std::atomic<uint32_t>, 1024> cache;

uint32_t ReadAnswers(const Method& method) {
  const AnnotationSet annotations = AnnotationsOf(method);
  const auto answer = [&](std::string_view type, uint32_t bit) {
    return annotations.Find(type) ? bit : 0;
  };
  return answer("Ljdk/internal/reflect/CallerSensitive;", kCallerSensitive) |
         answer("Ljdk/internal/vm/annotation/Hidden;", kHidden) |
         answer("Ljava/lang/invoke/LambdaForm$Compiled;", kCompiledLambdaForm);
}

uint32_t AnswersFor(const Method& method) {
  if (!IsPrivilegedLoader(*method.declaring_class->loader)) return 0;
  const uint32_t address = LowPtr<const Method>(&method).bits();
  std::atomic<uint32_t>& slot = cache[address / sizeof(Method) % cache.size()];
  uint32_t entry = slot.load(std::memory_order_relaxed);
  if ((entry & ~kAnswerMask) != address) {
    entry = address | ReadAnswers(method);
    slot.store(entry, std::memory_order_relaxed);
  }
  return entry & kAnswerMask;
}

}  // namespace

bool IsCallerSensitive(const Method& method) { return AnswersFor(method) & kCallerSensitive; }

bool IsHiddenFrame(const Method& method) {
  return (method.declaring_class->traits & kTraitHiddenFrames) ||
         (method.access_flags & kAccDerived) || (AnswersFor(method) & kHidden);
}

bool IsCompiledLambdaForm(const Method& method) { return AnswersFor(method) & kCompiledLambdaForm; }

}  // namespace morula
