#include "classlinker/supertypes.h"

#include <fmt/core.h>

#include <algorithm>

#include "classlinker/access_check.h"
#include "classlinker/indexed_dex.h"
#include "classlinker/java_errors.h"
#include "dexfmt/descriptors.h"

namespace morula {
namespace {

constexpr uint32_t kMaxDepth = 10'000;

// The definitions whose supertypes this thread is loading, innermost first.
class PendingDefinition {
 public:
  PendingDefinition(const ClassLoader& loader, std::string_view descriptor)
      : loader_(loader), descriptor_(descriptor), outer_(std::exchange(innermost_, this)) {}
  ~PendingDefinition() { innermost_ = outer_; }
  PendingDefinition(const PendingDefinition&) = delete;
  PendingDefinition& operator=(const PendingDefinition&) = delete;

  bool IsCircular() const {
    for (const PendingDefinition* other = outer_; other; other = other->outer_) {
      if (&other->loader_ == &loader_ && other->descriptor_ == descriptor_) return true;
    }
    return false;
  }

 private:
  static inline thread_local const PendingDefinition* innermost_ = nullptr;

  const ClassLoader& loader_;
  std::string_view descriptor_;
  const PendingDefinition* outer_;
};

// Why `klass` cannot have the supertype in this role; empty if it can.
std::string WhyIncompatible(LinkerHost& host, const Class& klass, const Class& super,
                            bool as_interface) {
  if (as_interface && !super.IsInterface()) {
    return fmt::format("class {} can not implement {}, because it is not an interface ({})",
                       klass.Name(), super.Name(), host.DescribeOrigins(super, super));
  }
  if (!as_interface && super.IsInterface()) {
    return fmt::format("class {} has interface {} as super class", klass.Name(), super.Name());
  }
  if (super.IsFinal()) {
    return fmt::format("class {} cannot inherit from final class {}", klass.Name(), super.Name());
  }
  if (SkipsAccessChecks(klass) || PermitsSubtype(super, klass)) return {};
  const std::string_view verb = !as_interface         ? "inherit from sealed class"
                                : klass.IsInterface() ? "extend sealed interface"
                                                      : "implement sealed interface";
  return fmt::format("class {} cannot {} {}", klass.Name(), verb, super.Name());
}

MayThrow<> CheckSupertype(Thread* self, LinkerHost& host, const Class& klass, const Class& super,
                          bool as_interface) {
  if (const std::string why = WhyIncompatible(host, klass, super, as_interface); !why.empty()) {
    return host.Throw(self, kIncompatibleClassChangeError, why);
  }
  const std::optional<std::string> why = WhyClassIsInaccessible(host, klass, super);
  if (!why) return {};
  const std::string_view role = as_interface ? "superinterface" : "superclass";
  if (super.IsPublic()) {
    return host.Throw(
        self, kIllegalAccessError,
        fmt::format("{} check failed: {}", as_interface ? role : "superclass access", *why));
  }
  return host.Throw(self, kIllegalAccessError,
                    fmt::format("class {} cannot access its {}{} {} ({})", klass.Name(),
                                super.IsAbstract() && !as_interface ? "abstract " : "", role,
                                super.Name(), host.DescribeOrigins(klass, super)));
}

MayThrow<> AttachSuperclass(Thread* self, LinkerHost& host, Class& klass, Class& super) {
  klass.traits |= super.traits & (kTraitFinalizable | kTraitUnchecked);
  TRY(CheckSupertype(self, host, klass, super, false));
  if (klass.IsInterface() && super.super_class) {
    return host.Throw(self, kClassFormatError,
                      "Interfaces must have java.lang.Object as superclass in class file " +
                          std::string(DescriptorToInternalName(klass.descriptor())));
  }
  if (super.depth >= kMaxDepth) {
    return host.Throw(
        self, kLinkageError,
        fmt::format("class {} has more than {} superclasses", klass.Name(), kMaxDepth));
  }
  klass.super_class = &super;
  klass.depth = super.depth + 1;
  klass.object_kind = super.object_kind;
  if (klass.traits & kTraitUnchecked) klass.needs_verifier = false;
  std::ranges::copy(super.display, klass.display);
  return {};
}

}  // namespace

MayThrow<std::vector<Class*>> LoadSupertypes(Thread* self, ClassLinker& linker, ClassLoader& loader,
                                             DexClass definition) {
  const DexFile& dex = definition.dex->file;
  const ClassDef& def = dex.GetClassDef(definition.index);
  const std::string_view descriptor = dex.Descriptor(def.type);
  const auto fail = [&](std::string_view error, std::string_view prefix) {
    return linker.host().Throw(self, error,
                               fmt::format("{}{}", prefix, DescriptorToInternalName(descriptor)));
  };
  const PendingDefinition pending(loader, descriptor);
  if (pending.IsCircular()) return fail(kClassCircularityError, "");

  std::vector<Class*> supertypes;
  if (!def.superclass.IsValid()) {
    if (loader.IsBoot() && descriptor == "Ljava/lang/Object;") return supertypes;
    return fail(kClassFormatError, "Invalid superclass index 0 in class file ");
  }
  const TypeList interfaces = dex.Interfaces(def);
  supertypes.resize(1 + interfaces.size());
  // Loaders can see the order, and HotSpot asks for the interfaces first.
  for (size_t i = 0; i < interfaces.size(); ++i) {
    supertypes[1 + i] = TRY(linker.FindClass(self, dex.Descriptor(interfaces[i]), loader));
  }
  supertypes[0] = TRY(linker.FindClass(self, dex.Descriptor(def.superclass), loader));
  return supertypes;
}

MayThrow<> AttachSupertypes(Thread* self, ClassLinker& linker, Class& klass,
                            std::span<Class* const> supertypes) {
  if (!supertypes.empty()) TRY(AttachSuperclass(self, linker.host(), klass, *supertypes[0]));
  if (klass.depth < Class::kDisplaySize) klass.display[klass.depth] = &klass;
  if (supertypes.size() <= 1) return {};

  const std::span<Class* const> interfaces = supertypes.subspan(1);
  for (const Class* interface : interfaces) {
    TRY(CheckSupertype(self, linker.host(), klass, *interface, true));
  }
  klass.direct_interface_array =
      klass.loader->class_arena().NewArray<LowPtr<Class>>(interfaces.size());
  if (!klass.direct_interface_array) return linker.ThrowOutOfMetadata(self);
  klass.direct_interface_count = interfaces.size();
  std::ranges::copy(interfaces, klass.direct_interface_array.get());
  return {};
}

}  // namespace morula
