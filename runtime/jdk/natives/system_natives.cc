// The natives through which the JDK learns about the virtual machine, and a few small ones that are
// called too often to go through JNI.
#include <bit>
#include <cmath>
#include <cstdlib>

#include "runtime/jdk/boot.h"
#include "runtime/jdk/java_arrays.h"
#include "runtime/jdk/jdk.h"
#include "runtime/jdk/natives/clocks.h"
#include "runtime/jdk/natives/vm_natives.h"
#include "runtime/jdk/platform_strings.h"

namespace morula {
namespace {

using Properties = std::vector<std::pair<std::string, std::string>>;

std::string DefaultLibraryPath() {
  const char* given = std::getenv("LD_LIBRARY_PATH");
  return (given ? std::string(given) + ":" : "") +
         "/usr/java/packages/lib:/usr/lib/x86_64-linux-gnu/jni:/lib/x86_64-linux-gnu:"
         "/usr/lib/x86_64-linux-gnu:/usr/lib/jni:/lib:/usr/lib";
}

// Of two with the same name, the later counts.
Properties VmProperties(const Jdk& jdk, const JavaOptions& options) {
  Properties properties = {
      {"java.home", jdk.home},
      {"sun.boot.library.path", jdk.home + "/lib"},
      {"java.library.path", DefaultLibraryPath()},
      {"java.vm.specification.name", "Java Virtual Machine Specification"},
      {"java.vm.specification.vendor", "Oracle Corporation"},
      {"java.vm.specification.version", jdk.version.substr(0, jdk.version.find_first_of(".-+"))},
      {"java.vm.name", "Morula 64-Bit VM"},
      {"java.vm.vendor", "Morula"},
      {"java.vm.version", jdk.version},
      {"java.vm.info", options.interpret_only ? "interpreted mode" : "mixed mode"},
      {"jdk.debug", "release"},
      {"sun.java.launcher", "SUN_STANDARD"},
      {"sun.management.compiler", "Morula ORC JIT"},
      {"sun.java.command", options.JavaCommand()},
  };
  properties.insert(properties.end(), options.properties.begin(), options.properties.end());
  properties.emplace_back("java.class.path", options.class_path);
  return properties;
}

// Names and values alternate.
MayThrow<Array*> GetVmProperties(Thread* self) {
  std::vector<std::string> texts;
  for (auto& [name, value] : VmProperties(JdkOf(self), *self->runtime->options)) {
    texts.push_back(std::move(name));
    texts.push_back(std::move(value));
  }
  return NewPlatformStrings(self, texts);
}

MayThrow<Array*> GetRuntimeArguments(Thread* self) {
  return NewPlatformStrings(self, self->runtime->options->vm_arguments);
}

void Halt(Thread* self, int32_t status) { ExitProcess(self, status); }

template <typename T>
T Identity(Thread*, T value) {
  return value;
}

double SquareRoot(Thread*, double value) { return std::sqrt(value); }
MayThrow<Object*> TemporaryDirectory(Thread* self) { return NewString(self, "/tmp"); }
int32_t NoVectorLanes(Thread*) { return -1; }

int64_t NanoTime(Thread*) { return MonotonicNanos(); }
int64_t CurrentTimeMillis(Thread*) { return EpochMillis(); }

// The nanoseconds since `offset` seconds after the epoch, or -1 if that is too far from now.
int64_t NanosSince(Thread*, int64_t offset) {
  constexpr int64_t kNanosPerSecond = 1'000'000'000;
  constexpr int64_t kMostSeconds = int64_t{1} << 32;
  const int64_t now = EpochNanos();
  const int64_t seconds = now / kNanosPerSecond;
  if (offset <= seconds - kMostSeconds || offset >= seconds + kMostSeconds) return -1;
  return (seconds - offset) * kNanosPerSecond + now % kNanosPerSecond;
}

constexpr VmNative kSystem[] = {
    {"registerNatives", "", kDoNothing},
    {"nanoTime", "", kLeafNative<NanoTime>},
    {"currentTimeMillis", "", kLeafNative<CurrentTimeMillis>},
};
constexpr VmNative kRawProperties[] = {{"vmProperties", "", kNative<GetVmProperties>}};
constexpr VmNative kString[] = {{"intern", "", kLeafNative<InternString>}};
constexpr VmNative kStringUtf16[] = {{"isBigEndian", "", kDoNothing}};
constexpr VmNative kStrictMath[] = {{"sqrt", "", kLeafNative<SquareRoot>}};

constexpr VmNative kFloat[] = {
    {"floatToRawIntBits", "", kLeafNative<Identity<int32_t>>},
    {"intBitsToFloat", "", kLeafNative<Identity<int32_t>>},
};

constexpr VmNative kDouble[] = {
    {"doubleToRawLongBits", "", kLeafNative<Identity<int64_t>>},
    {"longBitsToDouble", "", kLeafNative<Identity<int64_t>>},
};

constexpr VmNative kShutdown[] = {
    {"beforeHalt", "", kDoNothing},
    {"halt0", "", kNative<Halt>},
};

constexpr VmNative kVm[] = {
    {"initialize", "", kDoNothing},
    {"getNanoTimeAdjustment", "", kLeafNative<NanosSince>},
    {"getRuntimeArguments", "", kNative<GetRuntimeArguments>},
};

constexpr VmNative kVmSupport[] = {
    {"initAgentProperties", "", kLeafNative<Identity<Object*>>},
    {"getVMTemporaryDirectory", "", kNative<TemporaryDirectory>},
};

// There is no archive of HotSpot's kind, and none is being made.
constexpr VmNative kClassDataSharing[] = {
    {"isDumpingClassList0", "", kDoNothing},     {"isDumpingArchive0", "", kDoNothing},
    {"isSharingEnabled0", "", kDoNothing},       {"initializeFromArchive", "", kDoNothing},
    {"getRandomSeedForDumping", "", kDoNothing},
};

// The Vector API then runs its plain Java code.
constexpr VmNative kVectorSupport[] = {
    {"registerNatives", "", kDoNothing},
    {"getMaxLaneCount", "", kLeafNative<NoVectorLanes>},
};

constexpr VmNativeClass kClasses[] = {
    {"Ljava/lang/System;", kSystem},
    {"Ljdk/internal/util/SystemProps$Raw;", kRawProperties},
    {"Ljava/lang/String;", kString},
    {"Ljava/lang/StringUTF16;", kStringUtf16},
    {"Ljava/lang/StrictMath;", kStrictMath},
    {"Ljava/lang/Float;", kFloat},
    {"Ljava/lang/Double;", kDouble},
    {"Ljava/lang/Shutdown;", kShutdown},
    {"Ljdk/internal/misc/VM;", kVm},
    {"Ljdk/internal/vm/VMSupport;", kVmSupport},
    {"Ljdk/internal/misc/CDS;", kClassDataSharing},
    {"Ljdk/internal/vm/vector/VectorSupport;", kVectorSupport},
};

}  // namespace

std::span<const VmNativeClass> SystemNatives() { return kClasses; }

}  // namespace morula
