// What a frozen zygote knows, and so what each of its children starts out with.
#pragma once

#include <string>
#include <vector>

#include "runtime/jdk/fork/child_state.h"
#include "runtime/usage/usage_profile.h"
#include "zygote/child/page_plan.h"
#include "zygote/config.h"
#include "zygote/learning/profile_store.h"
#include "zygote/os/file_stamps.h"
#include "zygote/os/processes.h"
#include "zygote/protocol.h"

namespace morula {

// The zygote's own descriptors lie above those that preloading leaves open, and those above the
// numbers that callers usually have.
inline constexpr int kFirstPreloadDescriptor = 32;
inline constexpr int kFirstZygoteDescriptor = 44;

struct Heritage {
  const ZygoteConfig& config;
  const ProfileStore store;
  const bool learns;
  const std::string morula;
  const std::string directory;
  const ProcessTitle title;
  const PagePlan pages;
  ProcessContext context{};

  // No launch may run if these change: Morula, the JDK and the boot layer's modules.
  FileStamps boot_files;
  // While these last, the same class path gives the same classes.
  FileStamps class_path_files;
  bool is_class_path_stamped = false;

  Thread* self = nullptr;
  const ChildState* library = nullptr;
  // The files that preloading has left open.
  std::vector<int> open_files;
  bool preinit = false;
  // The variable TZ, which only a program's own initialisers may have read.
  std::string time_zone;
  // Preloading has started threads, which must not run before the launch is known.
  bool has_queued_threads = false;
  // The initialised classes that have asked whether assertions are enabled.
  std::vector<const Class*> asserting_classes;

  // From the profile that it preloaded.
  size_t profile_weight = 0;
  UsageProfile::Names targets;
  UsageProfile::Names read_ahead;
  bool starts_subprocesses = false;
};

}  // namespace morula
