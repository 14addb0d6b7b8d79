// What a `java` command line asks for.
#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

namespace morula {

// One -ea or -da flag. An empty name means every class outside the JDK; "a.b..." means a package.
struct AssertionSetting {
  std::string name;
  bool enabled;
};

// What the JDK's launcher prints once it has booted, before the program or in place of it.
struct LauncherQueries {
  enum class Stream : uint8_t { kNone, kOutput, kError };

  Stream version = Stream::kNone;
  Stream full_version = Stream::kNone;
  Stream usage = Stream::kNone;
  Stream extra_usage = Stream::kNone;
  // The whole -XshowSettings option.
  std::string show_settings;
  std::string describe_module;
  bool list_modules = false;
  // True if the launch ends after them, with this status.
  bool then_exit = false;
  int exit_status = 0;
};

// The files that the profiler writes besides its summary: -Xprofile:json=FILE and so on.
struct ProfileRequest {
  std::string json;
  std::string html;
  std::string trace;
  std::string preload_list;

  static constexpr std::pair<std::string_view, std::string ProfileRequest::*> kReports[] = {
      {"json", &ProfileRequest::json},
      {"html", &ProfileRequest::html},
      {"trace", &ProfileRequest::trace},
      {"preload-list", &ProfileRequest::preload_list}};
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
  // Which OAT files it uses: -Xoat:off, -Xoat:jdk or -Xoat:all.
  enum class Oat : uint8_t { kOff, kJdkOnly, kAll };
  Oat oat = Oat::kAll;

  bool verbose_class = false;
  bool verbose_jit = false;
  bool verbose_gc = false;
  // -Xprofile.
  std::optional<ProfileRequest> profile;

  // -Xverify:none turns it off.
  bool verify = true;
  // -Xrs leaves SIGINT, SIGTERM, SIGHUP and SIGQUIT alone.
  bool reduce_signal_use = false;
  bool enable_preview = false;
  // Loads the main class, and stops there.
  bool dry_run = false;
  LauncherQueries queries;

  // The value of sun.java.command.
  std::string JavaCommand() const;
  // The last value that `properties` gives the name, or null.
  const std::string* FindProperty(std::string_view name) const;
};

}  // namespace morula
