// The natives behind the beans for the runtime, class loading, compilation and the VM's options.
//
// libmanagement would pass each of its natives on to a table of the VM's. They are VM natives here,
// so the library is loaded only because the JDK insists. OperatingSystemMXBean needs nothing of us.
#include <jni.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <chrono>

#include "classlinker/class_linker.h"
#include "dexfmt/host_limits.h"
#include "runtime/call.h"
#include "runtime/fatal.h"
#include "runtime/heap/heap.h"
#include "runtime/jdk/exceptions.h"
#include "runtime/jdk/jdk.h"
#include "runtime/jdk/members.h"
#include "runtime/jdk/natives/vm_natives.h"
#include "runtime/jdk/platform_strings.h"
#include "runtime/jdk/strings.h"
#include "runtime/jit/jit.h"
#include "runtime/options/java_options.h"

namespace morula {
namespace {

constexpr const char* kVmManagement = "Lsun/management/VMManagementImpl;";
constexpr const char* kFlag = "Lcom/sun/management/internal/Flag;";
constinit JdkClass vm_management{kVmManagement};
constinit JdkMethod new_flag{
    kFlag, "<init>",
    "(Ljava/lang/String;Ljava/lang/Object;ZZLcom/sun/management/VMOption$Origin;)V"};
constinit JdkMethod origin_named{"Lcom/sun/management/VMOption$Origin;", "valueOf",
                                 "(Ljava/lang/String;)Lcom/sun/management/VMOption$Origin;"};

template <typename Duration>
int64_t MillisIn(Duration duration) {
  return std::chrono::duration_cast<std::chrono::milliseconds>(duration).count();
}

MayThrow<Object*> InterfaceVersion(Thread* self) { return NewString(self, "3.0"); }

void DeclareSupport(Thread* self) {
  const Class& klass = *vm_management(self);
  for (const char* name :
       {"compTimeMonitoringSupport", "currentThreadCpuTimeSupport", "otherThreadCpuTimeSupport",
        "objectMonitorUsageSupport", "synchronizerUsageSupport"}) {
    if (const Field* field = klass.FindDeclaredField(name))
      MirrorOf(&klass)->Set(field->offset, true);
  }
}

uint64_t UnloadedClassCount(Thread* self) { return JdkOf(self).unloaded_classes; }

uint64_t TotalClassCount(Thread* self) {
  uint64_t count = UnloadedClassCount(self);
  for (const ClassLoader* loader : self->runtime->linker->Loaders()) {
    count += loader->DefinedClasses().size();
  }
  return count;
}

template <bool JavaOptions::* kOption>
bool OptionValue(Thread* self) {
  return self->runtime->options->*kOption;
}

int32_t ProcessId(Thread*) { return getpid(); }
int32_t Processors(Thread*) { return static_cast<int32_t>(AvailableProcessors()); }

MayThrow<Array*> InputArguments(Thread* self) {
  return NewPlatformStrings(self, self->runtime->options->vm_arguments);
}

int64_t StartMillis(Thread* self) { return MillisIn(JdkOf(self).launch_time.time_since_epoch()); }

int64_t UptimeMillis(Thread* self) {
  return std::max<int64_t>(MillisIn(std::chrono::system_clock::now() - JdkOf(self).launch_time), 0);
}

int64_t CompileMillis(Thread* self) {
  if (self->runtime->tiering == nullptr) return 0;
  std::chrono::nanoseconds total{};
  for (const Jit::Compilation& one : Jit::Of(self).Compilations()) total += one.duration;
  return MillisIn(total);
}

// HotSpot's names for what holds here too. Libraries ask for them to work out the sizes of objects.
std::vector<std::pair<std::string_view, std::string>> VmFlags(Thread* self) {
  const HeapStatistics heap = self->runtime->heap->Statistics();
  return {{"InitialHeapSize", std::to_string(heap.initial_bytes)},
          {"MaxHeapSize", std::to_string(heap.max_bytes)},
          {"ObjectAlignmentInBytes", "8"},
          {"UseCompressedClassPointers", "true"},
          {"UseCompressedOops", "true"}};
}

int32_t FlagCount(Thread* self) { return static_cast<int32_t>(VmFlags(self).size()); }

// `names` has one name, or is null for all.
MayThrow<int32_t> GetFlags(Thread* self, Array* names, Array* flags) {
  int32_t count = 0;
  for (const auto& [name, value] : VmFlags(self)) {
    if (names && ToUtf8(self, names->GetElement(0)) != name) continue;
    Object* origin = TRY(Call<Object*>(self, origin_named(self), TRY(NewString(self, "DEFAULT"))));
    Object* flag = TRY(Construct(self, new_flag(self), TRY(NewString(self, name)),
                                 TRY(NewString(self, value)), false, true, origin));
    flags->SetElement(count++, flag);
  }
  return count;
}

MayThrow<> DumpHeap(Thread* self) {
  return ThrowNew(self, kUnsupportedOperationException, "Morula does not write heap dumps");
}

constexpr VmNative kRuntimeCounters[] = {
    {"getVersion0", "", kNative<InterfaceVersion>},
    {"initOptionalSupportFields", "", kNative<DeclareSupport>},
    {"getTotalClassCount", "", kNative<TotalClassCount>},
    {"getUnloadedClassCount", "", kNative<UnloadedClassCount>},
    {"getVerboseClass", "", kNative<OptionValue<&JavaOptions::verbose_class>>},
    {"getVerboseGC", "", kNative<OptionValue<&JavaOptions::verbose_gc>>},
    {"getProcessId", "", kNative<ProcessId>},
    {"getAvailableProcessors", "", kNative<Processors>},
    {"getVmArguments0", "", kNative<InputArguments>},
    {"getStartupTime", "", kNative<StartMillis>},
    {"getUptime0", "", kNative<UptimeMillis>},
    {"getTotalCompileTime", "", kNative<CompileMillis>},
};
constexpr VmNative kClassLoading[] = {{"setVerboseClass", "", kDoNothing}};
constexpr VmNative kFlagNatives[] = {
    {"initialize", "", kDoNothing},
    {"getInternalFlagCount", "", kNative<FlagCount>},
    {"getFlags", "([Ljava/lang/String;[Lcom/sun/management/internal/Flag;I)I", kNative<GetFlags>},
};
constexpr VmNative kDiagnostic[] = {{"dumpHeap0", "", kNative<DumpHeap>}};

constexpr VmNativeClass kRuntimeBeanClasses[] = {
    {kVmManagement, kRuntimeCounters},
    {"Lsun/management/ClassLoadingImpl;", kClassLoading},
    {kFlag, kFlagNatives},
    {"Lcom/sun/management/internal/HotSpotDiagnostic;", kDiagnostic},
};

using ManagementFunction = jint (*)();

// The libraries call its third entry as they are loaded. Only HotSpot's internal beans call others.
constexpr std::array<ManagementFunction, 64> kManagementTable = [] {
  std::array<ManagementFunction, 64> table{};
  table.fill([]() -> jint { Fatal("HotSpot's internal management beans are not supported"); });
  table[2] = []() -> jint { return 0x2003'0000; };
  return table;
}();

}  // namespace

std::span<const VmNativeClass> RuntimeBeanNatives() { return kRuntimeBeanClasses; }

// NOLINTNEXTLINE(readability-identifier-naming): the JDK fixes the name.
extern "C" JNIEXPORT const void* JVM_GetManagement(jint /*version*/) {
  return kManagementTable.data();
}

}  // namespace morula
