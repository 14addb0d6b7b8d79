// What has been learned about one program, kept in the cache under morula-launch's key for it.
#pragma once

#include <cstdint>
#include <string>

#include "classlinker/cache_store.h"
#include "runtime/threads/thread.h"
#include "runtime/usage/usage_profile.h"
#include "zygote/client/socket_choice.h"
#include "zygote/os/processes.h"

namespace morula {

// The key that morula-launch would give this command line, here and now.
ProgramKey KeyOfArguments(const Words& java_arguments);

// False if MORULA_LEARN is "off" or "0".
bool IsLearningOn();

// Processes may use it at once.
class ProfileStore {
 public:
  explicit ProfileStore(const Words& java_arguments);

  // Empty if nothing is stored.
  UsageProfile Load() const;
  // Merges `usage` into what is stored.
  Result<> Add(const UsageProfile& usage) const;
  // The same with what this virtual machine has used, unless it failed to find its main method.
  // No other thread may run.
  void AddUsageOf(Thread* self) const;
  Result<> SetPreinit(bool preinit) const;

  // The weight that the profile had when it was last compiled.
  size_t compiled_weight() const;
  void set_compiled_weight(size_t weight) const;

 private:
  Result<> Update(const std::function<void(UsageProfile&)>& change) const;
  std::string LoadText(uint64_t key) const;
  Result<> StoreText(uint64_t key, std::string_view text) const;

  CacheStore cache_;
  uint64_t key_;
};

// Has a process of its own, which nobody waits for, call AddUsageOf. No other thread may run.
void AddUsageInBackground(Thread* self, const ProfileStore& store);

// Stops the other threads of a process that is about to exit, for good.
std::span<Thread* const> StopOtherThreads(Thread* self);

}  // namespace morula
