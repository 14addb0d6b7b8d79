// Turns what has been learned about a program into compiled code.
#pragma once

#include <cstddef>
#include <functional>

#include "dexfmt/result.h"
#include "runtime/threads/thread.h"
#include "zygote/learning/profile_store.h"

namespace morula {

// Whether this virtual machine uses an OAT file for its class path, and how much code it has in
// all.
bool HasProgramCode(Thread* self);
size_t CountCompiledMethods(Thread* self);

struct CompileSettings {
  // 0 takes every processor.
  unsigned jobs = 0;
  // It is called in another process.
  std::function<void(size_t done, size_t total)> progress;
};

// Each works in a forked process, so the caller must have no virtual machine and no other thread.
// Compiles what every boot of the JDK runs, unless the cache has that.
Result<> PrepareJdkCode(const CompileSettings& settings);
Result<> CompileProfile(const Words& java_arguments, const UsageProfile& profile,
                        const CompileSettings& settings);

// The background work of a zygote that preloaded a profile of this weight. It compiles what is
// new, on one thread and while no other zygote's does. True if a successor would be better.
bool Improve(const Words& java_arguments, size_t preloaded_weight, bool has_code);

}  // namespace morula
