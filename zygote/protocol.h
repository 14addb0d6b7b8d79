// Our extension of Android's zygote protocol. Android's requests start with a digit, and ours with
// kRequestMagic, so both share one socket. Both ends are on one machine: integers are in its order.
// docs/zygote.md describes the exchange.
#pragma once

#include <cstddef>
#include <cstdint>
#include <string_view>

namespace morula {

inline constexpr uint32_t kRequestMagic = 0x414c'524d;  // "MRLA"
inline constexpr uint16_t kProtocolVersion = 1;
inline constexpr std::string_view kHostAbi = "x86_64";
// Linux allows a command line and its environment at most 6 MiB.
inline constexpr uint32_t kMaxRequestBytes = 8 << 20;
// One message carries at most 253 descriptors.
inline constexpr size_t kMaxPassedDescriptors = 128;
inline constexpr size_t kLimitCount = 16;

// kCheck is a launch that stops short of the program, and so is always refused.
enum class RequestKind : uint16_t { kLaunch = 1, kStatus = 2, kStop = 3, kCheck = 4 };

struct RequestHeader {
  uint32_t magic = kRequestMagic;
  uint16_t version = kProtocolVersion;
  RequestKind kind{};
  uint32_t body_bytes = 0;
};

struct ResourceLimit {
  uint64_t soft;
  uint64_t hard;

  bool operator==(const ResourceLimit&) const = default;
};

// What a process has from its parent, other than strings and descriptors.
struct ProcessContext {
  // Hashes of what a child cannot change, and so must already share with its caller.
  // Namespaces, root, seccomp, security label, CPU affinity and scheduling classes.
  uint64_t sandbox;
  // Users, groups and capabilities.
  uint64_t credentials;
  uint64_t cgroup;
  // The variables that the C library, the JDK and the runtime read only as they start.
  uint64_t boot_environment;
  // JAVA_HOME, or else the `java` on PATH.
  uint64_t jdk;

  // What a child adopts. Bit n - 1 stands for signal n.
  uint64_t ignored_signals;
  uint64_t blocked_signals;
  ResourceLimit limits[kLimitCount];
  uint32_t umask;
  int32_t niceness;
};

// The body of kLaunch. It is followed by the number of each passed descriptor (int32, ascending),
// and then by strings that end in NUL: the ABI, the directory, the specialisation options, the
// arguments of `java`, and the environment.
struct LaunchHeader {
  ProcessContext context;
  uint32_t descriptor_count;
  uint32_t option_count;
  uint32_t argument_count;
  uint32_t variable_count;
  // Bit n stands for descriptor n, up to 2.
  uint32_t terminals;
  uint32_t appending;
};

enum class ReplyKind : uint32_t {
  // The value is the child's pid. Nothing of the program runs before this is sent.
  kStarted = 1,
  kExited = 2,
  // The value is the signal.
  kKilled = 3,
  // The value is a Refusal. The program has not run. Android's clients read a negative pid.
  kRefused = 0xff,
  // The value is the length of what follows.
  kData = 4,
};

enum class Refusal : int32_t {
  kVersion = 1,
  kAbi = 2,
  kNotAdmitted = 3,
  kStale = 4,
  kOptions = 5,
  kClassPath = 6,
  kUnseenProgram = 7,
  kSandbox = 8,
  kCredentials = 9,
  kCgroup = 10,
  kBootEnvironment = 11,
  kJdk = 12,
  kLimits = 13,
  kDescriptors = 14,
  kDirectory = 15,
  kTerminal = 16,
  kOnlyChecked = 17,
  kExhausted = 18,
};

constexpr std::string_view DescribeRefusal(Refusal refusal) {
  constexpr std::string_view kReasons[] = {
      "the zygote did not take the launch",
      "the zygote speaks another version of the protocol",
      "the zygote has another ABI",
      "the zygote does not admit this user",
      "the JDK, a module or Morula has changed since the zygote started",
      "the zygote has other options",
      "the class path does not give the classes that the zygote has preloaded",
      "the zygote has not seen this main class",
      "the zygote has other namespaces, restrictions or processors",
      "the zygote has other groups or capabilities",
      "the zygote is in another cgroup",
      "the zygote has another locale, library path or MORULA_PERF_MAP",
      "the zygote has another JDK",
      "the zygote has lower limits or a lower priority",
      "a child cannot take over this process's descriptors",
      "a child cannot enter the working directory",
      "the program starts subprocesses, which may need the controlling terminal",
      "the launch was only checked",
      "the zygote is out of processes or descriptors"};
  const auto index = static_cast<size_t>(refusal);
  return kReasons[index < std::size(kReasons) ? index : 0];
}

struct Reply {
  ReplyKind kind;
  int32_t value;
};

}  // namespace morula
