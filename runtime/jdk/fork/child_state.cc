#include "runtime/jdk/fork/child_state.h"

#include <pwd.h>
#include <sys/random.h>
#include <unistd.h>

#include <chrono>

#include "dexfmt/mapped_file.h"
#include "runtime/call.h"
#include "runtime/jdk/java_arrays.h"
#include "runtime/jdk/jdk.h"
#include "runtime/jdk/platform_strings.h"
#include "runtime/options/library_property.h"
#include "runtime/runtime.h"

namespace morula {
namespace {

constexpr const char* kSystemClass = "Ljava/lang/System;";
constexpr const char* kCachedProperties = "Ljdk/internal/util/StaticProperty;";
constexpr const char* kLocalRandom = "Ljava/util/concurrent/ThreadLocalRandom;";
constexpr const char* kNioProvider = "Lsun/nio/fs/DefaultFileSystemProvider;";

// A static field that holds a reference.
class StaticReference {
 public:
  constexpr StaticReference(const char* owner, const char* name)
      : owner_(owner), field_(owner, name) {}

  // Null until the class is initialised.
  Object* Get(Thread* self) { return field_.GetRef(self, owner_(self)->mirror); }
  void Set(Thread* self, Object* value) { field_.SetRef(self, owner_(self)->mirror, value); }

 private:
  JdkClass owner_;
  JdkField field_;
};

constinit StaticReference cached_directory{kCachedProperties, "USER_DIR"};
constinit StaticReference cached_user_name{kCachedProperties, "USER_NAME"};
constinit StaticReference cached_user_home{kCachedProperties, "USER_HOME"};
constinit StaticReference saved_properties{"Ljdk/internal/misc/VM;", "savedProps"};
constinit StaticReference local_random_seeder{kLocalRandom, "seeder"};
constinit StaticReference shuffle_random{"Ljava/util/Collections;", "r"};
constinit StaticReference io_file_system{"Ljava/io/File;", "fs"};
constinit StaticReference nio_provider{kNioProvider, "INSTANCE"};
constinit StaticReference first_error_stream{kSystemClass, "initialErrStream"};
constinit StaticReference standard_streams[] = {
    {kSystemClass, "in"}, {kSystemClass, "out"}, {kSystemClass, "err"}};
constinit StaticReference standard_descriptors[] = {{"Ljava/io/FileDescriptor;", "in"},
                                                    {"Ljava/io/FileDescriptor;", "out"},
                                                    {"Ljava/io/FileDescriptor;", "err"}};

constinit JdkField atomic_long_value{"Ljava/util/concurrent/atomic/AtomicLong;", "value"};
constinit JdkField thread_probe{"Ljava/lang/Thread;", "threadLocalRandomProbe"};
constinit JdkField thread_secondary_seed{"Ljava/lang/Thread;", "threadLocalRandomSecondarySeed"};
constinit JdkField descriptor_appends{"Ljava/io/FileDescriptor;", "append"};
constinit JdkField io_directory{"Ljava/io/UnixFileSystem;", "userDir"};
constinit JdkField provider_file_system{"Lsun/nio/fs/UnixFileSystemProvider;", "theFileSystem"};
constinit JdkField nio_directory{"Lsun/nio/fs/UnixFileSystem;", "defaultDirectory"};
constinit JdkField nio_resolves{"Lsun/nio/fs/UnixFileSystem;",
                                "needToResolveAgainstDefaultDirectory"};

constinit JdkMethod system_set_property{kSystemClass, "setProperty",
                                        "(Ljava/lang/String;Ljava/lang/String;)Ljava/lang/String;"};
constinit JdkMethod system_get_property{kSystemClass, "getProperty",
                                        "(Ljava/lang/String;)Ljava/lang/String;"};
constinit JdkMethod system_clear_property{kSystemClass, "clearProperty",
                                          "(Ljava/lang/String;)Ljava/lang/String;"};
constinit JdkMethod hash_map_put{"Ljava/util/HashMap;", "put",
                                 "(Ljava/lang/Object;Ljava/lang/Object;)Ljava/lang/Object;"};
constinit JdkMethod new_file_output{"Ljava/io/FileOutputStream;", "<init>",
                                    "(Ljava/io/FileDescriptor;)V"};
constinit JdkMethod new_print_stream{
    kSystemClass, "newPrintStream",
    "(Ljava/io/FileOutputStream;Ljava/lang/String;)Ljava/io/PrintStream;"};
constinit JdkMethod encode_path{"Lsun/nio/fs/Util;", "toBytes", "(Ljava/lang/String;)[B"};

MayThrow<> PutProperty(Thread* self, const std::string& name, Object* value) {
  Object* key = TRY(NewPlatformString(self, name));
  TRY(Call(self, system_set_property(self), key, value));
  return Call(self, hash_map_put(self), saved_properties.Get(self), key, value);
}

MayThrow<Object*> PropertyValue(Thread* self, std::string_view name) {
  return Call<Object*>(self, system_get_property(self), TRY(NewString(self, name)));
}

}  // namespace

ChildState::ChildState(Thread* self, uint32_t terminals)
    : terminals_(terminals),
      directory_(CanonicalPath(".")),
      command_(self, "sun.java.command"),
      user_directory_(self, "user.dir"),
      thread_seeder_(local_random_seeder.Get(self)),
      io_file_system_(io_file_system.Get(self)) {
  if (Object* provider = nio_provider.Get(self)) {
    nio_file_system_ = provider_file_system.GetRef(self, provider);
  }
  // What needs no entropy is reset once, for all children.
  shuffle_random.Set(self, nullptr);
  thread_probe.Set<int32_t>(self, self->peer, 0);
  thread_secondary_seed.Set<int32_t>(self, self->peer, 0);
}

MayThrow<> ChildState::Rehearse(Thread* self, uint32_t appending) {
  const std::string own = std::exchange(directory_, "");
  TRY(Adopt(self, {*self->runtime->options, own, terminals_, appending}));
  directory_ = own;
  Reseed(self);
  return PutProperty(self, "user.dir", TRY(PropertyValue(self, "user.dir")));
}

void ChildState::Reseed(Thread* self) const {
  if (thread_seeder_ == nullptr) return;
  int64_t seed = 0;
  if (getrandom(&seed, sizeof seed, 0) != sizeof seed) {
    seed = std::chrono::steady_clock::now().time_since_epoch().count() * getpid();
  }
  atomic_long_value.Set<int64_t>(self, thread_seeder_, seed);
}

MayThrow<> ChildState::Adopt(Thread* self, const LaunchState& launch) const {
  const JavaOptions& options = launch.options;
  JdkOf(self).launch_time = std::chrono::system_clock::now();
  Object* command = TRY(NewPlatformString(self, options.JavaCommand()));
  if (!command_.Set(command)) TRY(PutProperty(self, "sun.java.command", command));
  TRY(AdoptDirectory(self, launch));
  for (const auto& [name, value] : options.properties) {
    if (IsLibraryProperty(name)) continue;
    TRY(PutProperty(self, name, TRY(NewPlatformString(self, value))));
  }
  return AdoptStreams(self, launch);
}

MayThrow<> ChildState::AdoptDirectory(Thread* self, const LaunchState& launch) const {
  if (launch.directory == directory_) return {};
  if (!launch.options.FindProperty("user.dir")) {
    Object* text = TRY(NewPlatformString(self, launch.directory));
    if (!user_directory_.Set(text)) TRY(PutProperty(self, "user.dir", text));
    cached_directory.Set(self, text);
    if (io_file_system_) io_directory.SetRef(self, io_file_system_, text);
    if (nio_file_system_ == nullptr) return {};
    nio_directory.SetRef(self, nio_file_system_, TRY(Call<Object*>(self, encode_path(self), text)));
  }
  if (nio_file_system_ == nullptr) return {};
  // The locale's encoding may be unable to spell the directory.
  const auto bytes =
      static_cast<Array*>(nio_directory.GetRef(self, nio_file_system_))->elements<char>();
  nio_resolves.Set<bool>(self, nio_file_system_,
                         std::string_view(bytes.data(), bytes.size()) != launch.directory);
  return {};
}

// A terminal gets the locale's encoding, and anything else the default one.
MayThrow<> ChildState::AdoptStreams(Thread* self, const LaunchState& launch) const {
  for (int fd = STDOUT_FILENO; fd <= STDERR_FILENO; ++fd) {
    Object* descriptor = standard_descriptors[fd].Get(self);
    const bool appends = launch.appending >> fd & 1;
    if (descriptor_appends.Get<bool>(self, descriptor) != appends) {
      descriptor_appends.Set<bool>(self, descriptor, appends);
    }
    if (((launch.terminals ^ terminals_) >> fd & 1) == 0) continue;
    const std::string name = fd == STDOUT_FILENO ? "sun.stdout.encoding" : "sun.stderr.encoding";
    if (launch.options.FindProperty(name)) continue;
    Object* encoding = nullptr;
    if (launch.terminals >> fd & 1) {
      encoding = TRY(PropertyValue(self, "native.encoding"));
      TRY(PutProperty(self, name, encoding));
    } else {
      TRY(Call(self, system_clear_property(self), TRY(NewString(self, name))));
    }
    if (!launch.options.FindProperty("file.encoding")) continue;
    Object* file = TRY(Construct(self, new_file_output(self), descriptor));
    Object* stream = TRY(Call<Object*>(self, new_print_stream(self), file, encoding));
    standard_streams[fd].Set(self, stream);
    if (fd == STDERR_FILENO) first_error_stream.Set(self, stream);
  }
  return {};
}

MayThrow<> ChildState::AdoptUser(Thread* self, const JavaOptions& options) const {
  const passwd* user = getpwuid(getuid());
  const auto adopt = [&](const std::string& name, StaticReference& cached,
                         const char* value) -> MayThrow<> {
    if (options.FindProperty(name)) return {};
    cached.Set(self, TRY(NewPlatformString(self, value)));
    return PutProperty(self, name, cached.Get(self));
  };
  TRY(adopt("user.name", cached_user_name, user ? user->pw_name : "?"));
  return adopt("user.home", cached_user_home, user ? user->pw_dir : "?");
}

}  // namespace morula
