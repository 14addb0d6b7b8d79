// Defines classes from search paths, and makes their packages and protection domains on demand.
#include "runtime/jdk/loading/class_origins.h"

#include "classlinker/class_linker.h"
#include "dexfmt/descriptors.h"
#include "runtime/call.h"
#include "runtime/heap/roots.h"
#include "runtime/jdk/class_names.h"
#include "runtime/jdk/exceptions.h"
#include "runtime/jdk/java_arrays.h"
#include "runtime/jdk/loading/class_definition.h"
#include "runtime/jdk/loading/loader_state.h"
#include "runtime/jdk/loading/modules.h"
#include "runtime/jdk/natives/callers.h"
#include "runtime/jdk/platform_strings.h"
#include "runtime/runtime.h"

namespace morula {
namespace {

#define PACKAGE_FROM_MANIFEST \
  "(Ljava/lang/String;Ljava/util/jar/Manifest;Ljava/net/URL;)Ljava/lang/Package;"
constinit JdkMethod builtin_define_package{"Ljdk/internal/loader/BuiltinClassLoader;",
                                           "defineOrCheckPackage", PACKAGE_FROM_MANIFEST};
constinit JdkMethod url_verify_package{"Ljava/net/URLClassLoader;", "getAndVerifyPackage",
                                       PACKAGE_FROM_MANIFEST};
constinit JdkMethod url_define_package{"Ljava/net/URLClassLoader;", "definePackage",
                                       PACKAGE_FROM_MANIFEST};
#undef PACKAGE_FROM_MANIFEST
constinit JdkMethod define_package{
    "Ljava/lang/ClassLoader;", "definePackage",
    "(Ljava/lang/String;Ljava/lang/String;Ljava/lang/String;Ljava/lang/String;Ljava/lang/String;"
    "Ljava/lang/String;Ljava/lang/String;Ljava/net/URL;)Ljava/lang/Package;"};
constinit JdkMethod get_named_package{
    "Ljava/lang/ClassLoader;", "getNamedPackage",
    "(Ljava/lang/String;Ljava/lang/Module;)Ljava/lang/NamedPackage;"};
constinit JdkField loader_certificates{"Ljava/lang/ClassLoader;", "package2certs"};
constinit JdkField hash_map_table{"Ljava/util/concurrent/ConcurrentHashMap;", "table"};
constinit JdkMethod check_certificates{"Ljava/lang/ClassLoader;", "checkCerts",
                                       "(Ljava/lang/String;Ljava/security/CodeSource;)V"};
constinit JdkField loader_unnamed_module{"Ljava/lang/ClassLoader;", "unnamedModule"};
constinit JdkMethod get_domain{"Ljava/security/SecureClassLoader;", "getProtectionDomain",
                               "(Ljava/security/CodeSource;)Ljava/security/ProtectionDomain;"};
constinit JdkMethod new_code_source{"Ljava/security/CodeSource;", "<init>",
                                    "(Ljava/net/URL;[Ljava/security/CodeSigner;)V"};
constinit JdkMethod new_url{"Ljava/net/URL;", "<init>", "(Ljava/lang/String;)V"};
constinit JdkMethod new_file{"Ljava/io/File;", "<init>", "(Ljava/lang/String;)V"};
constinit JdkMethod file_to_url{"Lsun/net/www/ParseUtil;", "fileToEncodedURL",
                                "(Ljava/io/File;)Ljava/net/URL;"};
constinit JdkMethod new_byte_stream{"Ljava/io/ByteArrayInputStream;", "<init>", "([B)V"};
constinit JdkMethod new_manifest{"Ljava/util/jar/Manifest;", "<init>", "(Ljava/io/InputStream;)V"};

// The package that this thread is announcing, about which the loader's Java code will ask in turn.
thread_local const Package* package_in_progress = nullptr;

std::string_view ManifestOf(const ClassSource& source) {
  return source.container ? source.container->manifest() : std::string_view();
}

bool MaySealPackages(const ClassSource& source) {
  const std::string_view sealed = "\nsealed:";
  const auto equal = [](char left, char right) { return std::tolower(left) == right; };
  return !std::ranges::search(ManifestOf(source), sealed, equal).empty();
}

MayThrow<Object*> UrlOf(Thread* self, const ClassSource& source) {
  if (source.url != nullptr) return source.url;
  if (source.kind == PathEntry::Kind::kJdkModule) {
    return Construct(self, new_url(self), TRY(NewString(self, source.location)));
  }
  Object* file = TRY(Construct(self, new_file(self), TRY(NewPlatformString(self, source.path))));
  return Call<Object*>(self, file_to_url(self), file);
}

MayThrow<Object*> JavaManifestOf(Thread* self, ClassLoader& loader, ClassSource& source) {
  Object* manifest = source.java_manifest;
  if (manifest != nullptr || ManifestOf(source).empty()) return manifest;
  Array* bytes = TRY(NewByteArray(self, AsBytes(ManifestOf(source))));
  Object* stream = TRY(Construct(self, new_byte_stream(self), bytes));
  manifest = Construct(self, new_manifest(self), stream).value();
  if (manifest == nullptr) {
    // The jar's classes are in use by now, so a malformed manifest can only count as none.
    TRY(self->runtime->linker->host().IgnoreFailure(self));
    return nullptr;
  }
  KeepAlive(self, loader, manifest);
  return source.java_manifest = manifest;
}

MayThrow<> DefineUrlPackage(Thread* self, Object* loader, Object* name, Object* manifest,
                            Object* url) {
  if (TRY(Call<Object*>(self, url_verify_package(self), loader, name, manifest, url))) return {};
  const MayThrow<> defined =
      manifest ? CallVirtual(self, url_define_package(self), loader, name, manifest, url)
               : CallVirtual(self, define_package(self), loader, name, nullptr, nullptr, nullptr,
                             nullptr, nullptr, nullptr, nullptr);
  if (defined.ok() || !IsPending(self, kIllegalArgumentException)) return defined;
  // Another thread has just defined it.
  self->TakeException();
  return Call(self, url_verify_package(self), loader, name, manifest, url);
}

// What the loader's Java code does before it defines a class of `package` from `source`.
MayThrow<> DefineOrCheckPackage(Thread* self, const Package& package, ClassSource& source) {
  const ScopedPrivilege privilege(self, nullptr, nullptr);
  ClassLoader& loader = *package.loader;
  Object* name = TRY(InternText(self, WithDots(package.name)));
  if (package.module != nullptr || package.name.empty()) {
    Object* module =
        package.module ? package.module->peer : loader_unnamed_module.GetRef(self, loader.peer());
    return Call(self, get_named_package(self), loader.peer(), name, module);
  }
  Object* manifest = TRY(JavaManifestOf(self, loader, source));
  Object* url = TRY(UrlOf(self, source));
  if (StateOf(loader).kind == LoaderState::Kind::kUrl) {
    return DefineUrlPackage(self, loader.peer(), name, manifest, url);
  }
  return Call(self, builtin_define_package(self), loader.peer(), name, manifest, url);
}

MayThrow<> Announce(Thread* self, const Package& package) {
  LoaderState& state = StateOf(*package.loader);
  std::unique_lock lock(state.mutex);
  const auto found = state.packages.find(&package);
  if (found == state.packages.end() || found->second.is_announced ||
      package_in_progress == &package) {
    return {};
  }
  LoaderState::PackageOrigin& origin = found->second;
  lock.unlock();
  const Package* outer = std::exchange(package_in_progress, &package);
  const MayThrow<> result = DefineOrCheckPackage(self, package, *origin.source);
  package_in_progress = outer;
  lock.lock();
  origin.is_announced = result.ok();
  return result;
}

// Notes the origin of a class that is about to be defined, and gives that of its package.
ClassSource& Record(const Package& package, const IndexedDex* dex, ClassSource& source) {
  LoaderState& state = StateOf(*package.loader);
  const std::scoped_lock lock(state.mutex);
  state.sources.try_emplace(dex, &source);
  return *state.packages.try_emplace(&package, &source).first->second.source;
}

// A package may not mix signed and unsigned classes. Signed ones are defined by Java code, so there
// is nothing to check until that has defined a class.
MayThrow<> CheckUnsignedIsAllowed(Thread* self, const ClassLoader& loader,
                                  std::string_view descriptor) {
  if (loader.IsBoot()) return {};
  Object* certificates = loader_certificates.GetRef(self, loader.peer());
  if (certificates == nullptr || hash_map_table.GetRef(self, certificates) == nullptr) return {};
  Object* name = TRY(NewString(self, DescriptorToDotted(descriptor)));
  return Call(self, check_certificates(self), loader.peer(), name, nullptr);
}

MayThrow<> AdmitToPackage(Thread* self, ClassLoader& loader, std::string_view descriptor,
                          const IndexedDex* dex, ClassSource& source) {
  TRY(CheckUnsignedIsAllowed(self, loader, descriptor));
  const Package* package = loader.InternPackage(PackageOfDescriptor(descriptor));
  if (package == nullptr) return self->runtime->linker->ThrowOutOfMetadata(self);
  const ClassSource& first = Record(*package, dex, source);
  if (loader.IsBoot()) return {};
  const bool may_violate_seal =
      &first != &source && (MaySealPackages(first) || MaySealPackages(source));
  if (may_violate_seal || StateOf(loader).watches_definitions) TRY(Announce(self, *package));
  return may_violate_seal ? DefineOrCheckPackage(self, *package, source) : MayThrow<>();
}

MayThrow<Object*> DomainFor(Thread* self, const ClassLoader& loader, const ClassSource& source) {
  const ScopedPrivilege privilege(self, nullptr, nullptr);
  Object* code_source =
      TRY(Construct(self, new_code_source(self), TRY(UrlOf(self, source)), nullptr));
  return Call<Object*>(self, get_domain(self), loader.peer(), code_source);
}

}  // namespace

MayThrow<Class*> DefineFoundClass(Thread* self, ClassLoader& loader, std::string_view descriptor,
                                  const FoundClass& found) {
  if (found.error) return ThrowNew(self, found.error->ExceptionDescriptor(), found.error->message);
  TRY(CheckPackageIsAllowed(self, loader, descriptor));
  DexClass definition = found.definition;
  if (found.class_file) {
    const std::string_view name = DescriptorToInternalName(descriptor);
    definition = {TRY(TranslateFor(self, loader, found.class_file->span(), name)),
                  ClassDefIndex(0)};
  }
  ClassSource& source = *found.source;
  DefineOptions options{.trusted = source.kind == PathEntry::Kind::kJdkModule,
                        .source = source.location};
  if (!(loader.IsBoot() && options.trusted)) {
    TRY(AdmitToPackage(self, loader, descriptor, definition.dex, source));
  }
  if (StateOf(loader).watches_definitions) {
    options.protection_domain = TRY(DomainFor(self, loader, source));
  }
  return self->runtime->linker->DefineClass(self, loader, definition,
                                            ClassLinker::OnDuplicate::kUseExisting, options);
}

ClassSource* SourceOf(const Class& klass) {
  LoaderState& state = StateOf(*klass.loader);
  const std::scoped_lock lock(state.mutex);
  const auto found = state.sources.find(klass.indexed_dex);
  return found != state.sources.end() ? found->second : nullptr;
}

MayThrow<Object*> ProtectionDomainOf(Thread* self, Class* klass) {
  if (klass->IsArray()) return nullptr;
  Object* domain = MirrorOf(klass)->protection_domain;
  if (domain != nullptr || klass->loader->IsBoot()) return domain;
  if (const ClassSource* source = SourceOf(*klass)) {
    domain = TRY(DomainFor(self, *klass->loader, *source));
  } else if (klass->IsHidden() && klass->nest_host != nullptr && klass->nest_host != klass) {
    domain = TRY(ProtectionDomainOf(self, klass->nest_host));
  }
  klass->mirror->SetRef(offsetof(Mirror, protection_domain), domain);
  return domain;
}

MayThrow<> AnnouncePackage(Thread* self, ClassLoader& loader, std::string_view name) {
  const Package* package = loader.FindPackage(name);
  return package ? Announce(self, *package) : MayThrow<>();
}

MayThrow<> AnnouncePackages(Thread* self, ClassLoader& loader) {
  for (const Package* package : loader.Packages()) TRY(Announce(self, *package));
  return {};
}

}  // namespace morula
