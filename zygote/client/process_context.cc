#include "zygote/client/process_context.h"

#include <fcntl.h>
#include <sys/resource.h>
#include <sys/stat.h>

#include <initializer_list>
#include <span>

#include "zygote/client/fixed_text.h"
#include "zygote/client/raw_syscall.h"
#include "zygote/client/running_hash.h"

namespace morula {
namespace {

// Empty if the file is missing or does not fit.
std::string_view ReadSmallFile(long folder, const char* name, std::span<char> buffer) {
  const long fd = Syscall(SYS_openat, folder, name, O_RDONLY | O_CLOEXEC);
  if (fd < 0) return {};
  const long size = Syscall(SYS_read, fd, buffer.data(), buffer.size());
  Syscall(SYS_close, fd);
  if (size < 0 || static_cast<size_t>(size) == buffer.size()) return {};
  return {buffer.data(), static_cast<size_t>(size)};
}

uint64_t ParseNumber(std::string_view digits, unsigned base) {
  uint64_t number = 0;
  for (const char c : digits) {
    if (c >= '0') number = number * base + (c >= 'a' ? c - 'a' + 10 : c - '0');
  }
  return number;
}

uint32_t ReadStatus(std::string_view status, RunningHash& sandbox, ProcessContext& context) {
  RunningHash credentials;
  uint32_t table_size = 0;
  while (!status.empty()) {
    std::string_view value = TakePiece(status, '\n');
    const std::string_view name = TakePiece(value, ':');
    if (name == "Umask") {
      context.umask = ParseNumber(value, 8);
    } else if (name == "FDSize") {
      table_size = ParseNumber(value, 10);
    } else if (name == "SigIgn") {
      context.ignored_signals = ParseNumber(value, 16);
    } else if (name == "SigBlk") {
      context.blocked_signals = ParseNumber(value, 16);
    } else if (name == "Uid" || name == "Gid" || name == "Groups" || name.starts_with("Cap")) {
      credentials << value;
    } else if (name == "NoNewPrivs" || name.starts_with("Seccomp") || name == "Cpus_allowed") {
      sandbox << value;
    }
  }
  context.credentials = credentials.value();
  return table_size;
}

void HashFileIdentity(const struct stat& status, RunningHash& hash) {
  hash << status.st_dev << status.st_ino;
}

void HashSandbox(long proc, std::span<char> buffer, RunningHash& sandbox) {
  for (const char* name :
       {"ns/mnt", "ns/net", "ns/pid", "ns/user", "ns/uts", "ns/ipc", "ns/cgroup", "ns/time"}) {
    const long size = Syscall(SYS_readlinkat, proc, name, buffer.data(), buffer.size());
    sandbox << std::string_view(buffer.data(), size > 0 ? size : 0);
  }
  sandbox << ReadSmallFile(proc, "attr/current", buffer);
  struct stat root{};
  Syscall(SYS_stat, "/", &root);
  HashFileIdentity(root, sandbox);
  constexpr int kIoPriorityOfProcess = 1;
  sandbox << Syscall(SYS_sched_getscheduler, 0) << Syscall(SYS_ioprio_get, kIoPriorityOfProcess, 0)
          << Syscall(SYS_personality, 0xffff'ffff);
}

uint64_t HashBootEnvironment(char* const* environment) {
  uint64_t sum = 0;
  for (; *environment; ++environment) {
    if (std::string_view("LMG").find(**environment) == std::string_view::npos) continue;
    const std::string_view entry = *environment;
    for (const std::string_view prefix : {"LANG=", "LC_", "LOCPATH=", "LD_", "MALLOC_",
                                          "GLIBC_TUNABLES=", "GCONV_PATH=", "MORULA_PERF_MAP="}) {
      // A sum, since their order means nothing.
      if (entry.starts_with(prefix)) sum += (RunningHash() << entry).value();
    }
  }
  return sum;
}

uint64_t HashJdkChoice(char* const* environment) {
  RunningHash hash;
  struct stat status{};
  if (const char* home = FindVariable(environment, "JAVA_HOME"); home && *home != 0) {
    Syscall(SYS_stat, home, &status);
  } else if (const char* path = FindVariable(environment, "PATH")) {
    for (std::string_view rest = path; !rest.empty();) {
      PathText java;
      java << TakePiece(rest, ':') << "/java";
      if (Syscall(SYS_stat, java.c_str(), &status) == 0) break;
    }
  }
  HashFileIdentity(status, hash);
  return hash.value();
}

}  // namespace

uint32_t ReadProcessContext(char* const* environment, ProcessContext& context) {
  const long proc = Syscall(SYS_open, "/proc/self", O_PATH | O_CLOEXEC);
  if (proc < 0) return 0;
  char buffer[8192];
  RunningHash sandbox;
  const uint32_t table_size = ReadStatus(ReadSmallFile(proc, "status", buffer), sandbox, context);
  context.cgroup = (RunningHash() << ReadSmallFile(proc, "cgroup", buffer)).value();
  HashSandbox(proc, buffer, sandbox);
  Syscall(SYS_close, proc);

  context.sandbox = sandbox.value();
  context.boot_environment = HashBootEnvironment(environment);
  context.jdk = HashJdkChoice(environment);
  for (size_t resource = 0; resource < kLimitCount; ++resource) {
    Syscall(SYS_getrlimit, resource, &context.limits[resource]);
  }
  context.niceness = static_cast<int32_t>(20 - Syscall(SYS_getpriority, PRIO_PROCESS, 0));
  return table_size;
}

}  // namespace morula
