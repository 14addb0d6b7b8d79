// DefineClass. Supertypes load first, under no lock. The class then enters its table with the
// status kLoading, before any member is loaded, so the loser of a race wastes no arena: it waits
// for the winner, who from then on loads no other class and so cannot deadlock.
#include <fmt/core.h>

#include <algorithm>

#include "classlinker/class_linker.h"
#include "classlinker/indexed_dex.h"
#include "classlinker/java_errors.h"
#include "classlinker/link_observer.h"
#include "classlinker/link_steps.h"
#include "classlinker/supertypes.h"
#include "dexfmt/descriptors.h"
#include "dexfmt/hash.h"

namespace morula {
namespace {

// ".0x" and sixteen digits.
constexpr size_t kHiddenSuffixLength = 19;

Thrown ThrowDuplicate(Thread* self, LinkerHost& host, const ClassLoader& loader,
                      const Class& klass) {
  const std::string_view kind = klass.IsInterface()  ? "interface"
                                : klass.IsAbstract() ? "abstract class"
                                                     : "class";
  return host.Throw(self, kLinkageError,
                    fmt::format("loader {} attempted duplicate {} definition for {}. ({})",
                                host.DescribeLoader(loader), kind, klass.Name(),
                                host.DescribeOrigins(klass, klass)));
}

// A hidden class keeps its longer descriptor directly after itself.
Class* NewClass(ClassLoader& loader, std::string_view descriptor, bool hidden) {
  const size_t length = descriptor.size() + (hidden ? kHiddenSuffixLength : 0);
  void* memory =
      loader.class_arena().Allocate(sizeof(Class) + (hidden ? length + 1 : 0), alignof(Class));
  if (!memory) return nullptr;
  auto* klass = new (memory) Class{};
  klass->descriptor_data = descriptor.data();
  klass->descriptor_length = length;
  if (hidden) {
    char* text = reinterpret_cast<char*>(klass + 1);
    fmt::format_to(text, "{}.{:#018x};", descriptor.substr(0, descriptor.size() - 1),
                   reinterpret_cast<uintptr_t>(klass));
    klass->descriptor_data = text;
  }
  return klass;
}

}  // namespace

MayThrow<Class*> ClassLinker::DefineClass(Thread* self, ClassLoader& loader, DexClass definition,
                                          OnDuplicate on_duplicate, const DefineOptions& options) {
  const std::vector<Class*> supertypes = TRY(LoadSupertypes(self, *this, loader, definition));
  for (;;) {
    const auto [klass, is_new] =
        TRY(Insert(self, loader, definition, options.traits & kTraitHidden));
    if (is_new) {
      if (LinkClass(self, *klass, supertypes, options).threw()) return Abandon(*klass);
      Announce(self, *klass, options);
      return klass;
    }
    AwaitChange(self, *klass, ClassStatus::kLoading);
    if (klass->status == ClassStatus::kAbandoned) continue;
    if (on_duplicate == OnDuplicate::kUseExisting) return klass;
    return ThrowDuplicate(self, host_, loader, *klass);
  }
}

MayThrow<ClassLinker::Insertion> ClassLinker::Insert(Thread* self, ClassLoader& loader,
                                                     DexClass definition, bool hidden) {
  const DexFile& dex = definition.dex->file;
  const ClassDef& def = dex.GetClassDef(definition.index);
  const std::string_view descriptor = dex.Descriptor(def.type);
  const uint32_t hash = HashDescriptor(descriptor);
  Package* package = loader.InternPackage(PackageOfDescriptor(descriptor));

  std::unique_lock lock(loader.mutex_);
  if (Class* existing = hidden ? nullptr : loader.table_.Lookup(descriptor, hash)) {
    return Insertion{existing, false};
  }
  if (Class* klass = package ? NewClass(loader, descriptor, hidden) : nullptr) {
    klass->type = JavaType::kReference;
    klass->package = package;
    klass->access_flags = def.access_flags & kAccJavaMask;
    klass->descriptor_hash = hash;
    klass->class_def_index = definition.index;
    klass->indexed_dex = definition.dex;
    klass->loader = &loader;
    if (hidden || loader.table_.Insert(klass)) return Insertion{klass, true};
  }
  lock.unlock();
  return ThrowOutOfMetadata(self);
}

MayThrow<> ClassLinker::LinkClass(Thread* self, Class& klass, std::span<Class* const> supertypes,
                                  const DefineOptions& options) {
  const BootClassShape shape =
      klass.loader->IsBoot() ? host_.ShapeOfBootClass(klass.descriptor()) : BootClassShape{};
  klass.traits =
      options.traits | shape.traits | (klass.loader->IsPermanent() ? 0 : kTraitUnloadable);
  klass.needs_verifier = klass.loader->verifies_classes && !options.trusted;
  klass.nest_host = options.nest_host;
  TRY(AttachSupertypes(self, *this, klass, supertypes));
  klass.object_kind = shape.object_kind.value_or(klass.object_kind);

  MethodDrafts methods;
  {
    const ScopedPhase phase(observer_, self, LinkPhase::kLoadMembers, klass);
    if (!LoadMembers(klass, methods)) return ThrowOutOfMetadata(self);
  }
  const ScopedPhase phase(observer_, self, LinkPhase::kLink, klass);
  if (!LinkFields(klass, shape.injected, host_.StaticsOffset())) return ThrowOutOfMetadata(self);
  TRY(LinkMethods(self, *this, klass, methods));
  {
    const ScopedPhase inner(observer_, self, LinkPhase::kLinkCode, klass);
    LinkCode(stubs_, host_, klass);
  }
  TRY(host_.CreateMirror(self, klass, options));
  if (klass.IsHidden()) return {};
  return CheckConstraints(self, *klass.loader, klass);
}

void ClassLinker::Announce(Thread* self, Class& klass, const DefineOptions& options) {
  {
    const std::scoped_lock lock(klass.loader->mutex_);
    klass.defined_before = std::exchange(klass.loader->last_defined_, &klass);
  }
  SetStatusAndWake(klass, ClassStatus::kLinked);
  if (observer_) observer_->Defined(self, klass, options);
}

Thrown ClassLinker::Abandon(Class& klass) {
  {
    const std::scoped_lock lock(klass.loader->mutex_);
    klass.loader->table_.Remove(&klass);
  }
  SetStatusAndWake(klass, ClassStatus::kAbandoned);
  return {};
}

}  // namespace morula
