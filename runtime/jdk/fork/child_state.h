// Gives a zygote's child the class-library state that a fresh process would have. hazards.h keeps
// preloading from making any state that is not reset here.
#pragma once

#include <cstdint>
#include <string>

#include "classlinker/may_throw.h"
#include "runtime/jdk/fork/system_properties.h"
#include "runtime/options/java_options.h"
#include "runtime/threads/thread.h"

namespace morula {

struct LaunchState {
  const JavaOptions& options;
  const std::string& directory;
  // Bit n stands for descriptor n, up to 2.
  uint32_t terminals = 0;
  uint32_t appending = 0;
};

class ChildState {
 public:
  // In the zygote, once it has preloaded. `terminals` are those that it booted with.
  ChildState(Thread* self, uint32_t terminals);
  // In the zygote too: adopts a launch that leaves all as it was, so that children find resolved
  // whatever that needs.
  MayThrow<> Rehearse(Thread* self, uint32_t appending);

  // Needs nothing of the launch, so a pooled child does it while it waits.
  void Reseed(Thread* self) const;
  MayThrow<> Adopt(Thread* self, const LaunchState& launch) const;
  // After the process has changed its user.
  MayThrow<> AdoptUser(Thread* self, const JavaOptions& options) const;

 private:
  MayThrow<> AdoptDirectory(Thread* self, const LaunchState& launch) const;
  MayThrow<> AdoptStreams(Thread* self, const LaunchState& launch) const;

  const uint32_t terminals_;
  std::string directory_;
  const PropertyCell command_;
  const PropertyCell user_directory_;
  // Each is null unless the zygote has made it.
  Object* thread_seeder_ = nullptr;
  Object* io_file_system_ = nullptr;
  Object* nio_file_system_ = nullptr;
};

}  // namespace morula
