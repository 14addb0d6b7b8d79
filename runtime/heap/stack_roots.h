// The conservative half of the collector: what stacks and registers may refer to.
#pragma once

#include <cstdint>
#include <vector>

#include "classlinker/class_loader.h"
#include "runtime/heap/space.h"
#include "runtime/threads/thread.h"

namespace morula {

class StackRoots {
 public:
  // With `only_live`, it leaves out the interpreter's dead registers, which takes longer.
  StackRoots(const Space& space, bool only_live) : space_(space), only_live_(only_live) {}

  void AddStoppedThread(const Thread& thread);
  // The thread's registers must have been pushed above `stack_pointer`.
  void AddRunningThread(const Thread& thread, uintptr_t stack_pointer);

  // Must come before Space::BeginCollection. An object may be listed more than once.
  std::vector<Object*> FindObjects();
  // The peers of those loaders whose code is running, or whose metadata a native frame points to.
  std::vector<Object*> FindLoaders(std::span<ClassLoader* const> loaders);

 private:
  void AddWords(const uintptr_t* begin, const uintptr_t* end);
  void AddAddress(uintptr_t address);

  const Space& space_;
  const bool only_live_;
  std::vector<uintptr_t> addresses_;
  // Gathered only with `only_live`.
  std::vector<uintptr_t> metadata_;
};

}  // namespace morula
