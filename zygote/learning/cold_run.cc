#include "zygote/learning/cold_run.h"

#include "runtime/jdk/boot.h"
#include "runtime/options/command_line.h"
#include "zygote/child/identity.h"
#include "zygote/learning/profile_store.h"

namespace morula {

Error RunCold(const Words& words, Learning learning) {
  std::span<const std::string> rest = words;
  const Result<Specialization> wish = Specialization::Take(rest);
  if (!wish) return wish.error();
  const Words arguments(rest.begin(), rest.end());
  if (const Result<> specialized = Specialize(*wish); !specialized) {
    return {"cannot specialise the process: " + specialized.error().message};
  }
  if (wish->invoke_with) ExecuteFresh(MorulaPath(), *wish, arguments);
  if (wish->nice_name) ProcessTitle().SetName(*wish->nice_name);

  CommandLine command = ParseJavaCommandLine(arguments, OptionVariables::FromEnvironment());
  command.PrintMessages();
  if (command.failed) return {};
  if (learning == Learning::kThorough) command.options.oat = JavaOptions::Oat::kOff;
  if (learning == Learning::kInBackground &&
      (!IsLearningOn() || command.options.queries.then_exit)) {
    learning = Learning::kOff;
  }
  const BootHooks hooks{.opens_jars_lazily = learning != Learning::kThorough};
  const Result<> booted = Boot(command.options, hooks, [&](Thread* self) {
    if (learning != Learning::kOff) {
      AddExitHook(*self->runtime, [learning, store = ProfileStore(arguments)](Thread* last, int) {
        StopOtherThreads(last);
        learning == Learning::kThorough ? store.AddUsageOf(last)
                                        : AddUsageInBackground(last, store);
      });
    }
    RunMain(self, command.options);
  });
  return booted.error();
}

}  // namespace morula
