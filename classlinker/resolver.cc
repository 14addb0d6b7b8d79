#include "classlinker/resolver.h"

#include <fmt/core.h>

#include <algorithm>

#include "classlinker/access_check.h"
#include "classlinker/indexed_dex.h"
#include "classlinker/java_errors.h"
#include "classlinker/loader_constraints.h"
#include "classlinker/member_lookup.h"
#include "dexfmt/descriptors.h"

namespace morula {
namespace {

std::string_view VisibilityPrefix(uint32_t access_flags) {
  if (access_flags & kAccProtected) return "protected ";
  return access_flags & kAccPrivate ? "private " : "";
}

// One resolution. Without a thread it only peeks: it loads nothing, and fails without throwing.
class Resolution {
 public:
  Resolution(Thread* self, ClassLinker& linker, Class& referrer)
      : self_(self),
        linker_(linker),
        host_(linker.host()),
        referrer_(referrer),
        dex_(referrer.dex()) {}

  MayThrow<Class*> Load(TypeIndex index) {
    // This is also the only way in which a hidden class can be named.
    if (index == dex_.GetClassDef(referrer_.class_def_index).type) return &referrer_;
    const std::string_view descriptor = dex_.Descriptor(index);
    if (self_) return linker_.FindClass(self_, descriptor, *referrer_.loader);
    if (Class* klass = linker_.PeekClass(descriptor, *referrer_.loader)) return klass;
    return Thrown{};
  }

  MayThrow<Class*> Type(TypeIndex index) {
    Class* klass = TRY(Load(index));
    const std::optional<std::string> why = WhyClassIsInaccessible(host_, referrer_, *klass);
    if (why) return Fail(kIllegalAccessError, [&] { return *why; });
    return klass;
  }

  MayThrow<Field*> FieldFor(FieldIndex index, FieldAccess access) {
    const Class& named = *TRY(Type(dex_.GetFieldId(index).owner));
    Field* field = LookUpField(named, dex_, index);
    if (!field) return Fail(kNoSuchFieldError, [&] { return std::string(dex_.FieldName(index)); });
    if (!field->IsStatic() && IsWronglyTakenAsInherited(index, named)) {
      return Fail(kNoSuchFieldError, [&] {
        return fmt::format("{}.{}, which {} does not inherit", named.Name(), field->name(),
                           referrer_.Name());
      });
    }
    TRY(CheckFieldAccess(*field, named));
    TRY(CheckFieldUse(*field, named, access));
    return field;
  }

  MayThrow<Method*> MethodFor(MethodIndex index, InvokeKind kind) {
    const MethodId& id = dex_.GetMethodId(index);
    const Class& named = *TRY(Type(id.owner));
    TRY(CheckOwnerKind(named, kind));
    const MethodKey key(*referrer_.indexed_dex, index);
    Method* method = LookUpMethod(named, key);
    if (!method) {
      return Fail(kNoSuchMethodError, [&] {
        return fmt::format("'{}'", PrettyMethod(named.descriptor(), dex_.String(id.name),
                                                dex_.Signature(id.proto)));
      });
    }
    TRY(CheckMethodAccess(*method, named));
    TRY(CheckStaticness(*method, kind));
    if (kind != InvokeKind::kSuper && kind != InvokeKind::kDirect) return method;
    if (method->IsConstructor() && method->declaring_class != &named) {
      return Fail(kNoSuchMethodError, [&] {
        return fmt::format("{}: method '{}' not found", named.Name(), method->PrettyNameInClass());
      });
    }
    Method* selected = TRY(SelectSpecial(*method, named, key, kind));
    if (!selected->IsAbstract() || (selected->access_flags & kAccDefaultConflict)) return selected;
    return Fail(kAbstractMethodError, [&] { return fmt::format("'{}'", selected->PrettyName()); });
  }

 private:
  template <typename Message>
  Thrown Fail(std::string_view error, const Message& message) {
    return self_ ? host_.Throw(self_, error, message()) : Thrown{};
  }

  bool IsWronglyTakenAsInherited(FieldIndex index, const Class& named) const {
    const IndexedDex& dex = *referrer_.indexed_dex;
    if (!dex.is_foreign || referrer_.IsSubclassOf(&named)) return false;
    return std::ranges::any_of(
        dex.verdicts.FindingsOf(referrer_.class_def_index), [&](const Finding& finding) {
          return finding.kind == Finding::Kind::kOwnField && finding.member == index.value;
        });
  }

  MayThrow<> CheckFieldAccess(const Field& field, const Class& named) {
    Class& owner = *field.declaring_class;
    if (!TRY(CanAccessMember(self_, linker_, referrer_, named, owner, field.access_flags))) {
      return Fail(kIllegalAccessError, [&] {
        return fmt::format("class {} tried to access {}field {}.{} ({})", referrer_.Name(),
                           VisibilityPrefix(field.access_flags), owner.Name(), field.name(),
                           host_.DescribeOrigins(referrer_, owner));
      });
    }
    if (owner.loader == referrer_.loader ||
        linker_.constraints().Impose(field.type_descriptor(), *referrer_.loader, *owner.loader)) {
      return {};
    }
    return ConstraintViolated(fmt::format("field \"{}\"", field.name()), owner,
                              field.type_descriptor());
  }

  MayThrow<> CheckFieldUse(const Field& field, const Class& named, FieldAccess access) {
    const bool is_static = access == FieldAccess::kStaticGet || access == FieldAccess::kStaticPut;
    const std::string_view kind = is_static ? "static" : "non-static";
    if (field.IsStatic() != is_static) {
      return Fail(kIncompatibleClassChangeError, [&] {
        return fmt::format("Expected {} field {}.{}", kind, named.Name(), field.name());
      });
    }
    const bool is_put = access == FieldAccess::kInstancePut || access == FieldAccess::kStaticPut;
    if (!is_put || !field.IsFinal() || field.declaring_class == &referrer_) return {};
    return Fail(kIllegalAccessError, [&] {
      return fmt::format(
          "Update to {} final field {}.{} attempted from a different class ({}) than the field's "
          "declaring class",
          kind, named.Name(), field.name(), referrer_.Name());
    });
  }

  MayThrow<> CheckOwnerKind(const Class& named, InvokeKind kind) {
    if (kind != (named.IsInterface() ? InvokeKind::kVirtual : InvokeKind::kInterface)) return {};
    return Fail(kIncompatibleClassChangeError, [&] {
      return named.IsInterface()
                 ? fmt::format("Found interface {}, but class was expected", named.Name())
                 : fmt::format("Found class {}, but interface was expected", named.Name());
    });
  }

  MayThrow<> CheckMethodAccess(const Method& method, const Class& named) {
    Class& owner = *method.declaring_class;
    // Arrays make clone public.
    const bool accessible =
        (named.IsArray() && method.name() == "clone") ||
        TRY(CanAccessMember(self_, linker_, referrer_, named, owner, method.access_flags));
    if (!accessible) {
      return Fail(kIllegalAccessError, [&] {
        return fmt::format("class {} tried to access {}{}method '{}' ({})", referrer_.Name(),
                           method.IsAbstract() ? "abstract " : "",
                           VisibilityPrefix(method.access_flags), method.PrettyName(),
                           host_.DescribeOrigins(referrer_, owner));
      });
    }
    if (owner.loader == referrer_.loader) return {};
    const std::string_view disputed =
        linker_.constraints().ImposeOnSignature(method, *referrer_.loader, *owner.loader);
    if (disputed.empty()) return {};
    return ConstraintViolated(fmt::format("method '{}'", method.PrettyName()), owner, disputed);
  }

  Thrown ConstraintViolated(const std::string& member, const Class& owner, std::string_view type) {
    return Fail(kLinkageError, [&] {
      return fmt::format(
          "loader constraint violation: when resolving {} the class loader {} of the current "
          "class, {}, and the class loader {} for the {}'s defining class, {}, have different "
          "Class objects for the type {} used in the signature ({})",
          member, host_.DescribeLoader(*referrer_.loader),
          DescriptorToInternalName(referrer_.descriptor()), host_.DescribeLoader(*owner.loader),
          member.substr(0, member.find(' ')), DescriptorToInternalName(owner.descriptor()),
          DescriptorToInternalName(type), host_.DescribeOrigins(referrer_, owner));
    });
  }

  MayThrow<> CheckStaticness(const Method& method, InvokeKind kind) {
    if (method.IsStatic() == (kind == InvokeKind::kStatic)) return {};
    const std::string_view expected = kind == InvokeKind::kStatic ? "Expected static"
                                      : kind == InvokeKind::kVirtual
                                          ? "Expecting non-static"
                                          : "Expected instance not static";
    return Fail(kIncompatibleClassChangeError,
                [&] { return fmt::format("{} method '{}'", expected, method.PrettyName()); });
  }

  // A super call searches from the caller's superclass, whichever ancestor it names.
  MayThrow<Method*> SelectSpecial(Method& resolved, const Class& named, const MethodKey& key,
                                  InvokeKind kind) {
    const bool from_super = kind == InvokeKind::kSuper && !named.IsInterface() &&
                            !resolved.IsDirect() && referrer_.IsSubclassOf(&named);
    const Class& start = from_super ? *referrer_.super_class : named;
    Method* method = &start == &named ? &resolved : LookUpMethod(start, key);
    if (!method || method->IsStatic()) method = &resolved;
    if (method->IsCopied()) return start.vtable[method->vtable_index].get();
    if (named.IsInterface() && method->declaring_class != &named &&
        ChooseInterfaceMethod(named, key).conflict) {
      return Fail(kIncompatibleClassChangeError, [&] {
        return fmt::format("Conflicting default methods: '{}'", method->PrettyName());
      });
    }
    return method;
  }

  Thread* self_;
  ClassLinker& linker_;
  LinkerHost& host_;
  Class& referrer_;
  const DexFile& dex_;
};

}  // namespace

MayThrow<Class*> Resolver::ResolveType(Thread* self, TypeIndex index) const {
  return Resolution(self, linker_, referrer_).Type(index);
}

MayThrow<Class*> Resolver::LoadType(Thread* self, TypeIndex index) const {
  return Resolution(self, linker_, referrer_).Load(index);
}

MayThrow<Field*> Resolver::ResolveField(Thread* self, FieldIndex index, FieldAccess access) const {
  return Resolution(self, linker_, referrer_).FieldFor(index, access);
}

MayThrow<Method*> Resolver::ResolveMethod(Thread* self, MethodIndex index, InvokeKind kind) const {
  return Resolution(self, linker_, referrer_).MethodFor(index, kind);
}

Class* Resolver::PeekType(TypeIndex index) const { return ResolveType(nullptr, index).value(); }

Field* Resolver::PeekField(FieldIndex index, FieldAccess access) const {
  return ResolveField(nullptr, index, access).value();
}

Method* Resolver::PeekMethod(MethodIndex index, InvokeKind kind) const {
  return ResolveMethod(nullptr, index, kind).value();
}

FieldAccess FieldAccessOf(Opcode opcode) {
  if (opcode >= Opcode::kSput) return FieldAccess::kStaticPut;
  if (opcode >= Opcode::kSget) return FieldAccess::kStaticGet;
  return opcode >= Opcode::kIput ? FieldAccess::kInstancePut : FieldAccess::kInstanceGet;
}

InvokeKind InvokeKindOf(Opcode opcode) {
  using enum InvokeKind;
  constexpr InvokeKind kInOpcodeOrder[] = {kVirtual, kSuper, kDirect, kStatic, kInterface};
  const Opcode first =
      InfoOf(opcode).IsRange() ? Opcode::kInvokeVirtualRange : Opcode::kInvokeVirtual;
  return kInOpcodeOrder[static_cast<int>(opcode) - static_cast<int>(first)];
}

}  // namespace morula
