#include "runtime/jdk/invoke/linkage.h"

#include <fmt/core.h>

#include "classlinker/class_linker.h"
#include "classlinker/resolver.h"
#include "runtime/call.h"
#include "runtime/heap/allocation.h"
#include "runtime/jdk/boxing.h"
#include "runtime/jdk/exceptions.h"
#include "runtime/jdk/invoke/direct_linking.h"
#include "runtime/jdk/invoke/handle_intrinsics.h"
#include "runtime/jdk/invoke/link_table.h"
#include "runtime/jdk/invoke/upcalls.h"
#include "runtime/jdk/invoke/var_handle_access.h"
#include "runtime/jdk/members.h"
#include "runtime/jdk/strings.h"
#include "runtime/runtime.h"

namespace morula {
namespace {

using Key = LinkTable::Key;
using Kind = LinkTable::Kind;

template <typename Tag>
Key KeyOf(const Class& owner, Kind kind, Index<Tag> index) {
  return {&owner, kind, index.value};
}

Key PolymorphicKey(const Class& caller, MethodIndex method, ProtoIndex proto) {
  return {&caller, Kind::kPolymorphic, method.value << 16 | proto.value};
}

// Runs `link` unless the table has a result. As JVMS 5.4.3 asks, a LinkageError is a result too.
template <typename Link>
MayThrow<LinkedCall> LinkOnce(Thread* self, const Key& key, Link link) {
  LinkTable& table = self->runtime->linkage->table();
  std::optional<LinkTable::Entry> entry = table.Find(key);
  if (!entry) {
    TRY(self->runtime->linker->host().CheckStack(self));
    const MayThrow<LinkedCall> linked = link();
    if (linked.threw() && !IsPending(self, kLinkageError)) return Thrown{};
    entry = table.Publish(self, key, {linked.value(), self->TakeException()});
  }
  if (entry->failure) return Throw(self, entry->failure);
  return entry->call;
}

template <typename Resolve>
MayThrow<Object*> ResolveOnce(Thread* self, const Key& key, Resolve resolve) {
  const auto link = [&]() -> MayThrow<LinkedCall> { return LinkedCall{nullptr, TRY(resolve())}; };
  return TRY(LinkOnce(self, key, link)).appendix;
}

std::optional<LinkedCall> Peek(Runtime& runtime, const Key& key) {
  const std::optional<LinkTable::Entry> entry = runtime.linkage->table().Find(key);
  if (!entry || entry->failure) return std::nullopt;
  return entry->call;
}

MayThrow<CallSiteSpec> ReadSite(Thread* self, const Class& caller, CallSiteIndex index) {
  if (std::optional<CallSiteSpec> site = ReadCallSiteSpec(caller, index)) return std::move(*site);
  return ThrowNew(self, kClassFormatError,
                  fmt::format("Malformed call site {} in class {}", index.value, caller.Name()));
}

MayThrow<Object*> ResolveDynamicConstant(Thread* self, Class& caller, CallSiteIndex index);

MayThrow<Object*> ResolveArgument(Thread* self, Class& caller, const BootstrapArgument& argument) {
  using enum BootstrapArgument::Kind;
  switch (argument.kind) {
    case kPrimitive:
      return Box(self, argument.primitive_type, argument.bits);
    case kString:
      return InternText(self, argument.text);
    case kClass:
      return MirrorOf(TRY(
          Resolver(*self->runtime->linker, caller).ResolveType(self, TypeIndex(argument.index()))));
    case kMethodType:
      return ResolveMethodType(self, caller, ProtoIndex(argument.index()));
    case kMethodHandle:
      return ResolveMethodHandle(self, caller, MethodHandleIndex(argument.index()));
    case kDynamic:
      break;
  }
  return ResolveDynamicConstant(self, caller, CallSiteIndex(argument.index()));
}

MayThrow<BootstrapCall> PrepareBootstrap(Thread* self, Class& caller, const CallSiteSpec& site) {
  BootstrapCall call{.caller = &caller};
  call.method = TRY(ResolveMethodHandle(self, caller, site.bootstrap));
  call.name = TRY(InternText(self, site.name));
  call.type = site.is_constant ? MirrorOf(TRY(ResolveResultType(self, caller, site.type)))
                               : TRY(ResolveMethodType(self, caller, site.type));
  const auto count = static_cast<int32_t>(site.arguments.size());
  if (count == 0) return call;
  call.arguments = TRY(AllocateArray(self, jdk_class::object_array(self), count));
  for (int32_t i = 0; i < count; ++i) {
    call.arguments->SetElement(i, TRY(ResolveArgument(self, caller, site.arguments[i])));
  }
  return call;
}

// A primitive value comes boxed.
MayThrow<Object*> ResolveDynamicConstant(Thread* self, Class& caller, CallSiteIndex index) {
  return ResolveOnce(self, KeyOf(caller, Kind::kDynamicConstant, index),
                     [&]() -> MayThrow<Object*> {
                       const CallSiteSpec site = TRY(ReadSite(self, caller, index));
                       return BootstrapConstant(self, TRY(PrepareBootstrap(self, caller, site)));
                     });
}

#define MORULA_BOOTSTRAP(rest) "(Ljava/lang/invoke/MethodHandles$Lookup;Ljava/lang/String;" rest
#define MORULA_CALL_SITE(rest) \
  MORULA_BOOTSTRAP("Ljava/lang/invoke/MethodType;" rest ")Ljava/lang/invoke/CallSite;")

struct DirectBootstrap {
  std::string_view owner;
  std::string_view name;
  std::string_view signature;
  DirectLink (*link)(Thread* self, const DirectLinkRequest& request);
};

constexpr DirectBootstrap kDirectBootstraps[] = {
    {"Ljava/lang/invoke/StringConcatFactory;", "makeConcatWithConstants",
     MORULA_CALL_SITE("Ljava/lang/String;[Ljava/lang/Object;"), LinkConcatenation},
    {"Ljava/lang/invoke/StringConcatFactory;", "makeConcat", MORULA_CALL_SITE(""),
     LinkConcatenation},
    {"Ljava/lang/invoke/LambdaMetafactory;", "metafactory",
     MORULA_CALL_SITE("Ljava/lang/invoke/MethodType;Ljava/lang/invoke/MethodHandle;"
                      "Ljava/lang/invoke/MethodType;"),
     LinkLambda},
    {"Ljava/lang/invoke/LambdaMetafactory;", "altMetafactory",
     MORULA_CALL_SITE("[Ljava/lang/Object;"), LinkLambda},
    {"Ljava/lang/runtime/ObjectMethods;", "bootstrap",
     MORULA_BOOTSTRAP("Ljava/lang/invoke/TypeDescriptor;Ljava/lang/Class;Ljava/lang/String;"
                      "[Ljava/lang/invoke/MethodHandle;)Ljava/lang/Object;"),
     LinkRecordMethod},
};

#undef MORULA_CALL_SITE
#undef MORULA_BOOTSTRAP

DirectLink LinkDirectly(Thread* self, Class& caller, const CallSiteSpec& site,
                        bool may_initialize) {
  const HandleSpec bootstrap = ReadHandleSpec(caller, site.bootstrap);
  if (site.is_constant || bootstrap.kind != ReferenceKind::kInvokeStatic) return std::nullopt;
  for (const DirectBootstrap& known : kDirectBootstraps) {
    if (known.name != bootstrap.name || known.owner != bootstrap.owner_descriptor ||
        !caller.dex().SignatureEquals(bootstrap.method_type, known.signature)) {
      continue;
    }
    // The classes that the others make must be able to name the caller.
    if (caller.IsHidden() && known.link != LinkConcatenation) break;
    return known.link(self, {caller, site, bootstrap.name, may_initialize});
  }
  return std::nullopt;
}

DirectLink LinkPolymorphicDirectly(Thread* self, Class& caller, const Method& named,
                                   ProtoIndex proto) {
  if (HandleIntrinsicOf(named)) {
    return LinkedCall{TRY(DeriveHandleIntrinsic(self, named, caller.dex().Shorty(proto)))};
  }
  if (named.declaring_class->descriptor() != "Ljava/lang/invoke/VarHandle;") return std::nullopt;
  return LinkedCall{TRY(LinkVarHandleAccess(self, caller, named, proto))};
}

MayThrow<Method*> ResolvePolymorphicMethod(Thread* self, Class& caller, MethodIndex index) {
  Method* named = TRY(FindPolymorphicMethod(self, caller, index));
  if (named) return named;
  return ThrowNew(self, kIllegalAccessError,
                  fmt::format("class {} cannot call {} as a signature-polymorphic method",
                              caller.Name(), caller.dex().MethodName(index)));
}

template <typename Link>
std::optional<LinkedCall> Prelink(Thread* self, const Key& key, Link link) {
  if (!self->runtime->linkage->table().Find(key)) {
    const DirectLink linked = link();
    self->exception = nullptr;
    if (const std::optional<LinkedCall>& call = linked.value()) {
      self->runtime->linkage->table().Publish(self, key, {*call});
    }
  }
  return Peek(*self->runtime, key);
}

}  // namespace

MayThrow<LinkedCall> ConstantCall(Thread* self, ClassLoader& owner, JavaType type, Object* value) {
  static constinit JdkMethod identity{"Ljava/util/Objects;", "requireNonNull",
                                      "(Ljava/lang/Object;)Ljava/lang/Object;"};
  ClassLinker& linker = *self->runtime->linker;
  if (!value) {
    constexpr EntryPoint kReturnNull = [](Thread*, Method*, const uint32_t*) -> uint64_t {
      return 0;
    };
    return LinkedCall{TRY(linker.DeriveMethod(self, owner, *identity(self), 0, type, kReturnNull))};
  }
  Method* target = identity(self);
  if (type != JavaType::kReference) {
    const auto letter = static_cast<char>(type);
    target = value->klass->FindDeclaredMethod(fmt::format("{}Value", PrimitiveName(letter)),
                                              fmt::format("(){}", letter));
  }
  TRY(linker.EnsureInitialized(self, target->declaring_class));
  return LinkedCall{target, value};
}

MayThrow<LinkedCall> LinkCallSite(Thread* self, Method& method, CallSiteIndex index) {
  Class& caller = *method.declaring_class;
  return LinkOnce(self, KeyOf(caller, Kind::kCallSite, index), [&]() -> MayThrow<LinkedCall> {
    const CallSiteSpec site = TRY(ReadSite(self, caller, index));
    if (site.is_constant) {
      return ConstantCall(self, *caller.loader, JavaTypeOf(caller.dex().Shorty(site.type)[0]),
                          TRY(ResolveDynamicConstant(self, caller, index)));
    }
    if (const auto call = TRY(LinkDirectly(self, caller, site, true))) return *call;
    return BootstrapCallSite(self, TRY(PrepareBootstrap(self, caller, site)));
  });
}

MayThrow<LinkedCall> LinkPolymorphic(Thread* self, Class& caller, MethodIndex method,
                                     ProtoIndex proto) {
  return LinkOnce(self, PolymorphicKey(caller, method, proto), [&]() -> MayThrow<LinkedCall> {
    const Method& named = *TRY(ResolvePolymorphicMethod(self, caller, method));
    if (const auto call = TRY(LinkPolymorphicDirectly(self, caller, named, proto))) return *call;
    return LinkInvoker(self, caller, named, TRY(ResolveMethodType(self, caller, proto)));
  });
}

bool NamesStaticPolymorphic(const DexFile& dex, MethodIndex method) {
  return dex.MethodName(method).starts_with("linkTo") &&
         dex.Descriptor(dex.GetMethodId(method).owner) == "Ljava/lang/invoke/MethodHandle;";
}

MayThrow<Object*> ResolveMethodHandle(Thread* self, Class& caller, MethodHandleIndex index) {
  return ResolveOnce(self, KeyOf(caller, Kind::kMethodHandle, index), [&]() -> MayThrow<Object*> {
    const HandleSpec handle = ReadHandleSpec(caller, index);
    const Resolver resolver(*self->runtime->linker, caller);
    Class* owner = TRY(resolver.ResolveType(self, handle.owner));
    Object* type = IsFieldKind(handle.kind)
                       ? MirrorOf(TRY(resolver.ResolveType(self, handle.field_type)))
                       : TRY(ResolveMethodType(self, caller, handle.method_type));
    return NewMethodHandle(self, caller, handle.kind, *owner, handle.name, type);
  });
}

MayThrow<Object*> ResolveMethodType(Thread* self, Class& caller, ProtoIndex proto) {
  return ResolveOnce(self, KeyOf(caller, Kind::kMethodType, proto), [&]() -> MayThrow<Object*> {
    return NewMethodType(self, TRY(ResolvePrototype(self, caller, proto)));
  });
}

std::optional<LinkedCall> PrelinkCallSite(Thread* self, Method& method, CallSiteIndex index) {
  Class& caller = *method.declaring_class;
  return Prelink(self, KeyOf(caller, Kind::kCallSite, index), [&]() -> DirectLink {
    return LinkDirectly(self, caller, TRY(ReadSite(self, caller, index)), false);
  });
}

std::optional<LinkedCall> PrelinkPolymorphic(Thread* self, Class& caller, MethodIndex method,
                                             ProtoIndex proto) {
  return Prelink(self, PolymorphicKey(caller, method, proto), [&]() -> DirectLink {
    const Method& named = *TRY(ResolvePolymorphicMethod(self, caller, method));
    return LinkPolymorphicDirectly(self, caller, named, proto);
  });
}

std::optional<LinkedCall> PeekCallSite(Runtime& runtime, const Method& caller, CallSiteIndex site) {
  return Peek(runtime, KeyOf(*caller.declaring_class, Kind::kCallSite, site));
}

std::optional<LinkedCall> PeekPolymorphic(Runtime& runtime, const Class& caller, MethodIndex method,
                                          ProtoIndex proto) {
  return Peek(runtime, PolymorphicKey(caller, method, proto));
}

}  // namespace morula
