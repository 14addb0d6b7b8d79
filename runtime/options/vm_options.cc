#include "runtime/options/vm_options.h"

#include <algorithm>
#include <charconv>
#include <cstdint>

namespace morula {
namespace {

constexpr size_t kMinHeapBytes = size_t{2} << 20;
constexpr size_t kMinStackBytes = size_t{136} << 10;
constexpr size_t kMaxStackBytes = size_t{1} << 30;

// HotSpot's tuning and logging, which mean nothing here.
constexpr std::string_view kIgnoredOptions[] = {
    "-Xbatch", "-Xcheck:jni", "-Xcomp",      "-Xdebug", "-Xfuture",         "-Xlog",
    "-Xmixed", "-Xnoagent",   "-Xnoclassgc", "-Xprof",  "-Xinternalversion"};
constexpr std::string_view kIgnoredPrefixes[] = {
    "-XX:",   "-Xshare:", "-Xlog:",    "-Xloggc:",         "-Xmn",
    "-Xmaxf", "-Xminf",   "-verbose:", "--illegal-access="};
constexpr std::string_view kAgentPrefixes[] = {"-javaagent:", "-agentlib:", "-agentpath:", "-Xrun"};

// Properties whose names end in a dot are numbered, since their options add up.
constexpr std::pair<std::string_view, std::string_view> kModuleOptions[] = {
    {"--module-path=", "jdk.module.path"},
    {"--upgrade-module-path=", "jdk.module.upgrade.path"},
    {"--limit-modules=", "jdk.module.limitmods"},
    {"--add-modules=", "jdk.module.addmods."},
    {"--add-reads=", "jdk.module.addreads."},
    {"--add-exports=", "jdk.module.addexports."},
    {"--add-opens=", "jdk.module.addopens."},
    {"--patch-module=", "jdk.module.patch."},
    {"--enable-native-access=", "jdk.module.enable.native.access."},
};

std::optional<std::string_view> After(std::string_view option, std::string_view prefix) {
  if (!option.starts_with(prefix)) return std::nullopt;
  return option.substr(prefix.size());
}

template <size_t kCount>
bool StartsWithAny(std::string_view option, const std::string_view (&prefixes)[kCount]) {
  return std::ranges::any_of(prefixes, [&](auto prefix) { return option.starts_with(prefix); });
}

void ApplyProperty(std::string_view setting, CommandLine& command) {
  const size_t equals = std::min(setting.find('='), setting.size());
  const std::string_view name = setting.substr(0, equals);
  const std::string_view value = setting.substr(std::min(equals + 1, setting.size()));
  const bool reserved = std::ranges::any_of(kModuleOptions, [&](const auto& entry) {
    return entry.second.ends_with('.') ? name.starts_with(entry.second) : name == entry.second;
  });
  if (reserved) {
    command.standard_error += "Morula warning: ignoring -D" + std::string(name) +
                              ", a name that is reserved for internal use.\n";
  } else if (name == "java.class.path") {
    command.options.class_path = value;
  } else {
    command.options.properties.emplace_back(name, value);
  }
}

bool ApplyModuleOption(std::string_view option, JavaOptions& options) {
  for (const auto& entry : kModuleOptions) {
    const auto value = After(option, entry.first);
    if (!value) continue;
    std::string name(entry.second);
    if (name.ends_with('.')) {
      name += std::to_string(std::ranges::count_if(options.properties, [&](const auto& property) {
        return property.first.starts_with(entry.second);
      }));
    }
    options.properties.emplace_back(std::move(name), *value);
    return true;
  }
  return false;
}

bool ApplyAssertionOption(std::string_view option, JavaOptions& options) {
  const size_t colon = std::min(option.find(':'), option.size());
  const std::string_view flag = option.substr(0, colon);
  const bool enabled = option.starts_with("-e");
  if (flag == "-ea" || flag == "-da" || flag == "-enableassertions" ||
      flag == "-disableassertions") {
    const std::string_view name = option.substr(std::min(colon + 1, option.size()));
    options.assertions.push_back({std::string(name), enabled});
    return true;
  }
  if (option == "-esa" || option == "-dsa" || option == "-enablesystemassertions" ||
      option == "-disablesystemassertions") {
    options.system_assertions = enabled;
    return true;
  }
  return false;
}

void ApplyStackSize(const std::string& option, std::optional<size_t> size, CommandLine& command) {
  if (!size) {
    RefuseToCreateVm(command, "Invalid thread stack size: " + option + "\n");
  } else if (*size > kMaxStackBytes) {
    RefuseToCreateVm(command, "Invalid thread stack size: " + option +
                                  "\nThe specified size exceeds the maximum representable size.\n");
  } else if (*size != 0 && *size < kMinStackBytes) {
    command.standard_output +=
        "\nThe Java thread stack size specified is too small. Specify at least 136k\n";
    RefuseToCreateVm(command, "");
  } else {
    command.options.stack_bytes = *size;
  }
}

bool ApplySizeOption(const std::string& option, CommandLine& command) {
  const auto size_after = [&](std::string_view brief, std::string_view spelt_out) {
    const auto text = After(option, brief);
    return text ? text : After(option, spelt_out);
  };
  if (const auto text = size_after("-Xmx", "-XX:MaxHeapSize=")) {
    command.options.max_heap_bytes = ParseMemorySize(*text).value_or(0);
    if (command.options.max_heap_bytes == 0) {
      RefuseToCreateVm(command, "Invalid maximum heap size: " + option + "\n");
    }
  } else if (const auto initial = size_after("-Xms", "-XX:InitialHeapSize=")) {
    const auto size = ParseMemorySize(*initial);
    if (!size) RefuseToCreateVm(command, "Invalid initial heap size: " + option + "\n");
    command.options.initial_heap_bytes = size.value_or(0);
  } else if (const auto stack = After(option, "-Xss")) {
    ApplyStackSize(option, ParseMemorySize(*stack), command);
  } else if (const auto kilobytes = After(option, "-XX:ThreadStackSize=")) {
    ApplyStackSize(option, ParseMemorySize(std::string(*kilobytes) + "k"), command);
  } else if (const auto direct = After(option, "-XX:MaxDirectMemorySize=")) {
    const auto size = ParseMemorySize(*direct);
    if (!size) RefuseToCreateVm(command, "Invalid maximum direct memory size: " + option + "\n");
    command.options.properties.emplace_back("sun.nio.MaxDirectMemorySize",
                                            std::to_string(size.value_or(0)));
  } else {
    return false;
  }
  return true;
}

uint32_t ParseCount(const std::string& option, CommandLine& command) {
  const char* end = option.data() + option.size();
  uint32_t count = 0;
  const auto parsed = std::from_chars(option.data() + option.find(':') + 1, end, count);
  if (parsed.ec != std::errc() || parsed.ptr != end) {
    RefuseToCreateVm(command, "Invalid count: " + option + "\n");
  }
  return count;
}

bool ApplyProfileOption(const std::string& option, JavaOptions& options) {
  if (!option.starts_with("-Xprofile")) return false;
  ProfileRequest& request = options.profile ? *options.profile : options.profile.emplace();
  for (const auto& [name, member] : ProfileRequest::kReports) {
    if (const auto path = After(option, "-Xprofile:" + std::string(name) + "=")) {
      request.*member = *path;
      return true;
    }
  }
  return option == "-Xprofile";
}

bool ApplyRuntimeOption(const std::string& option, CommandLine& command) {
  JavaOptions& options = command.options;
  if (option == "-Xint") {
    options.interpret_only = true;
  } else if (option.starts_with("-Xjitthreshold:")) {
    options.jit_threshold = ParseCount(option, command);
  } else if (option == "-Xjitscope:app" || option == "-Xjitscope:all") {
    options.jit_threshold_for_app_only = option.ends_with("app");
  } else if (option == "-Xoat:off" || option == "-Xoat:jdk" || option == "-Xoat:all") {
    options.oat = option.ends_with("off")   ? JavaOptions::Oat::kOff
                  : option.ends_with("jdk") ? JavaOptions::Oat::kJdkOnly
                                            : JavaOptions::Oat::kAll;
  } else if (option.starts_with("-Xgcstress:")) {
    options.gc_stress_interval = ParseCount(option, command);
  } else if (option == "-verbose" || option == "-verbose:class") {
    options.verbose_class = true;
  } else if (option == "-verbose:jit") {
    options.verbose_jit = true;
  } else if (option == "-verbose:gc") {
    options.verbose_gc = true;
  } else if (option == "-Xverify" || option == "-Xverify:all" || option == "-Xverify:remote" ||
             option == "-Xverify:none") {
    options.verify = !option.ends_with("none");
  } else if (option == "-Xrs") {
    options.reduce_signal_use = true;
  } else if (option == "--enable-preview") {
    options.enable_preview = true;
  } else if (const auto path = After(option, "-Xbootclasspath/a:")) {
    const std::string* before = options.FindProperty("jdk.boot.class.path.append");
    std::string joined = before ? *before + ":" : "";
    options.properties.emplace_back("jdk.boot.class.path.append", joined.append(*path));
  } else {
    return false;
  }
  return true;
}

}  // namespace

void ApplyVmOption(const std::string& option, CommandLine& command) {
  JavaOptions& options = command.options;
  if (!option.starts_with("-Djava.class.path=")) options.vm_arguments.push_back(option);
  if (const auto setting = After(option, "-D")) {
    ApplyProperty(*setting, command);
    return;
  }
  if (ApplyModuleOption(option, options) || ApplyAssertionOption(option, options) ||
      ApplySizeOption(option, command) || ApplyRuntimeOption(option, command) ||
      ApplyProfileOption(option, options) || StartsWithAny(option, kIgnoredPrefixes) ||
      std::ranges::find(kIgnoredOptions, option) != std::end(kIgnoredOptions)) {
    return;
  }
  if (StartsWithAny(option, kAgentPrefixes)) {
    RefuseToCreateVm(command, "Morula does not support agents: " + option + "\n");
  } else if (std::ranges::count(options.vm_arguments, "-XX:+IgnoreUnrecognizedVMOptions") == 0) {
    RefuseToCreateVm(command, "Unrecognized option: " + option + "\n");
  }
}

void FinishVmOptions(CommandLine& command) {
  const JavaOptions& options = command.options;
  if (options.max_heap_bytes == 0) return;
  const char* problem = nullptr;
  if (options.max_heap_bytes < kMinHeapBytes) {
    problem = "Too small maximum heap\n";
  } else if (options.initial_heap_bytes > options.max_heap_bytes) {
    problem = "Initial heap size set to a larger value than the maximum heap size\n";
  } else {
    return;
  }
  command.standard_output.append("Error occurred during initialization of VM\n").append(problem);
  command.failed = true;
}

void RefuseToCreateVm(CommandLine& command, std::string_view message) {
  command.standard_error.append(message).append(
      "Error: Could not create the Java Virtual Machine.\n"
      "Error: A fatal exception has occurred. Program will exit.\n");
  command.failed = true;
}

bool IsTurnedOff(const JavaOptions& options, std::string_view name) {
  bool is_off = false;
  for (const std::string& option : options.vm_arguments) {
    if (After(option, "-XX:-") == name) is_off = true;
    if (After(option, "-XX:+") == name) is_off = false;
  }
  return is_off;
}

std::optional<size_t> ParseMemorySize(std::string_view text) {
  size_t count = 0;
  const auto parsed = std::from_chars(text.data(), text.data() + text.size(), count);
  if (parsed.ec != std::errc()) return std::nullopt;
  const std::string_view unit = text.substr(parsed.ptr - text.data());
  if (unit.empty()) return count;
  const size_t at = std::string_view("kKmMgGtT").find(unit[0]);
  if (unit.size() != 1 || at == std::string_view::npos) return std::nullopt;
  const size_t shift = 10 * (at / 2 + 1);
  if (count > SIZE_MAX >> shift) return std::nullopt;
  return count << shift;
}

}  // namespace morula
