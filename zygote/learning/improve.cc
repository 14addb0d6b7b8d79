#include "zygote/learning/improve.h"

#include <fcntl.h>
#include <sys/file.h>

#include <algorithm>
#include <csignal>

#include "dexfmt/mapped_file.h"
#include "runtime/jdk/boot.h"
#include "runtime/jdk/jdk.h"
#include "runtime/oat/oat_compiler.h"
#include "runtime/oat/oat_files.h"
#include "runtime/oat/oat_keys.h"
#include "runtime/options/command_line.h"
#include "zygote/child/adopt_options.h"
#include "zygote/control.h"
#include "zygote/os/descriptors.h"

namespace morula {
namespace {

constexpr std::string_view kBaseModule = "java.base";
// No compilation in the background outlasts this.
constexpr unsigned kImprovementSeconds = 3600;

std::vector<const OatCode*> CodeOf(Thread* self) {
  return self->runtime->oat ? self->runtime->oat->List() : std::vector<const OatCode*>();
}

Result<> InAnotherProcess(const std::function<Result<>()>& work) {
  (void)std::fflush(nullptr);
  Pipe errors;
  const pid_t parent = getpid();
  const pid_t pid = errors ? fork() : -1;
  if (pid < 0) return Fail(ErrorFromErrno("cannot start the compiler"));
  if (pid == 0) {
    TieToParent(parent, SIGKILL);
    const Result<> outcome = work();
    if (!outcome) WriteAll(errors.writer.get(), outcome.error().message);
    _exit(outcome ? 0 : 1);
  }
  errors.writer.Close();
  std::string message = ReadToEnd(errors.reader.get());
  if (AwaitProcess(pid) == 0) return {};
  return Fail(message.empty() ? "the compiler ended abnormally" : std::move(message));
}

Result<> Compile(OatRequest request, const CompileSettings& settings) {
  request.filter = oat::Filter::kSpeedProfile;
  request.jobs = settings.jobs;
  request.progress = settings.progress;
  return InAnotherProcess([&]() -> Result<> {
    const Result<OatReport> report = CompileOat(request);
    return report ? Result<>() : Fail(report.error());
  });
}

bool HoldsAfterBoot(const JavaOptions& options, bool (*test)(Thread* self)) {
  const auto boot = [&] {
    return Boot(BootOptions(options, false), {}, [&](Thread* self) { _exit(test(self) ? 0 : 1); });
  };
  return InAnotherProcess(boot).has_value();
}

// A few more rules are not worth a compilation.
bool HasGrown(size_t weight, size_t before) {
  constexpr size_t kLeastGrowth = 20;
  return weight > before + std::max(kLeastGrowth, before / 25);
}

}  // namespace

bool HasProgramCode(Thread* self) {
  return std::ranges::any_of(
      CodeOf(self), [](const OatCode* code) { return code->file().header().class_path_key != 0; });
}

size_t CountCompiledMethods(Thread* self) {
  size_t count = 0;
  for (const OatCode* code : CodeOf(self)) count += code->file().entries().size();
  return count;
}

Result<> PrepareJdkCode(const CompileSettings& settings) {
  const bool is_there = HoldsAfterBoot({}, [](Thread* self) {
    const uint64_t key = ModuleOatCacheKey(OatPlatformKey(*self->runtime), kBaseModule);
    return JdkOf(self).store.cache->Load(kOatCacheKind, key).has_value();
  });
  return is_there ? Result<>() : Compile({.module = std::string(kBaseModule)}, settings);
}

Result<> CompileProfile(const Words& java_arguments, const UsageProfile& profile,
                        const CompileSettings& settings) {
  const CommandLine command =
      ParseJavaCommandLine(java_arguments, OptionVariables::FromEnvironment());
  const JavaOptions& options = command.options;
  if (command.failed) return Fail(command.standard_error);
  if (options.interpret_only || options.oat != JavaOptions::Oat::kAll || !AllowsOat(options)) {
    return {};
  }
  const ProfileStore store(java_arguments);
  Result<> compiled = PrepareJdkCode(settings);
  // From run to run, a few methods cross the line between hot and not.
  const bool has_news = profile.weight() - (profile.weight() / 500) > store.compiled_weight();
  if (!compiled || (!has_news && HoldsAfterBoot(options, HasProgramCode))) {
    return compiled;
  }
  compiled = Compile({.options = options, .profile = &profile}, settings);
  if (compiled) store.set_compiled_weight(profile.weight());
  return compiled;
}

bool Improve(const Words& java_arguments, size_t preloaded_weight, bool has_code) {
  YieldToOthers();
  const ProfileStore store(java_arguments);
  const size_t weight = store.Load().weight();
  // Preloading is quick, and so does not wait for the compiler.
  if (HasGrown(weight, preloaded_weight)) return true;
  const size_t compiled_weight = store.compiled_weight();
  if (!HasGrown(weight, has_code ? compiled_weight : 0)) return false;

  const UniqueFd turn(open(RuntimeFolder().value_or("").c_str(), O_RDONLY | O_CLOEXEC));
  flock(turn.get(), LOCK_EX);
  alarm(kImprovementSeconds);
  // It stays so if the options allow no compiled code.
  store.set_compiled_weight(0);
  return CompileProfile(java_arguments, store.Load(), {.jobs = 1}) && store.compiled_weight() != 0;
}

}  // namespace morula
