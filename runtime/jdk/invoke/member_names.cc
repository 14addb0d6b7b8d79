// The natives of MethodHandleNatives.
#include "runtime/jdk/invoke/member_names.h"

#include <fmt/core.h>

#include "classlinker/access_check.h"
#include "runtime/heap/allocation.h"
#include "runtime/jdk/boxing.h"
#include "runtime/jdk/exceptions.h"
#include "runtime/jdk/invoke/dex_constants.h"
#include "runtime/jdk/invoke/handle_intrinsics.h"
#include "runtime/jdk/members.h"
#include "runtime/jdk/method_annotations.h"
#include "runtime/jdk/natives/vm_natives.h"
#include "runtime/jdk/reflection/class_attributes.h"
#include "runtime/jdk/reflection/reflection_objects.h"
#include "runtime/jdk/strings.h"
#include "runtime/runtime.h"

namespace morula {
namespace {

using enum ReferenceKind;

// MemberName.flags holds the modifiers, these bits, and the reference kind.
constexpr uint32_t kIsMethod = 0x1'0000;
constexpr uint32_t kIsConstructor = 0x2'0000;
constexpr uint32_t kIsField = 0x4'0000;
constexpr uint32_t kIsCallerSensitive = 0x10'0000;
constexpr uint32_t kIsTrustedFinal = 0x20'0000;
constexpr int kKindShift = 24;

constexpr const char* kMemberName = "Ljava/lang/invoke/MemberName;";
constinit JdkField clazz_field{kMemberName, "clazz"};
constinit JdkField name_field{kMemberName, "name"};
constinit JdkField type_field{kMemberName, "type"};
constinit JdkField flags_field{kMemberName, "flags"};
constinit JdkField method_field{kMemberName, "method"};

uint32_t FlagsOf(Thread* self, Object* member) { return flags_field.Get<uint32_t>(self, member); }

ReferenceKind KindOf(Thread* self, Object* member) {
  return static_cast<ReferenceKind>(FlagsOf(self, member) >> kKindShift & 0xf);
}

Field* FieldOfMemberName(Thread* self, Object* member) {
  return ResolvedMember<Field>(method_field.GetRef(self, member));
}

template <typename Member>
MayThrow<> Attach(Thread* self, Object* member_name, Member& member, const Class& holder,
                  ReferenceKind kind, uint32_t flags) {
  static constinit JdkClass resolved_class{"Ljava/lang/invoke/ResolvedMethodName;"};
  Object* resolved = TRY(Instantiate(self, resolved_class(self)));
  ResolvedMember<Member>(resolved) = &member;
  method_field.SetRef(self, member_name, resolved);
  clazz_field.SetRef(self, member_name, MirrorOf(&holder));
  flags_field.Set<uint32_t>(self, member_name, flags | static_cast<uint32_t>(kind) << kKindShift);
  return {};
}

// `named` is the class through which the method was found. The kind says how a call dispatches.
MayThrow<> AttachMethod(Thread* self, Object* member_name, Method& method, const Class& named,
                        bool dispatches) {
  const Class* holder = method.declaring_class;
  ReferenceKind kind = kInvokeVirtual;
  if (method.IsStatic()) {
    kind = kInvokeStatic;
  } else if (!dispatches || method.IsStaticallyBound()) {
    kind = kInvokeSpecial;
  } else if (holder->IsInterface() && named.IsInterface()) {
    kind = kInvokeInterface;
  } else if (holder->IsInterface()) {
    holder = &named;
  }
  const uint32_t flags =
      method.JavaModifiers() |
      (method.IsConstructor() && !method.IsStatic() ? kIsConstructor : kIsMethod) |
      (IsCallerSensitive(method) ? kIsCallerSensitive : 0);
  return Attach(self, member_name, method, *holder, kind, flags);
}

MayThrow<> AttachField(Thread* self, Object* member_name, Field& field, bool writes) {
  const ReferenceKind reading = field.IsStatic() ? kGetStatic : kGetField;
  const ReferenceKind writing = field.IsStatic() ? kPutStatic : kPutField;
  const uint32_t flags =
      ModifiersOf(field) | kIsField | (IsTrustedFinal(field) ? kIsTrustedFinal : 0);
  return Attach(self, member_name, field, *field.declaring_class, writes ? writing : reading,
                flags);
}

// MemberName.type is a Class, a MethodType or a descriptor.
std::string DescriptorOfType(Thread* self, Object* type) {
  static constinit JdkField result{"Ljava/lang/invoke/MethodType;", "rtype"};
  static constinit JdkField parameters{"Ljava/lang/invoke/MethodType;", "ptypes"};
  if (type->klass == jdk_class::string(self)) return ToMutf8(self, type);
  if (type->klass == jdk_class::klass(self)) return std::string(ClassOfMirror(type)->descriptor());
  ResolvedType resolved{ClassOfMirror(result.GetRef(self, type))};
  for (const Ref mirror : static_cast<Array*>(parameters.GetRef(self, type))->elements<Ref>()) {
    resolved.parameters.push_back(ClassOfMirror(mirror));
  }
  return resolved.Signature();
}

// What an unresolved MemberName asks for.
struct Request {
  Class* named;
  std::string name;
  std::string descriptor;
  ReferenceKind kind;
};

MayThrow<Method*> FindHandleIntrinsic(Thread* self, const Method& model, const Request& request) {
  const std::optional<MethodSignature> signature = ParseMethodSignature(request.descriptor);
  if (!HandleIntrinsicOf(model) || !signature) return nullptr;
  return DeriveHandleIntrinsic(self, model, signature->Shorty());
}

MayThrow<Method*> FindRequestedMethod(Thread* self, const Request& request) {
  if (const Method* model = FindPolymorphicMethod(*request.named, request.name)) {
    return FindHandleIntrinsic(self, *model, request);
  }
  if (request.name == "<init>") {
    return request.named->FindDeclaredMethod(request.name, request.descriptor);
  }
  if (request.name.starts_with('<')) return nullptr;
  Method* method = request.named->FindMethod(request.name, request.descriptor);
  return method ? method->Original() : nullptr;
}

MayThrow<> CheckMethod(Thread* self, const Request& request, Method& method, Class* caller) {
  if (caller && !TRY(CanAccessMember(self, *self->runtime->linker, *caller, *request.named,
                                     *method.declaring_class, method.access_flags))) {
    const char* access =
        method.IsPrivate() ? "private " : (method.IsProtected() ? "protected " : "");
    return ThrowNew(self, kIllegalAccessError,
                    fmt::format("class {} tried to access {}method '{}' ({})", caller->Name(),
                                access, method.PrettyName(),
                                self->runtime->linker->host().DescribeOrigins(
                                    *caller, *method.declaring_class)));
  }
  if (method.IsStatic() != (request.kind == kInvokeStatic)) {
    return ThrowNew(self, kIncompatibleClassChangeError,
                    fmt::format("{} method '{}'",
                                method.IsStatic() ? "Expecting non-static" : "Expected static",
                                method.PrettyName()));
  }
  if (request.kind == kInvokeSpecial && method.IsAbstract()) {
    return ThrowNew(self, kAbstractMethodError, "'" + method.PrettyName() + "'");
  }
  return {};
}

// False, with nothing thrown, if there is no such member.
MayThrow<bool> ResolveRequest(Thread* self, Object* member, const Request& request, Class* caller) {
  if (IsFieldKind(request.kind)) {
    // The JDK checks access to fields itself.
    Field* field = request.named->FindField(request.name, request.descriptor);
    if (field) TRY(AttachField(self, member, *field, request.kind >= kPutField));
    return field != nullptr;
  }
  Method* method = TRY(FindRequestedMethod(self, request));
  if (!method) return false;
  TRY(CheckMethod(self, request, *method, caller));
  const bool dispatches = request.kind == kInvokeVirtual || request.kind == kInvokeInterface;
  TRY(AttachMethod(self, member, *method, *request.named, dispatches));
  return true;
}

MayThrow<Object*> Resolve(Thread* self, Object* member, Class* caller, int32_t /*lookup_mode*/,
                          bool speculative) {
  if (method_field.GetRef(self, member)) return member;
  Object* mirror = clazz_field.GetRef(self, member);
  Object* name = name_field.GetRef(self, member);
  Object* type = type_field.GetRef(self, member);
  if (!mirror || !name || !type) {
    return ThrowNew(self, kIllegalArgumentException, "nothing to resolve");
  }
  Class* named = ClassOfMirror(mirror);
  const Request request{named->IsArray() ? jdk_class::object(self) : named, ToMutf8(self, name),
                        DescriptorOfType(self, type), KindOf(self, member)};
  if (!named->IsPrimitive()) TRY(self->runtime->linker->EnsureVerified(self, request.named));

  const MayThrow<bool> found = ResolveRequest(self, member, request, caller);
  if (found.value()) return member;
  if (speculative) {
    if (found.threw()) TRY(self->runtime->linker->host().IgnoreFailure(self));
    return nullptr;
  }
  if (found.threw()) return Thrown{};
  if (IsFieldKind(request.kind)) return ThrowNew(self, kNoSuchFieldError, request.name);
  return ThrowNew(self, kNoSuchMethodError,
                  "'" + PrettyMethod(named->descriptor(), request.name, request.descriptor) + "'");
}

// A signature-polymorphic method leaves the MemberName empty, which the JDK tests for.
MayThrow<> InitFromReflection(Thread* self, Object* member, Object* reflected) {
  static constinit JdkClass field_class{"Ljava/lang/reflect/Field;"};
  if (reflected->klass == field_class(self)) {
    return AttachField(self, member, *FieldOfReflection(self, reflected), false);
  }
  Method& method = *MethodOfReflection(self, reflected);
  if (method.IsSignaturePolymorphic()) return {};
  TRY(self->runtime->linker->EnsureVerified(self, method.declaring_class));
  return InitMemberName(self, member, method);
}

MayThrow<> FillIn(Thread* self, Object* member, const Class& holder, std::string_view name,
                  std::string_view descriptor) {
  if (!clazz_field.GetRef(self, member)) clazz_field.SetRef(self, member, MirrorOf(&holder));
  if (!name_field.GetRef(self, member)) {
    name_field.SetRef(self, member, TRY(InternText(self, name)));
  }
  if (!type_field.GetRef(self, member)) {
    type_field.SetRef(self, member, TRY(NewString(self, descriptor)));
  }
  return {};
}

MayThrow<> Expand(Thread* self, Object* member) {
  if (!method_field.GetRef(self, member))
    return ThrowNew(self, kInternalError, "nothing to expand");
  if (FlagsOf(self, member) & kIsField) {
    const Field& field = *FieldOfMemberName(self, member);
    return FillIn(self, member, *field.declaring_class, field.name(), field.type_descriptor());
  }
  const Method& method = *MethodOfMemberName(self, member);
  return FillIn(self, member, *method.declaring_class, method.name(), method.Signature());
}

int64_t FieldOffset(Thread* self, Object* member) {
  return FieldOfMemberName(self, member)->offset;
}

Class* StaticFieldBase(Thread* self, Object* member) {
  return FieldOfMemberName(self, member)->declaring_class;
}

// For the JDK's assertions: an index that is negative unless calls dispatch, and a target.
MayThrow<Array*> MemberVmInfo(Thread* self, Object* member) {
  const ReferenceKind kind = KindOf(self, member);
  int64_t index = -1;
  if (IsFieldKind(kind)) {
    index = FieldOffset(self, member);
  } else if (kind == kInvokeVirtual || kind == kInvokeInterface) {
    index = MethodOfMemberName(self, member)->vtable_index;
  }
  Array* info = TRY(AllocateArray(self, jdk_class::object_array(self), 2));
  info->SetElement(0, TRY(Box(self, JavaType::kLong, index)));
  info->SetElement(1, IsFieldKind(kind) ? clazz_field.GetRef(self, member) : member);
  return info;
}

// Nothing is compiled on the assumption that a target stays, so there is nothing to undo.
void SetCallSiteTarget(Thread* self, Object* site, Object* target) {
  static constinit JdkField target_field{"Ljava/lang/invoke/CallSite;", "target"};
  target_field.SetRef(self, site, target);
  std::atomic_thread_fence(std::memory_order_seq_cst);
}

constexpr VmNative kNatives[] = {
    {"registerNatives", "", kDoNothing},
    {"getNamedCon", "", kDoNothing},
    {"clearCallSiteContext", "", kDoNothing},
    {"init", "", kNative<InitFromReflection>},
    {"expand", "", kNative<Expand>},
    {"resolve", "", kNative<Resolve>},
    {"objectFieldOffset", "", kLeafNative<FieldOffset>},
    {"staticFieldOffset", "", kLeafNative<FieldOffset>},
    {"staticFieldBase", "", kLeafNative<StaticFieldBase>},
    {"getMemberVMInfo", "", kNative<MemberVmInfo>},
    {"setCallSiteTargetNormal", "", kLeafNative<SetCallSiteTarget>},
    {"setCallSiteTargetVolatile", "", kLeafNative<SetCallSiteTarget>},
};

// Instructions never reach these; reflection and JNI do.
uint64_t RefuseReflectiveCall(Thread* self, Method* method, const uint32_t*) {
  const ScopedBoundary boundary(self, BoundaryKind::kNativeMethod, method);
  static_cast<void>(
      ThrowNew(self, kUnsupportedOperationException,
               fmt::format("MethodHandle.{} cannot be invoked reflectively", method->name())));
  return 0;
}

constexpr VmNative kMethodHandleNatives[] = {
    {"invoke", "", RefuseReflectiveCall},
    {"invokeExact", "", RefuseReflectiveCall},
};

constexpr VmNativeClass kClasses[] = {
    {"Ljava/lang/invoke/MethodHandleNatives;", kNatives},
    {"Ljava/lang/invoke/MethodHandle;", kMethodHandleNatives},
};

}  // namespace

Method* MethodOfMemberName(Thread* self, Object* member_name) {
  return ResolvedMember<Method>(method_field.GetRef(self, member_name));
}

MayThrow<> InitMemberName(Thread* self, Object* member_name, Method& method) {
  return AttachMethod(self, member_name, method, *method.declaring_class, true);
}

std::span<const VmNativeClass> MemberNameNatives() { return kClasses; }

}  // namespace morula
