// Finds and runs a program's main method. The usual launch needs none of the JDK's launcher code;
// anything else, every failure included, is left to sun.launcher.LauncherHelper and its messages.
#include <fmt/core.h>
#include <unistd.h>

#include "classlinker/class_linker.h"
#include "dexfmt/descriptors.h"
#include "dexfmt/manifest.h"
#include "dexfmt/mutf8.h"
#include "runtime/call.h"
#include "runtime/heap/heap.h"
#include "runtime/jdk/boot.h"
#include "runtime/jdk/class_names.h"
#include "runtime/jdk/exceptions.h"
#include "runtime/jdk/file_descriptors.h"
#include "runtime/jdk/java_arrays.h"
#include "runtime/jdk/java_threads.h"
#include "runtime/jdk/jdk.h"
#include "runtime/jdk/launcher_queries.h"
#include "runtime/jdk/loading/class_definition.h"
#include "runtime/jdk/loading/class_loading.h"
#include "runtime/jdk/loading/loader_state.h"
#include "runtime/jdk/platform_strings.h"
#include "runtime/oat/oat_files.h"

namespace morula {
namespace {

using Launch = JavaOptions::Launch;

constexpr std::string_view kSourceLauncher = "jdk.compiler/com.sun.tools.javac.launcher.Main";
// Manifest attributes that ask more of the launcher than to call a class.
constexpr std::string_view kLauncherAttributes[] = {"Add-Exports", "Add-Opens",
                                                    "JavaFX-Application-Class"};

constinit JdkMethod check_and_load_main{"Lsun/launcher/LauncherHelper;", "checkAndLoadMain",
                                        "(ZILjava/lang/String;)Ljava/lang/Class;"};
constinit JdkMethod decode_argument{"Lsun/launcher/LauncherHelper;", "makePlatformString",
                                    "(Z[B)Ljava/lang/String;"};
constinit JdkClass loader_class{"Ljava/lang/ClassLoader;"};
constinit JdkField system_loader{"Ljava/lang/ClassLoader;", "scl"};
constinit JdkMethod set_property{"Ljava/lang/System;", "setProperty",
                                 "(Ljava/lang/String;Ljava/lang/String;)Ljava/lang/String;"};
constinit JdkMethod new_url_path{"Ljdk/internal/loader/URLClassPath;", "<init>",
                                 "(Ljava/lang/String;Z)V"};
constinit JdkField builtin_url_path{"Ljdk/internal/loader/BuiltinClassLoader;", "ucp"};

MayThrow<Object*> NewArgument(Thread* self, const std::string& text) {
  if (IsAscii(text)) return NewString(self, text);
  return Call<Object*>(self, decode_argument(self), true, TRY(NewByteArray(self, AsBytes(text))));
}

Method* MainMethodOf(const Class& klass) {
  Method* main = klass.FindMethod("main", "([Ljava/lang/String;)V");
  return main && main->IsStatic() && main->IsPublic() ? main : nullptr;
}

std::string MainClassOfJar(Thread* self, const std::string& path) {
  const ClassSource* jar =
      StateOf(*JdkOf(self).loaders.app()).class_path.load()->Next(self, nullptr);
  const std::string_view manifest = jar && jar->container ? jar->container->manifest() : "";
  if (manifest.empty() && access(path.c_str(), R_OK) == 0) {
    fmt::print(stderr, "Error: Invalid or corrupt jarfile {}\n", path);
    ExitProcess(self, 1);
  }
  if (const auto agent = MainAttribute(manifest, "Launcher-Agent-Class")) {
    fmt::print(stderr, "Morula does not support agents: Launcher-Agent-Class: {}\n", *agent);
    ExitProcess(self, 1);
  }
  for (const std::string_view attribute : kLauncherAttributes) {
    if (MainAttribute(manifest, attribute)) return "";
  }
  return MainAttribute(manifest, "Main-Class").value_or("");
}

bool IsJavaFxApplication(const Class& klass) {
  return klass.depth > 1 && klass.display[1]->descriptor() == "Ljavafx/application/Application;";
}

// Null, with nothing pending, if this launch needs LauncherHelper.
Class* LoadMainClassDirectly(Thread* self, const JavaOptions& options) {
  ClassLoader& app = *JdkOf(self).loaders.app();
  if (system_loader.GetRef(self, loader_class(self)->mirror) != app.peer()) return nullptr;
  const std::string name = options.launch == Launch::kClass ? options.target
                           : options.launch == Launch::kJar ? MainClassOfJar(self, options.target)
                                                            : "";
  if (name.empty() || !IsAscii(name)) return nullptr;
  Class* klass = ClassForName(self, WithDots(name), app).value();
  if (klass && MainMethodOf(*klass) && !IsJavaFxApplication(*klass) &&
      self->runtime->linker->EnsureVerified(self, klass).ok()) {
    return klass;
  }
  self->TakeException();
  return nullptr;
}

// It reports a failure and exits.
MayThrow<Class*> LoadMainClassWithHelper(Thread* self, const JavaOptions& options) {
  const bool is_source = options.launch == Launch::kSourceFile;
  Object* what = TRY(NewArgument(self, is_source ? std::string(kSourceLauncher) : options.target));
  // LauncherHelper numbers its modes as Launch does.
  return Call<Class*>(self, check_and_load_main(self), true, static_cast<int32_t>(options.launch),
                      what);
}

MayThrow<> CallMain(Thread* self, const JavaOptions& options) {
  Class* klass = LoadMainClassDirectly(self, options);
  if (klass == nullptr) klass = TRY(LoadMainClassWithHelper(self, options));
  if (options.dry_run) return {};
  std::vector<std::string> texts = options.program_arguments;
  if (options.launch == Launch::kSourceFile) texts.insert(texts.begin(), options.target);
  Array* arguments =
      TRY(NewArrayFrom(self, jdk_class::string(self), texts,
                       [self](const std::string& text) { return NewArgument(self, text); }));
  self->runtime->heap->SetStressInterval(self, options.gc_stress_interval);
  TRY(self->runtime->linker->EnsureInitialized(self, klass));
  Method* main = MainMethodOf(*klass);
  return main ? Call(self, main, arguments) : ThrowNew(self, kNoSuchMethodError, "main");
}

}  // namespace

void RunMain(Thread* self, const JavaOptions& options) {
  RaiseDescriptorLimit(options);
  const bool runs_program = options.launch != Launch::kNothing && !options.queries.then_exit;
  const bool failed =
      AnswerQueries(self, options).threw() || (runs_program && CallMain(self, options).threw());
  ExitJavaThread(self);
  AwaitThreadsAndShutDown(self);
  ExitProcess(self, failed ? 1 : options.queries.exit_status);
}

void PrepareRunMain(Thread* self) {
  loader_class(self);
  system_loader.Offset(self);
  PrepareThreadExit(self);
}

MayThrow<Class*> PreloadClass(Thread* self, std::string_view name) {
  const MayThrow<Class*> klass = ClassForName(self, name, *JdkOf(self).loaders.app());
  if (klass.threw() && IsPending(self, kClassNotFoundException)) {
    self->TakeException();
    return nullptr;
  }
  TRY(self->runtime->linker->EnsureVerified(self, TRY(klass)));
  return klass;
}

MayThrow<bool> AdoptClassPath(Thread* self, const std::string& class_path) {
  BuiltinLoaders& loaders = JdkOf(self).loaders;
  const BuiltinLoaders::Adoption adoption = loaders.AdoptClassPath(self, class_path);
  if (adoption == BuiltinLoaders::Adoption::kRefused) return false;
  Object* text = TRY(NewPlatformString(self, class_path));
  TRY(Call(self, set_property(self), TRY(InternLiteral(self, "java.class.path")), text));
  if (adoption == BuiltinLoaders::Adoption::kReplaced) {
    const bool is_empty = StateOf(*loaders.app()).class_path.load()->size() == 0;
    Object* urls = TRY(Construct(self, new_url_path(self), is_empty ? nullptr : text, false));
    builtin_url_path.SetRef(self, loaders.app()->peer(), urls);
    if (self->runtime->oat) self->runtime->oat->OpenForClassPath(self);
  }
  return true;
}

}  // namespace morula
