// What a `java` command line asks for.
#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <utility>
#include <vector>

namespace morula {

// One -ea or -da flag. An empty name means every class outside the JDK; "a.b..." means a package.
struct AssertionSetting {
  std::string name;
  bool enabled;
};

struct JavaOptions {
  enum class Launch : uint8_t { kNothing, kClass, kJar, kModule, kSourceFile };

  Launch launch = Launch::kNothing;
  // The class, jar, module[/class] or source file.
  std::string target;
  std::vector<std::string> program_arguments;

  // With wildcards expanded; the jar itself for -jar.
  std::string class_path;
  // -D options in order, and the module options in the form that the JDK reads them
  // (jdk.module.path, jdk.module.addopens.0, jdk.module.main and so on).
  std::vector<std::pair<std::string, std::string>> properties;
  std::vector<AssertionSetting> assertions;
  bool system_assertions = false;
  // The options as given, for RuntimeMXBean.getInputArguments.
  std::vector<std::string> vm_arguments;

  // 0 takes the default.
  size_t max_heap_bytes = 0;
  size_t initial_heap_bytes = 0;
  size_t stack_bytes = 0;
  // -Xgcstress:N collects at every Nth allocation once main is about to start.
  uint32_t gc_stress_interval = 0;

  bool interpret_only = false;
  // -Xjitthreshold:N. With 0, a method is compiled before it first runs.
  std::optional<uint32_t> jit_threshold;
  // -Xjitscope:app applies that threshold only to classes from outside the JDK.
  bool jit_threshold_for_app_only = false;

  bool verbose_class = false;
  bool verbose_jit = false;
  bool verbose_gc = false;
};

}  // namespace morula
