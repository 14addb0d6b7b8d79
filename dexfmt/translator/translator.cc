// Translates classes side by side, then deals them out to as many DEX files as they need.
#include "dexfmt/translator/translator.h"

#include <fmt/core.h>

#include <algorithm>
#include <atomic>
#include <deque>
#include <system_error>
#include <thread>
#include <unordered_set>

#include "dexfmt/host_limits.h"
#include "dexfmt/translator/class_translator.h"
#include "dexfmt/writer/dex_writer.h"

namespace morula {
namespace {

// Fewer classes than this take less time than starting a thread.
constexpr size_t kClassesPerThread = 32;
constexpr size_t kClassesPerReport = 128;

ClassError TooLarge(const writer::ClassDefinition& definition) {
  return {ClassError::Kind::kClassFormat,
          fmt::format("Class {} has more references than one DEX file can hold",
                      definition.descriptor())};
}

// Runs `work` on this thread and on others, as far as the system grants them.
void RunOnThreads(size_t count, const auto& work) {
  std::vector<std::jthread> others;
  try {
    while (others.size() + 1 < count) others.emplace_back(work);
  } catch (const std::system_error&) {
    // Those that started share the work.
  }
  work();
}

using Definitions = std::vector<ClassResult<writer::ClassDefinition>>;

std::deque<writer::DexWriter> DealOut(const Definitions& definitions,
                                      std::vector<TranslationFailure>& failures) {
  std::deque<writer::DexWriter> writers(1);
  std::unordered_set<std::string_view> defined(definitions.size());
  for (size_t i = 0; i < definitions.size(); ++i) {
    const auto& definition = definitions[i];
    if (!definition) {
      const bool is_module = definition.error().kind == ClassError::Kind::kNoClassDefFound;
      if (!is_module) failures.push_back({i, definition.error()});
      continue;
    }
    if (!defined.insert(definition->descriptor()).second) continue;
    if (writers.back().Add(*definition)) continue;
    if (writers.back().empty() || !writers.emplace_back().Add(*definition)) {
      failures.push_back({i, TooLarge(*definition)});
    }
  }
  if (writers.back().empty()) writers.pop_back();
  return writers;
}

}  // namespace

ClassResult<TranslatedClass> TranslateClass(std::span<const uint8_t> class_file,
                                            std::string_view name) {
  translator::MethodTranslator methods;
  auto definition = translator::TranslateDefinition(class_file, name, methods);
  if (!definition) return tl::unexpected(std::move(definition.error()));
  writer::DexWriter dex;
  if (!dex.Add(*definition)) return tl::unexpected(TooLarge(*definition));
  return TranslatedClass{std::string(definition->descriptor()), std::move(dex).Finish()};
}

TranslatedClasses TranslateClasses(std::span<const ClassFileInput> inputs, unsigned max_threads,
                                   const TranslationProgress& progress) {
  const size_t threads = std::min<size_t>(max_threads != 0 ? max_threads : AvailableProcessors(),
                                          inputs.size() / kClassesPerThread);
  Definitions definitions(inputs.size());
  std::atomic<size_t> next = 0;
  const std::thread::id caller = std::this_thread::get_id();
  RunOnThreads(threads, [&] {
    translator::MethodTranslator methods;
    const bool reports = progress && std::this_thread::get_id() == caller;
    for (size_t i = next++, count = 1; i < inputs.size(); i = next++, ++count) {
      if (reports && count % kClassesPerReport == 0) progress(i, inputs.size());
      definitions[i] = translator::TranslateDefinition(inputs[i].bytes, inputs[i].name, methods);
    }
  });

  TranslatedClasses result;
  std::deque<writer::DexWriter> writers = DealOut(definitions, result.failures);
  result.dex_files.resize(writers.size());
  next = 0;
  RunOnThreads(std::min(threads, writers.size()), [&] {
    for (size_t i = next++; i < writers.size(); i = next++) {
      result.dex_files[i] = std::move(writers[i]).Finish();
    }
  });
  return result;
}

}  // namespace morula
