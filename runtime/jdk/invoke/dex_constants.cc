#include "runtime/jdk/invoke/dex_constants.h"

#include "classlinker/access_check.h"
#include "classlinker/resolver.h"
#include "dexfmt/encoded_value.h"
#include "runtime/runtime.h"

namespace morula {
namespace {

bool HasConstantMarker(const CallSite& site) {
  return !site.arguments.empty() && site.arguments.front().type == ValueType::kNull;
}

bool IsDynamicConstant(const DexFile& dex, uint64_t call_site) {
  return call_site < dex.num_call_sites() &&
         HasConstantMarker(ReadCallSite(dex, CallSiteIndex(static_cast<uint32_t>(call_site))));
}

std::optional<BootstrapArgument> ReadArgument(const DexFile& dex, const EncodedValue& value) {
  using enum BootstrapArgument::Kind;
  const auto primitive = [&](JavaType type) {
    return BootstrapArgument{kPrimitive, type, value.bits};
  };
  switch (value.type) {
    case ValueType::kBoolean:
      return primitive(JavaType::kBoolean);
    case ValueType::kByte:
      return primitive(JavaType::kByte);
    case ValueType::kShort:
      return primitive(JavaType::kShort);
    case ValueType::kInt:
      return primitive(JavaType::kInt);
    case ValueType::kLong:
      return primitive(JavaType::kLong);
    case ValueType::kFloat:
      return primitive(JavaType::kFloat);
    case ValueType::kDouble:
      return primitive(JavaType::kDouble);
    case ValueType::kString:
      return BootstrapArgument{.kind = kString, .text = dex.String(value.AsString())};
    case ValueType::kType:
      return BootstrapArgument{.kind = kClass, .bits = value.bits};
    case ValueType::kMethodType:
      return BootstrapArgument{.kind = kMethodType, .bits = value.bits};
    case ValueType::kMethodHandle:
      return BootstrapArgument{.kind = kMethodHandle, .bits = value.bits};
    case ValueType::kChar:
      // Our translator's dynamic constant, unless the file has no such constant.
      if (IsDynamicConstant(dex, value.bits))
        return BootstrapArgument{.kind = kDynamic, .bits = value.bits};
      return primitive(JavaType::kChar);
    default:
      return std::nullopt;
  }
}

}  // namespace

HandleSpec ReadHandleSpec(const Class& caller, MethodHandleIndex index) {
  using enum ReferenceKind;
  // In the order of MethodHandleKind.
  static constexpr ReferenceKind kKinds[] = {kPutStatic,        kGetStatic,     kPutField,
                                             kGetField,         kInvokeStatic,  kInvokeVirtual,
                                             kNewInvokeSpecial, kInvokeSpecial, kInvokeInterface};
  const DexFile& dex = caller.dex();
  const MethodHandleItem& item = dex.GetMethodHandle(index);
  HandleSpec spec{kKinds[static_cast<size_t>(item.kind)], item.member};
  if (item.IsField()) {
    spec.owner = dex.GetFieldId(item.field()).owner;
    spec.name = dex.FieldName(item.field());
    spec.field_type = dex.GetFieldId(item.field()).type;
  } else {
    spec.owner = dex.GetMethodId(item.method()).owner;
    spec.name = dex.MethodName(item.method());
    spec.method_type = dex.GetMethodId(item.method()).proto;
  }
  spec.owner_descriptor = dex.Descriptor(spec.owner);
  return spec;
}

std::optional<CallSiteSpec> ReadCallSiteSpec(const Class& caller, CallSiteIndex index) {
  const DexFile& dex = caller.dex();
  const CallSite site = ReadCallSite(dex, index);
  CallSiteSpec spec{site.bootstrap, dex.String(site.name), site.type, HasConstantMarker(site)};
  if (spec.is_constant && (dex.Shorty(site.type).size() != 1 || dex.Shorty(site.type) == "V")) {
    return std::nullopt;
  }
  for (const EncodedValue& value : std::span(site.arguments).subspan(spec.is_constant ? 1 : 0)) {
    const std::optional<BootstrapArgument> argument = ReadArgument(dex, value);
    if (!argument) return std::nullopt;
    spec.arguments.push_back(*argument);
  }
  return spec;
}

MayThrow<Method*> FindPolymorphicMethod(Thread* self, Class& caller, MethodIndex index) {
  ClassLinker& linker = *self->runtime->linker;
  const DexFile& dex = caller.dex();
  Class* named = TRY(Resolver(linker, caller).ResolveType(self, dex.GetMethodId(index).owner));
  for (const Class* klass = named; klass; klass = klass->super_class) {
    if (Method* method = FindPolymorphicMethod(*klass, dex.MethodName(index))) {
      const bool allowed = TRY(CanAccessMember(self, linker, caller, *named,
                                               *method->declaring_class, method->access_flags));
      return allowed ? method : nullptr;
    }
  }
  return nullptr;
}

Method* FindPolymorphicMethod(const Class& klass, std::string_view name) {
  if (!klass.descriptor().starts_with("Ljava/lang/invoke/")) return nullptr;
  for (Method& method : klass.declared_methods()) {
    if (method.IsNative() && method.name() == name && method.IsSignaturePolymorphic())
      return &method;
  }
  return nullptr;
}

std::string ResolvedType::Signature() const {
  std::string signature = "(";
  for (const Class* parameter : parameters) signature += parameter->descriptor();
  return signature.append(")").append(result->descriptor());
}

MayThrow<ResolvedType> ResolvePrototype(Thread* self, Class& caller, ProtoIndex proto) {
  const Resolver resolver(*self->runtime->linker, caller);
  ResolvedType type;
  for (const TypeIndex parameter : caller.dex().Parameters(proto)) {
    type.parameters.push_back(TRY(resolver.ResolveType(self, parameter)));
  }
  type.result = TRY(ResolveResultType(self, caller, proto));
  return type;
}

MayThrow<Class*> ResolveResultType(Thread* self, Class& caller, ProtoIndex proto) {
  return Resolver(*self->runtime->linker, caller).ResolveType(self, caller.dex().ReturnType(proto));
}

}  // namespace morula
