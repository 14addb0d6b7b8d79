#include "zygote/child/adopt_process.h"

#include <sys/resource.h>
#include <sys/stat.h>

#include <algorithm>
#include <csignal>

#include "runtime/jdk/java_threads.h"
#include "zygote/client/stand_in.h"
#include "zygote/os/descriptors.h"

namespace morula {

MaybeRefusal CompareContext(const Heritage& heritage, const LaunchHeader& launch, bool is_owner) {
  const ProcessContext& own = heritage.context;
  const ProcessContext& caller = launch.context;
  if (caller.sandbox != own.sandbox) return Refusal::kSandbox;
  if (is_owner && caller.credentials != own.credentials) return Refusal::kCredentials;
  if (caller.cgroup != own.cgroup && !heritage.config.ignores_cgroup) return Refusal::kCgroup;
  if (caller.boot_environment != own.boot_environment) return Refusal::kBootEnvironment;
  if (caller.jdk != own.jdk) return Refusal::kJdk;
  // A child has the terminal's descriptors, but /dev/tty does not open for it.
  if ((launch.terminals & 1) && heritage.starts_subprocesses) return Refusal::kTerminal;
  return std::nullopt;
}

MaybeRefusal AdoptLimits(const ProcessContext& own, const ProcessContext& caller, bool is_owner) {
  for (int resource = 0; resource < static_cast<int>(kLimitCount); ++resource) {
    const ResourceLimit& wanted = caller.limits[resource];
    if (wanted == own.limits[resource]) continue;
    const rlimit limit{wanted.soft, wanted.hard};
    // The zygote's reservations are sized for its own limits on memory.
    const bool limits_memory = resource == RLIMIT_AS || resource == RLIMIT_DATA;
    if (limits_memory || (!is_owner && wanted.hard > own.limits[resource].hard) ||
        setrlimit(resource, &limit) != 0) {
      return Refusal::kLimits;
    }
  }
  if (caller.niceness != own.niceness && ((!is_owner && caller.niceness < own.niceness) ||
                                          setpriority(PRIO_PGRP, 0, caller.niceness) != 0)) {
    return Refusal::kLimits;
  }
  if (caller.umask != own.umask) umask(caller.umask);
  return std::nullopt;
}

MaybeRefusal AdoptDescriptors(const Heritage& heritage, std::vector<int> passed,
                              std::span<const int> numbers, std::span<UniqueFd* const> own) {
  const auto is_wanted = [&](int fd) { return std::ranges::binary_search(numbers, fd); };
  if (std::ranges::any_of(heritage.open_files, is_wanted)) return Refusal::kDescriptors;
  for (UniqueFd* fd : own) {
    if (!is_wanted(fd->get())) continue;
    *fd = MoveDescriptor(std::move(*fd), numbers.back() + 1);
    if (is_wanted(fd->get())) return Refusal::kDescriptors;
  }
  if (!RenumberDescriptors(std::move(passed), numbers)) return Refusal::kDescriptors;
  return std::nullopt;
}

void AdoptSignals(Thread* self, const ProcessContext& caller) {
  for (int number = 1; number < NSIG; ++number) {
    if (caller.ignored_signals >> (number - 1) & 1) (void)std::signal(number, SIG_IGN);
  }
  // There may have been no room for the dispatcher's thread while this process waited in the pool.
  caller.ignored_signals != 0 ? AdoptSignalsAfterFork(self) : StartSignalDispatcher(self);
  if (caller.blocked_signals != 0) SetSignalMask(caller.blocked_signals);
}

void AdoptEnvironment(const Heritage& heritage, const LaunchRequest& request) {
  environ = const_cast<char**>(request.variables.data());
  auto* command = new std::string(heritage.morula);
  command->append("\0run\0", 5).append(request.argument_text);
  heritage.title.Set(*command, request.variable_text);
}

}  // namespace morula
