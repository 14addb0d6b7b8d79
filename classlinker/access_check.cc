#include "classlinker/access_check.h"

#include <fmt/core.h>

#include "dexfmt/annotations.h"
#include "dexfmt/extension_annotations.h"

namespace morula {
namespace {

std::optional<EncodedValue> ClassAnnotationValue(const Class& klass, std::string_view annotation,
                                                 std::string_view element, ValueType type) {
  if (!klass.indexed_dex) return std::nullopt;
  const DexFile& dex = klass.dex();
  return ClassAnnotations(dex, dex.GetClassDef(klass.class_def_index))
      .FindValue(annotation, element, type);
}

bool Lists(const Class& owner, EncodedArray types, std::string_view descriptor) {
  while (types.HasNext()) {
    const EncodedValue value = types.Next();
    if (value.type == ValueType::kType && owner.dex().Descriptor(value.AsType()) == descriptor) {
      return true;
    }
  }
  return false;
}

bool IsNestHostOf(const Class& host, const Class& member) {
  if (host.package != member.package) return false;
  const auto members =
      ClassAnnotationValue(host, annotation::kNestMembers, "classes", ValueType::kArray);
  return members && Lists(host, members->AsArray(), member.descriptor());
}

}  // namespace

bool SkipsAccessChecks(const Class& from) {
  return (from.traits & kTraitUnchecked) || (from.loader->IsBoot() && !from.needs_verifier);
}

std::optional<std::string> WhyClassIsInaccessible(LinkerHost& host, const Class& from,
                                                  const Class& target) {
  const Class& element = target.InnermostElement();
  if (element.IsPrimitive() || element.package == from.package || SkipsAccessChecks(from)) {
    return std::nullopt;
  }
  if (element.IsPublic()) return host.WhyModuleDenies(from, element);
  return fmt::format("failed to access class {} from class {} ({})", element.Name(), from.Name(),
                     host.DescribeOrigins(element, from));
}

MayThrow<bool> CanAccessMember(Thread* self, ClassLinker& linker, Class& from, const Class& named,
                               Class& declaring, uint32_t access_flags) {
  if ((access_flags & kAccPublic) || &from == &declaring || SkipsAccessChecks(from)) return true;
  const bool same_package = from.package == declaring.package;
  if (access_flags & kAccPrivate) {
    if (!same_package) return false;
    const Class* host = TRY(NestHostOf(self, linker, from));
    return host && host == TRY(NestHostOf(self, linker, declaring));
  }
  if (same_package) return true;
  return (access_flags & kAccProtected) && from.IsSubclassOf(&declaring) &&
         ((access_flags & kAccStatic) || named.IsSubclassOf(&from) || from.IsSubclassOf(&named));
}

MayThrow<Class*> NestHostOf(Thread* self, ClassLinker& linker, Class& klass) {
  if (Class* known = klass.nest_host.LoadAcquire()) return known;
  const auto claim = ClassAnnotationValue(klass, annotation::kNestHost, "host", ValueType::kType);
  if (!claim || klass.IsHidden()) return &klass;

  const std::string_view descriptor = klass.dex().Descriptor(claim->AsType());
  Class* host = linker.FindLoadedClass(descriptor, *klass.loader);
  if (!host) {
    if (!self) return nullptr;
    host = linker.FindClass(self, descriptor, *klass.loader).value();
    if (!host) TRY(linker.host().IgnoreFailure(self));
  }
  if (!host || !IsNestHostOf(*host, klass)) host = &klass;
  klass.nest_host.StoreRelease(host);
  return host;
}

bool PermitsSubtype(const Class& super, const Class& klass) {
  const auto permitted =
      ClassAnnotationValue(super, annotation::kPermittedSubclasses, "value", ValueType::kArray);
  if (!permitted) return true;
  const bool same_module =
      super.loader == klass.loader && super.package->module == klass.package->module;
  return same_module && (klass.IsPublic() || klass.package == super.package) &&
         Lists(super, permitted->AsArray(), klass.descriptor());
}

}  // namespace morula
