// Has the JDK's own launcher code print the answers.
#include "runtime/jdk/launcher_queries.h"

#include <fmt/core.h>

#include <cstdio>

#include "classlinker/class_linker.h"
#include "runtime/call.h"
#include "runtime/jdk/members.h"
#include "runtime/jdk/platform_strings.h"
#include "runtime/jdk/strings.h"
#include "runtime/options/java_options.h"
#include "runtime/runtime.h"

namespace morula {
namespace {

using Stream = LauncherQueries::Stream;

constexpr const char* kHelper = "Lsun/launcher/LauncherHelper;";
constinit JdkMethod show_settings{kHelper, "showSettings", "(ZLjava/lang/String;JJJ)V"};
constinit JdkMethod list_modules{kHelper, "listModules", "()V"};
constinit JdkMethod describe_module{kHelper, "describeModule", "(Ljava/lang/String;)V"};
constinit JdkMethod init_help{kHelper, "initHelpMessage", "(Ljava/lang/String;)V"};
constinit JdkMethod print_help{kHelper, "printHelpMessage", "(Z)V"};
constinit JdkMethod print_extra_help{kHelper, "printXUsageMessage", "(Z)V"};

constexpr const char* kVersion = "Ljava/lang/VersionProps;";
constinit JdkClass version_class{kVersion};
constinit JdkField launcher_name{kVersion, "launcher_name"};
constinit JdkField runtime_version{kVersion, "java_runtime_version"};
constinit JdkMethod print_version{kVersion, "print", "(Z)V"};

void PrintFullVersion(Thread* self, Stream stream) {
  Object* statics = version_class(self)->mirror;
  const std::string name = ToUtf8(self, launcher_name.GetRef(self, statics));
  const std::string version = ToUtf8(self, runtime_version.GetRef(self, statics));
  if (stream == Stream::kError) {
    fmt::print(stderr, "{} full version \"{}\"\n", name, version);
  } else {
    fmt::print("{} {}\n", name, version);
  }
}

MayThrow<> DescribePlatform(Thread* self, const JavaOptions& options) {
  const LauncherQueries& queries = options.queries;
  if (!queries.show_settings.empty()) {
    TRY(Call(self, show_settings(self), true, TRY(NewString(self, queries.show_settings)),
             options.initial_heap_bytes, options.max_heap_bytes, options.stack_bytes));
  }
  if (queries.list_modules) return Call(self, list_modules(self));
  if (queries.describe_module.empty()) return {};
  return Call(self, describe_module(self), TRY(NewPlatformString(self, queries.describe_module)));
}

}  // namespace

MayThrow<> AnswerQueries(Thread* self, const JavaOptions& options) {
  const LauncherQueries& queries = options.queries;
  if (queries.full_version != Stream::kNone) PrintFullVersion(self, queries.full_version);
  TRY(DescribePlatform(self, options));
  if (queries.version != Stream::kNone) {
    TRY(Call(self, print_version(self), queries.version == Stream::kError));
  }
  if (queries.extra_usage != Stream::kNone) {
    TRY(Call(self, print_extra_help(self), queries.extra_usage == Stream::kError));
  }
  if (queries.usage == Stream::kNone) return {};
  TRY(Call(self, init_help(self), TRY(NewString(self, "morula run"))));
  return Call(self, print_help(self), queries.usage == Stream::kError);
}

}  // namespace morula
