// The natives that say how classes stand to each other: nested classes, nests and sealed classes.
#include "classlinker/access_check.h"
#include "classlinker/resolver.h"
#include "dexfmt/extension_annotations.h"
#include "runtime/jdk/java_arrays.h"
#include "runtime/jdk/natives/vm_natives.h"
#include "runtime/jdk/reflection/class_attributes.h"
#include "runtime/jdk/reflection/reflection_objects.h"
#include "runtime/runtime.h"

namespace morula {
namespace {

// Hidden classes, arrays and primitive types are nested in nothing.
std::optional<EncodedAnnotation> FindNesting(const Class& klass, std::string_view annotation) {
  if (klass.indexed_dex == nullptr || klass.IsHidden()) return std::nullopt;
  return AnnotationsOf(klass).Find(annotation);
}

std::optional<EncodedValue> NestingValue(const Class& klass, std::string_view annotation,
                                         std::string_view element, ValueType type) {
  if (!FindNesting(klass, annotation)) return std::nullopt;
  return AnnotationsOf(klass).FindValue(annotation, element, type);
}

MayThrow<Class*> Load(Thread* self, Class& referrer, TypeIndex type) {
  return Resolver(*self->runtime->linker, referrer).LoadType(self, type);
}

std::optional<EncodedValue> SimpleName(const Class& klass) {
  return NestingValue(klass, annotation::kInnerClass, "name", ValueType::kString);
}

std::optional<EncodedValue> EnclosingClass(const Class& klass) {
  return NestingValue(klass, annotation::kEnclosingClass, "value", ValueType::kType);
}

bool IsMember(const Class& klass) {
  return EnclosingClass(klass) && SimpleName(klass) && !FindNesting(klass, annotation::kLocalClass);
}

MayThrow<Object*> GetSimpleBinaryName(Thread* self, Class* klass) {
  const auto name = SimpleName(*klass);
  return name ? InternText(self, klass->dex().String(name->AsString())) : nullptr;
}

MayThrow<Class*> GetDeclaringClass(Thread* self, Class* klass) {
  return IsMember(*klass) ? Load(self, *klass, EnclosingClass(*klass)->AsType()) : nullptr;
}

// The enclosing class, then the method's name and signature, or two nulls in an initialiser.
MayThrow<Array*> GetEnclosingMethod(Thread* self, Class* klass) {
  const auto method =
      NestingValue(*klass, annotation::kEnclosingMethod, "value", ValueType::kMethod);
  if (!method && (!EnclosingClass(*klass) || IsMember(*klass))) return nullptr;
  Array* info = TRY(AllocateArray(self, jdk_class::object_array(self), 3));
  const DexFile& dex = klass->dex();
  const TypeIndex owner =
      method ? dex.GetMethodId(method->AsMethod()).owner : EnclosingClass(*klass)->AsType();
  info->SetElement(0, TRY(Load(self, *klass, owner))->mirror);
  if (method) {
    const MethodId& id = dex.GetMethodId(method->AsMethod());
    info->SetElement(1, TRY(InternText(self, dex.String(id.name))));
    info->SetElement(2, TRY(NewString(self, dex.Signature(id.proto))));
  }
  return info;
}

MayThrow<Array*> GetDeclaredClasses(Thread* self, Class* klass) {
  const auto members = FindNesting(*klass, annotation::kMemberClasses);
  if (!members) return LoadTypes(self, *klass, {});
  return LoadTypes(self, *klass, ItemsOf(klass->dex(), members, "value"));
}

// The classes of a list that can be loaded; the rest are passed over.
MayThrow<std::vector<Class*>> LoadableClasses(Thread* self, Class& klass,
                                              std::optional<EncodedAnnotation> annotation,
                                              std::string_view element) {
  std::vector<Class*> classes;
  if (!annotation) return classes;
  for (const EncodedValue& type : ItemsOf(klass.dex(), annotation, element)) {
    if (type.type != ValueType::kType) continue;
    if (Class* loaded = Load(self, klass, type.AsType()).value()) {
      classes.push_back(loaded);
    } else {
      TRY(self->runtime->linker->host().IgnoreFailure(self));
    }
  }
  return classes;
}

MayThrow<Class*> GetNestHost(Thread* self, Class* klass) {
  return klass->indexed_dex ? NestHostOf(self, *self->runtime->linker, *klass) : klass;
}

MayThrow<Array*> GetNestMembers(Thread* self, Class* klass) {
  Class* host = TRY(GetNestHost(self, klass));
  std::vector<Class*> nest = {host};
  const auto listed = FindNesting(*host, annotation::kNestMembers);
  for (Class* member : TRY(LoadableClasses(self, *host, listed, "classes"))) {
    if (TRY(GetNestHost(self, member)) == host) nest.push_back(member);
  }
  return NewClassArray(self, nest);
}

MayThrow<bool> AreNestMates(Thread* self, Class* first, Class* second) {
  const Class* host = TRY(GetNestHost(self, first));
  return host == TRY(GetNestHost(self, second));
}

MayThrow<Array*> GetPermittedSubclasses(Thread* self, Class* klass) {
  const auto permitted = FindNesting(*klass, annotation::kPermittedSubclasses);
  if (!permitted) return nullptr;
  return NewClassArray(self, TRY(LoadableClasses(self, *klass, permitted, "value")));
}

constexpr VmNative kClass[] = {
    {"getSimpleBinaryName0", "", kNative<GetSimpleBinaryName>},
    {"getDeclaringClass0", "", kNative<GetDeclaringClass>},
    {"getEnclosingMethod0", "", kNative<GetEnclosingMethod>},
    {"getDeclaredClasses0", "", kNative<GetDeclaredClasses>},
    {"getNestHost0", "", kNative<GetNestHost>},
    {"getNestMembers0", "", kNative<GetNestMembers>},
    {"getPermittedSubclasses0", "", kNative<GetPermittedSubclasses>},
};

constexpr VmNative kReflection[] = {{"areNestMates", "", kNative<AreNestMates>}};

constexpr VmNativeClass kClasses[] = {
    {"Ljava/lang/Class;", kClass},
    {"Ljdk/internal/reflect/Reflection;", kReflection},
};

}  // namespace

std::span<const VmNativeClass> NestingNatives() { return kClasses; }

}  // namespace morula
