#include "runtime/jdk/invoke/lambda_spec.h"

#include <algorithm>
#include <span>

#include "classlinker/resolver.h"
#include "runtime/jdk/invoke/conversions.h"
#include "runtime/jdk/members.h"
#include "runtime/runtime.h"

namespace morula {
namespace {

using Argument = BootstrapArgument;
using Arguments = std::span<const Argument>;

// The flags of altMetafactory.
constexpr uint32_t kSerializableFlag = 1;
constexpr uint32_t kMarkersFlag = 2;
constexpr uint32_t kBridgesFlag = 4;

std::optional<uint32_t> TakeInt(Arguments& rest) {
  if (rest.empty() || rest.front().primitive_type != JavaType::kInt) return std::nullopt;
  const uint32_t value = rest.front().index();
  rest = rest.subspan(1);
  return value;
}

// A count and that many arguments of one kind, if `present`.
std::optional<Arguments> TakeList(Arguments& rest, bool present, Argument::Kind kind) {
  const std::optional<uint32_t> count = present ? TakeInt(rest) : 0;
  if (!count || *count > rest.size()) return std::nullopt;
  const Arguments list = rest.first(*count);
  rest = rest.subspan(*count);
  if (!std::ranges::all_of(list, [&](const Argument& each) { return each.kind == kind; })) {
    return std::nullopt;
  }
  return list;
}

void AddInterface(LambdaSpec& spec, Class* interface) {
  if (std::ranges::count(spec.interfaces, interface) == 0) spec.interfaces.push_back(interface);
}

MayThrow<bool> ResolveExtras(Thread* self, Class& caller, Arguments rest, LambdaSpec& spec) {
  static constinit JdkClass serializable{"Ljava/io/Serializable;"};
  const std::optional<uint32_t> flags = TakeInt(rest);
  if (!flags) return false;
  const auto markers = TakeList(rest, *flags & kMarkersFlag, Argument::Kind::kClass);
  const auto bridges = TakeList(rest, *flags & kBridgesFlag, Argument::Kind::kMethodType);
  if (!markers || !bridges || !rest.empty()) return false;

  const Resolver resolver(*self->runtime->linker, caller);
  for (const Argument& marker : *markers) {
    AddInterface(spec, TRY(resolver.ResolveType(self, TypeIndex(marker.index()))));
  }
  for (const Argument& bridge : *bridges) {
    spec.method_types.push_back(TRY(ResolvePrototype(self, caller, ProtoIndex(bridge.index()))));
  }
  spec.serializable = *flags & kSerializableFlag;
  const auto is_serializable = [&](Class* each) { return each->IsSubtypeOf(serializable(self)); };
  if (spec.serializable && std::ranges::none_of(spec.interfaces, is_serializable)) {
    AddInterface(spec, serializable(self));
  }
  return true;
}

InvokeKind InvokeKindOf(ReferenceKind kind) {
  if (kind == ReferenceKind::kInvokeStatic) return InvokeKind::kStatic;
  if (kind == ReferenceKind::kInvokeVirtual) return InvokeKind::kVirtual;
  return kind == ReferenceKind::kInvokeInterface ? InvokeKind::kInterface : InvokeKind::kDirect;
}

bool NestmateCanCall(const Class& caller, const LambdaSpec& spec) {
  const Method& method = *spec.implementation;
  if (method.IsSignaturePolymorphic()) return false;
  if (method.IsProtected() && method.declaring_class->package != caller.package) return false;
  if (spec.kind == ReferenceKind::kNewInvokeSpecial) return method.IsConstructor();
  if (method.IsConstructor()) return false;
  return spec.kind != ReferenceKind::kInvokeSpecial ||
         (method.IsPrivate() && method.declaring_class == &caller);
}

MayThrow<bool> ResolveImplementation(Thread* self, Class& caller, const HandleSpec& handle,
                                     LambdaSpec& spec) {
  if (IsFieldKind(handle.kind)) return false;
  const Resolver resolver(*self->runtime->linker, caller);
  spec.kind = handle.kind;
  spec.owner = TRY(resolver.ResolveType(self, handle.owner));
  spec.implementation_type = TRY(ResolvePrototype(self, caller, handle.method_type));
  spec.implementation =
      resolver.ResolveMethod(self, MethodIndex(handle.member), InvokeKindOf(handle.kind)).value();
  if (!spec.implementation) {
    // The JDK words the error.
    TRY(self->runtime->linker->host().IgnoreFailure(self));
    return false;
  }
  ResolvedType& type = spec.implementation_type;
  if (handle.kind == ReferenceKind::kNewInvokeSpecial) {
    type.result = spec.owner;
  } else if (handle.kind != ReferenceKind::kInvokeStatic) {
    type.parameters.insert(type.parameters.begin(), spec.owner);
  }
  return NestmateCanCall(caller, spec);
}

bool IsAssignable(const Class* from, const Class* to) {
  return from == to || (!from->IsPrimitive() && !to->IsPrimitive() && from->IsSubtypeOf(to));
}

bool ImplementationFits(const LambdaSpec& spec) {
  const std::vector<Class*>& captured = spec.factory.parameters;
  const std::vector<Class*>& passed = spec.exact_type.parameters;
  const std::vector<Class*>& taken = spec.implementation_type.parameters;
  if (captured.size() + passed.size() != taken.size()) return false;
  const bool has_receiver =
      !spec.implementation->IsStatic() && !spec.implementation->IsConstructor();
  for (size_t i = 0; i < taken.size(); ++i) {
    const bool is_captured = i < captured.size();
    const Class* given = is_captured ? captured[i] : passed[i - captured.size()];
    if (i == 0 && has_receiver) {
      if (!IsAssignable(given, taken[i])) return false;
    } else if (is_captured ? given != taken[i] : !IsAdaptable(*given, *taken[i])) {
      return false;
    }
  }
  return IsAdaptableResult(*spec.implementation_type.result, *spec.exact_type.result);
}

bool IsValid(const LambdaSpec& spec) {
  const auto is_erasure = [&](const ResolvedType& type) {
    return std::ranges::equal(spec.exact_type.parameters, type.parameters, IsAssignable) &&
           IsAdaptable(*spec.exact_type.result, *type.result);
  };
  return !spec.method_name.empty() &&
         spec.method_name.find_first_of(".;[/<>") == std::string::npos &&
         std::ranges::all_of(spec.interfaces, &Class::IsInterface) &&
         std::ranges::all_of(spec.method_types, is_erasure) && ImplementationFits(spec);
}

}  // namespace

MayThrow<std::optional<LambdaSpec>> ResolveLambdaSpec(Thread* self,
                                                      const DirectLinkRequest& request) {
  Class& caller = request.caller;
  const Arguments arguments = request.site.arguments;
  const bool has_extras = request.bootstrap == "altMetafactory";
  if (has_extras ? arguments.size() < 4 : arguments.size() != 3) {
    return std::nullopt;
  }
  if (arguments[0].kind != Argument::Kind::kMethodType ||
      arguments[1].kind != Argument::Kind::kMethodHandle ||
      arguments[2].kind != Argument::Kind::kMethodType) {
    return std::nullopt;
  }

  LambdaSpec spec{.method_name = request.site.name};
  spec.factory = TRY(ResolvePrototype(self, caller, request.site.type));
  spec.interfaces = {spec.factory.result};
  spec.method_types = {TRY(ResolvePrototype(self, caller, ProtoIndex(arguments[0].index())))};
  const HandleSpec handle = ReadHandleSpec(caller, MethodHandleIndex(arguments[1].index()));
  if (!TRY(ResolveImplementation(self, caller, handle, spec))) return std::nullopt;
  spec.exact_type = TRY(ResolvePrototype(self, caller, ProtoIndex(arguments[2].index())));
  if (has_extras && !TRY(ResolveExtras(self, caller, arguments.subspan(3), spec))) {
    return std::nullopt;
  }
  if (!IsValid(spec)) return std::nullopt;
  return spec;
}

}  // namespace morula
