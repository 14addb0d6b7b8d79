#include "zygote/client/socket_choice.h"

#include <fcntl.h>
#include <sys/resource.h>
#include <sys/stat.h>

#include <initializer_list>

#include "runtime/options/library_property.h"
#include "zygote/client/raw_syscall.h"
#include "zygote/client/running_hash.h"

namespace morula {
namespace {

bool IsOneOf(std::string_view word, std::initializer_list<std::string_view> words) {
  for (const std::string_view other : words) {
    if (word == other) return true;
  }
  return false;
}

class KeyBuilder {
 public:
  KeyBuilder(char* const* environment, std::string_view directory) : directory_(directory) {
    if (const char* path = FindVariable(environment, "CLASSPATH")) class_path_ = path;
    for (const char* name : {"JDK_JAVA_OPTIONS", "JAVA_TOOL_OPTIONS", "_JAVA_OPTIONS"}) {
      if (const char* value = FindVariable(environment, name)) hash_ << name << value;
    }
  }

  ProgramKey Build(std::span<char* const> arguments) {
    for (size_t i = 0; i < arguments.size() && !found_target_; ++i) {
      std::string_view value = arguments[i];
      if (value.starts_with('@')) {
        AddArgumentFile(arguments[i] + 1);
      } else if (!value.starts_with('-')) {
        AddTarget(value);
      } else if (const std::string_view name = TakePiece(value, '='); TakesValue(name)) {
        const bool separate = arguments[i][name.size()] == 0 && i + 1 < arguments.size();
        AddValued(name, separate ? arguments[++i] : value);
      } else {
        AddFlag(name, value);
      }
    }
    if (!class_path_.empty() || uses_default_class_path_) AddPath(class_path_);
    return {hash_.value(), repeatable_};
  }

 private:
  static bool TakesValue(std::string_view name) {
    return IsOneOf(name, {"-cp", "-classpath", "--class-path", "-p", "--module-path", "-m",
                          "--module", "--upgrade-module-path", "--add-modules", "--limit-modules",
                          "--add-exports", "--add-opens", "--add-reads", "--patch-module",
                          "--enable-native-access", "--source", "-d", "--describe-module"});
  }

  void AddPath(std::string_view path) {
    if (path.ends_with(':')) hash_ << directory_;
    do {
      const std::string_view entry = TakePiece(path, ':');
      if (!entry.starts_with('/')) hash_ << directory_;
      hash_ << entry;
    } while (!path.empty());
  }

  void AddValued(std::string_view name, std::string_view value) {
    if (IsOneOf(name, {"-cp", "-classpath", "--class-path"})) {
      class_path_ = value;
    } else if (name == "-m" || name == "--module") {
      hash_ << "-m" << TakePiece(value, '/');
      found_target_ = true;
      uses_default_class_path_ = false;
    } else if (name.ends_with("-path") || name == "-p" || name == "--patch-module") {
      hash_ << name;
      AddPath(value);
    } else {
      hash_ << name << value;
    }
  }

  void AddFlag(std::string_view name, std::string_view value) {
    if (name == "-jar") {
      is_jar_ = true;
    } else if (name == "-Djava.class.path") {
      class_path_ = value;
    } else if (name.starts_with("-Xprofile") || name.starts_with("-verbose")) {
      // It watches a launch from the zygote that the program would have had without it.
    } else if (!name.starts_with("-D") || IsLibraryProperty(name.substr(2))) {
      hash_ << name << value;
    }
  }

  void AddTarget(std::string_view target) {
    found_target_ = true;
    if (is_jar_) {
      class_path_ = target;
    } else if (target.ends_with(".java")) {
      hash_ << "source";
      uses_default_class_path_ = false;
    }
  }

  // Build tools give each run's file a new name, so the key takes its contents.
  void AddArgumentFile(const char* path) {
    struct stat status{};
    if (Syscall(SYS_stat, path, &status) != 0) return;
    if (!S_ISREG(status.st_mode)) {
      repeatable_ = false;
      return;
    }
    const long fd = Syscall(SYS_open, path, O_RDONLY | O_CLOEXEC);
    char buffer[4096];
    for (long size = 0; (size = Syscall(SYS_read, fd, buffer, sizeof buffer)) > 0;) {
      hash_ << std::string_view(buffer, size);
    }
    Syscall(SYS_close, fd);
    hash_ << directory_;
  }

  RunningHash hash_;
  std::string_view directory_;
  std::string_view class_path_;
  bool uses_default_class_path_ = true;
  bool is_jar_ = false;
  bool found_target_ = false;
  bool repeatable_ = true;
};

}  // namespace

void FindMorula(PathText& path) {
  char own[kMaxPathBytes];
  const long size = Syscall(SYS_readlink, "/proc/self/exe", own, sizeof own);
  const std::string_view executable(own, size > 0 ? size : 0);
  path << executable.substr(0, executable.rfind('/') + 1) << "morula";
}

void FindRuntimeFolder(char* const* environment, PathText& path) {
  const char* chosen = FindVariable(environment, "MORULA_RUNTIME_DIR");
  const char* shared = FindVariable(environment, "XDG_RUNTIME_DIR");
  if (chosen && *chosen != 0) {
    path << chosen;
  } else if (shared && *shared == '/') {
    path << shared << "/morula";
  } else {
    (path << "/tmp/morula-").AppendNumber(Syscall(SYS_geteuid));
  }
}

bool EnsurePrivateFolder(const char* path) {
  PathText parents;
  for (std::string_view rest = path; !rest.empty();) {
    Syscall(SYS_mkdir, (parents << TakePiece(rest, '/') << "/").c_str(), 0700);
  }
  struct stat status{};
  if (Syscall(SYS_lstat, path, &status) != 0 || !S_ISDIR(status.st_mode) ||
      status.st_uid != Syscall(SYS_geteuid)) {
    return false;
  }
  if ((status.st_mode & 077) == 0) return true;
  // A folder such as /tmp is not ours to close.
  return (status.st_mode & S_ISVTX) == 0 && Syscall(SYS_chmod, path, 0700) == 0;
}

ProgramKey KeyOfProgram(std::span<char* const> java_arguments, char* const* environment,
                        std::string_view directory) {
  return KeyBuilder(environment, directory).Build(java_arguments);
}

void ChooseSocket(uint64_t program_hash, const ProcessContext& context, char* const* environment,
                  PathText& path) {
  RunningHash hash;
  hash << kProtocolVersion << program_hash << context.sandbox << context.credentials
       << context.cgroup << context.boot_environment << context.jdk << context.niceness;
  for (const ResourceLimit& limit : context.limits) hash << limit.hard;
  // A child cannot adopt these soft limits either.
  for (const int resource : {RLIMIT_AS, RLIMIT_DATA}) {
    const ResourceLimit& limit = context.limits[resource];
    if (limit.soft != limit.hard) hash << resource << limit.soft;
  }
  if (const char* cache = FindVariable(environment, "MORULA_CACHE_DIR")) hash << cache;
  PathText morula;
  FindMorula(morula);
  hash << morula.view();
  FindRuntimeFolder(environment, path);
  (path << "/").AppendNumber(hash.value(), 16) << ".sock";
}

}  // namespace morula
