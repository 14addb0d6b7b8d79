// Java code reaches the world outside the process only through native methods and system
// properties. So the watcher lets through those that are known to give every child the same answer,
// and takes any other for a hazard. What it does not know costs speed, and never a wrong result.
#include "runtime/jdk/fork/hazards.h"

#include <algorithm>
#include <unordered_map>

#include "classlinker/class_linker.h"
#include "classlinker/link_observer.h"
#include "dexfmt/hash.h"
#include "runtime/call.h"
#include "runtime/interpreter/interpreter.h"
#include "runtime/jdk/loading/class_origins.h"
#include "runtime/jdk/members.h"
#include "runtime/jdk/strings.h"
#include "runtime/options/library_property.h"
#include "runtime/runtime.h"
#include "runtime/stack_walk.h"

namespace morula {
namespace {

constexpr std::string_view kSecrets = "a source of secrets";
constexpr std::string_view kRandomSequence = "a random sequence";
constexpr std::string_view kSharedThreads = "threads and their queues";
constexpr std::string_view kDescriptors = "descriptors of its own";

// All lists in this file hold prefixes.
constexpr std::pair<std::string_view, std::string_view> kHazardousClasses[] = {
    {"Ljava/io/Console;", "the terminal"},
    {"Ljava/io/DeleteOnExitHook;", "files to delete at exit"},
    {"Ljava/io/File$TempDirectory;", kSecrets},
    {"Ljava/io/FilePermission;", "the working directory"},
    {"Ljava/lang/Math$RandomNumberGeneratorHolder;", kRandomSequence},
    {"Ljava/lang/ProcessEnvironment;", "the environment"},
    {"Ljava/lang/ProcessHandleImpl;", "the process id"},
    {"Ljava/lang/ProcessImpl;", "the search path for programs"},
    {"Ljava/lang/StrictMath$RandomNumberGeneratorHolder;", kRandomSequence},
    {"Ljava/net/InetAddress;", "the network's state"},
    {"Ljava/nio/file/TempFileHelper;", kSecrets},
    {"Ljava/util/SplittableRandom;", kRandomSequence},
    {"Ljava/util/UUID$Holder;", kSecrets},
    {"Ljava/util/concurrent/CompletableFuture$Delayer;", kSharedThreads},
    {"Lcom/sun/crypto/provider/SunJCE$SecureRandomHolder;", kSecrets},
    {"Lsun/nio/ch/EPoll", kDescriptors},
    {"Lsun/nio/ch/InheritedChannel;", kDescriptors},
    {"Lsun/nio/ch/LinuxAsynchronousChannelProvider;", kSharedThreads},
    {"Lsun/nio/ch/UnixDomainSockets;", kSecrets},
    {"Lsun/security/jca/JCAUtil$CachedSecureRandomHolder;", kSecrets},
    {"Lsun/security/provider/AbstractDrbg", kSecrets},
    {"Lsun/security/provider/NativePRNG", kSecrets},
    {"Lsun/security/provider/SecureRandom", kSecrets},
    {"Lsun/security/provider/SeedGenerator", kSecrets},
    {"Lsun/security/provider/SunEntries;", kSecrets},
};

// Their initialisers load the JDK's libraries, read its files, or make what ChildState resets.
// FileDispatcherImpl keeps a dead socket, which it only ever duplicates.
constexpr std::string_view kTrustedInitializers[] = {
    "Ljava/util/concurrent/ThreadLocalRandom;",
    "Ljava/util/zip/CRC32;",
    "Ljava/util/zip/Deflater;",
    "Ljava/util/zip/Inflater;",
    "Ljdk/internal/jimage/",
    "Ljdk/internal/module/SystemModuleFinders$SystemImage;",
    "Ljdk/internal/ref/CleanerFactory;",
    "Lsun/nio/ch/IOUtil;",
    "Lsun/nio/ch/FileChannelImpl;",
    "Lsun/nio/ch/FileDispatcherImpl;",
    "Lsun/nio/ch/NativeThread;",
    "Lsun/net/www/protocol/jrt/JavaRuntimeURLConnection;",
    "Ljava/security/Security;",
    "Ljdk/internal/jrtfs/SystemImage;",
    "Lsun/nio/fs/DefaultFileSystemProvider;",
    "Lsun/nio/fs/LinuxNativeDispatcher;",
    "Lsun/nio/fs/UnixNativeDispatcher;",
    "Lsun/util/calendar/ZoneInfoFile;",
};

// The same for methods.
constexpr std::string_view kTrustedMethods[] = {
    "Ljdk/internal/module/SystemModuleFinders;ofSystem"};

constexpr std::string_view kHarmlessNatives[] = {
    "Ljava/io/ObjectStreamClass;",
    "Ljava/lang/Class;",
    "Ljava/lang/ClassLoader;",
    "Ljava/lang/Double;",
    "Ljava/lang/Float;",
    "Ljava/lang/Module;",
    "Ljava/lang/NullPointerException;",
    "Ljava/lang/Object;clone",
    "Ljava/lang/Object;getClass",
    "Ljava/lang/Object;hashCode",
    "Ljava/lang/Object;notify",
    "Ljava/lang/Runtime;availableProcessors",
    "Ljava/lang/Runtime;maxMemory",
    "Ljava/lang/Stack",
    "Ljava/lang/StrictMath;",
    "Ljava/lang/String",
    "Ljava/lang/System;arraycopy",
    "Ljava/lang/System;identityHashCode",
    "Ljava/lang/System;mapLibraryName",
    "Ljava/lang/Thread;currentThread",
    "Ljava/lang/Thread;holdsLock",
    "Ljava/lang/Throwable;",
    "Ljava/lang/invoke/",
    "Ljava/lang/ref/",
    "Ljava/lang/reflect/",
    "Ljava/security/AccessController;",
    "Ljava/util/concurrent/atomic/",
    "Ljava/util/zip/",
    "Ljdk/internal/loader/BootLoader;",
    "Ljdk/internal/misc/CDS;",
    "Ljdk/internal/misc/ScopedMemoryAccess;",
    "Ljdk/internal/misc/Unsafe;",
    "Ljdk/internal/perf/Perf;",
    "Ljdk/internal/reflect/",
};

// These stay hazards even where the program's own initialisers may run.
constexpr std::string_view kLaunchNatives[] = {"Ljava/lang/Shutdown;", "Lsun/nio/ch/Net;",
                                               "Ljava/net/"};

// They read the clock only for statistics, or for the age of a cache's entries.
constexpr std::string_view kClockWatchers[] = {
    "Ljava/lang/ClassLoader;", "Ljava/util/ResourceBundle;", "Ljdk/internal/perf/PerfCounter;"};

// Setting these in main has no effect that a program could count on.
constexpr std::string_view kSettledProperties[] = {
    "file.",          "java.home",      "java.lang.",      "java.specification.",
    "java.version",   "java.vm.",       "jdk.debug",       "jdk.image.",
    "jdk.internal.",  "line.separator", "native.encoding", "os.",
    "path.separator", "sun.arch.",      "sun.io.",         "sun.jnu.encoding",
    "sun.nio.",       "sun.reflect."};

constexpr std::string_view kLaunchProperties[] = {
    "java.class.path", "sun.java.command", "sun.std",      "user.dir",
    "user.home",       "user.name",        "user.timezone"};

// Java methods that give what differs between launches.
constexpr std::string_view kLaunchMethods[] = {
    "Ljdk/internal/util/StaticProperty;user",
    // The application loader's resources are those of the launch's class path.
    "Ljdk/internal/loader/URLClassPath;findResource",
    "Ljdk/internal/loader/URLClassPath;getResource",
    "Ljava/lang/Runtime;addShutdownHook",
    "Ljava/util/concurrent/ThreadLocalRandom;current",
};

// The methods through which Properties gives out what it holds.
constexpr std::string_view kPropertyReaders[] = {"get",    "containsKey", "entrySet",
                                                 "keySet", "clone",       "forEach"};

constinit JdkClass watched_system{"Ljava/lang/System;"};
constinit JdkField watched_properties{"Ljava/lang/System;", "props"};

bool HasPrefixIn(std::span<const std::string_view> prefixes, std::string_view text) {
  return std::ranges::any_of(prefixes, [&](auto prefix) { return text.starts_with(prefix); });
}

class HazardWatcher final : public LinkObserver {
 public:
  explicit HazardWatcher(HazardRules rules) : rules_(std::move(rules)) { instance = this; }

  void Defined(Thread*, const Class& klass, const DefineOptions&) override {
    for (Method& method : klass.declared_methods()) {
      // Compiled code could have what we watch for inlined.
      if (method.code() && !(method.access_flags & kAccReplaced)) {
        method.set_entry(InterpreterBridge);
      }
      if (const EntryPoint trap = TrapFor(method)) {
        entries_.emplace(&method, method.entry());
        method.set_entry(trap);
      }
    }
  }

  void BeginPhase(Thread*, LinkPhase phase, std::string_view descriptor,
                  const ClassLoader& loader) override {
    const bool initializes = phase == LinkPhase::kInitialize;
    trusted_.push_back(initializes && HasPrefixIn(kTrustedInitializers, descriptor));
    const Class* klass =
        initializes ? loader.FindLoaded(descriptor, HashDescriptor(descriptor)) : nullptr;
    if (klass == nullptr) return;
    if (const std::string_view hazard = ForkHazardOf(descriptor); !hazard.empty()) {
      rules_.on_hazard("initialises " + klass->Name() + std::string(kKeepsHazard) +
                       std::string(hazard));
    }
    if (const std::string* deed = rules_.known_deed(klass->Name())) rules_.on_hazard(*deed);
    if (!rules_.allows_program_code && klass->FindClassInitializer() && IsProgramClass(*klass)) {
      rules_.on_hazard("runs the program's initialiser of " + klass->Name());
    }
  }

  void EndPhase(Thread*) override { trusted_.pop_back(); }

 private:
  EntryPoint TrapFor(const Method& method) const {
    const std::string_view owner = method.declaring_class->descriptor();
    const std::string_view name = method.name();
    const std::string full_name = std::string(owner).append(name);
    if (rules_.allows_program_code) {
      const bool is_trapped = method.IsNative() && HasPrefixIn(kLaunchNatives, full_name);
      return is_trapped ? Trap<&HazardWatcher::CheckCall> : nullptr;
    }
    if (owner == "Ljava/util/Properties;" && HasPrefixIn(kPropertyReaders, name)) {
      return Trap<&HazardWatcher::CheckPropertyRead>;
    }
    if (HasPrefixIn(kTrustedMethods, full_name)) return Trust;
    if (!method.IsNative()) {
      return HasPrefixIn(kLaunchMethods, full_name) ? Trap<&HazardWatcher::CheckCall> : nullptr;
    }
    const bool is_harmless = name == "initIDs" || name == "initNative" ||
                             name == "registerNatives" || HasPrefixIn(kHarmlessNatives, full_name);
    return is_harmless ? nullptr : Trap<&HazardWatcher::CheckCall>;
  }

  template <auto kCheck>
  static uint64_t Trap(Thread* self, Method* method, const uint32_t* args) {
    (instance->*kCheck)(self, *method, args);
    const uint64_t result = instance->entries_[method](self, method, args);
    // A native method binds itself on its first call.
    if (method->entry() != Trap<kCheck>) {
      instance->entries_[method] = method->entry();
      method->set_entry(Trap<kCheck>);
    }
    return result;
  }

  static uint64_t Trust(Thread* self, Method* method, const uint32_t* args) {
    instance->trusted_.push_back(true);
    const uint64_t result = instance->entries_[method](self, method, args);
    instance->trusted_.pop_back();
    return result;
  }

  void CheckCall(Thread* self, const Method& method, const uint32_t*) {
    if (std::ranges::count(trusted_, true) != 0) return;
    if (method.name() == "nanoTime" || method.name() == "currentTimeMillis") {
      const ScopedBoundary boundary(self, BoundaryKind::kCall);
      const std::optional<CodePosition> caller = StackWalk(self).Next();
      if (caller && HasPrefixIn(kClockWatchers, caller->method->declaring_class->descriptor())) {
        return;
      }
    }
    rules_.on_hazard("calls " + method.PrettyName());
  }

  void CheckPropertyRead(Thread* self, const Method& method, const uint32_t* args) {
    if (ReadWords<Object*>(args) != watched_properties.GetRef(self, watched_system(self)->mirror)) {
      return;
    }
    Object* key = method.arg_words > 1 ? ReadWords<Object*>(args + 1) : nullptr;
    if (key == nullptr || key->klass != jdk_class::string(self)) {
      rules_.on_hazard("reads all system properties");
      return;
    }
    const std::string name = ToUtf8(self, key);
    if (HasPrefixIn(kSettledProperties, name)) return;
    if (!IsLibraryProperty(name) || HasPrefixIn(kLaunchProperties, name) ||
        !rules_.may_read_ahead || !rules_.may_read_ahead(name)) {
      rules_.on_hazard("reads the property " + name);
    }
  }

  // Entry points have no other way to it.
  static inline HazardWatcher* instance = nullptr;

  const HazardRules rules_;
  // The entry points that the traps stand before.
  std::unordered_map<const Method*, EntryPoint> entries_;
  // For each phase in progress, whether it runs a trusted initialiser.
  std::vector<bool> trusted_;
};

}  // namespace

bool IsProgramClass(const Class& klass) {
  const ClassSource* source = klass.indexed_dex && !klass.IsHidden() ? SourceOf(klass) : nullptr;
  return source != nullptr && source->kind != PathEntry::Kind::kJdkModule;
}

std::string_view ForkHazardOf(std::string_view descriptor) {
  for (const auto& [prefix, hazard] : kHazardousClasses) {
    if (descriptor.starts_with(prefix)) return hazard;
  }
  return {};
}

void WatchForHazards(Thread* self, HazardRules rules) {
  ClassLinker& linker = *self->runtime->linker;
  auto* watcher = new HazardWatcher(std::move(rules));
  for (const ClassLoader* loader : linker.Loaders()) {
    for (const Class* klass : loader->DefinedClasses()) watcher->Defined(self, *klass, {});
  }
  linker.set_observer(watcher);
}

}  // namespace morula
