// Links the equals, hashCode and toString of records, which javac leaves to ObjectMethods.
#include <fmt/core.h>

#include <algorithm>

#include "classlinker/resolver.h"
#include "runtime/call.h"
#include "runtime/jdk/invoke/class_builder.h"
#include "runtime/jdk/invoke/direct_linking.h"
#include "runtime/jdk/members.h"
#include "runtime/jdk/strings.h"
#include "runtime/runtime.h"

namespace morula {
namespace {

using enum Bytecode;
using Components = std::vector<Field*>;

constexpr int kHashMultiplier = 31;

// Nothing unless the site is about the caller's own fields.
std::optional<Components> FindComponents(Thread* self, const DirectLinkRequest& request) {
  using enum BootstrapArgument::Kind;
  const std::span<const BootstrapArgument> arguments = request.site.arguments;
  const Resolver resolver(*self->runtime->linker, request.caller);
  if (arguments.size() < 2 || arguments[0].kind != kClass || arguments[1].kind != kString ||
      resolver.PeekType(TypeIndex(arguments[0].index())) != &request.caller) {
    return std::nullopt;
  }
  Components components;
  for (const BootstrapArgument& getter : arguments.subspan(2)) {
    if (getter.kind != kMethodHandle) return std::nullopt;
    const HandleSpec handle = ReadHandleSpec(request.caller, MethodHandleIndex(getter.index()));
    if (handle.kind != ReferenceKind::kGetField) return std::nullopt;
    Field* field = resolver.PeekField(FieldIndex(handle.member), FieldAccess::kInstanceGet);
    if (!field || field->declaring_class != &request.caller) return std::nullopt;
    components.push_back(field);
  }
  return components;
}

void GetComponent(ClassBuilder& code, const Field& field) {
  code.EmitWithField(kGetField, InternalName(*field.declaring_class), field.name(),
                     field.type_descriptor());
}

void ReturnFalseIfDifferent(ClassBuilder& code, JavaType type) {
  if (type == JavaType::kReference) {
    code.Invoke(kInvokeStatic, "java/util/Objects", "equals",
                "(Ljava/lang/Object;Ljava/lang/Object;)Z");
    code.ReturnUnless(kIfNonZero, 0);
  } else if (type == JavaType::kFloat || type == JavaType::kDouble) {
    code.Invoke(kInvokeStatic, WrapperName(type), "compare",
                fmt::format("({0}{0})I", static_cast<char>(type)));
    code.ReturnUnless(kIfZero, 0);
  } else if (type == JavaType::kLong) {
    code.Emit(kCompareLongs);
    code.ReturnUnless(kIfZero, 0);
  } else {
    code.ReturnUnless(kIfIntsEqual, 0);
  }
}

// The JDK compares the last component first.
void EmitEquals(ClassBuilder& code, const Class& record, const Components& components) {
  code.Load(JavaType::kReference, 0);
  code.Load(JavaType::kReference, 1);
  code.ReturnUnless(kIfDifferentObjects, 1);
  code.Load(JavaType::kReference, 1);
  code.EmitWithClass(kInstanceOf, InternalName(record));
  code.ReturnUnless(kIfNonZero, 0);
  for (auto field = components.rbegin(); field != components.rend(); ++field) {
    code.Load(JavaType::kReference, 0);
    GetComponent(code, **field);
    code.Load(JavaType::kReference, 1);
    code.EmitWithClass(kCheckCast, InternalName(record));
    GetComponent(code, **field);
    ReturnFalseIfDifferent(code, (*field)->type);
  }
  code.PushInt(1);
}

void EmitHashCode(ClassBuilder& code, const Class&, const Components& components) {
  code.PushInt(0);
  for (const Field* field : components) {
    code.PushInt(kHashMultiplier);
    code.Emit(kMultiplyInt);
    code.Load(JavaType::kReference, 0);
    GetComponent(code, *field);
    if (field->type == JavaType::kReference) {
      code.Invoke(kInvokeStatic, "java/util/Objects", "hashCode", "(Ljava/lang/Object;)I");
    } else if (field->type != JavaType::kInt) {
      code.Invoke(kInvokeStatic, WrapperName(field->type), "hashCode",
                  fmt::format("({})I", field->type_descriptor()));
    }
    code.Emit(kAddInt);
  }
}

DirectLink LinkToCode(Thread* self, const DirectLinkRequest& request, const ResolvedType& type,
                      const Components& components, decltype(EmitEquals)* emit) {
  ClassBuilder code(fmt::format("{}$${}", InternalName(request.caller), request.site.name), {});
  const std::string signature = type.Signature();
  code.BeginMethod(kAccStatic, request.site.name, signature, WordCount(type.parameters));
  emit(code, request.caller, components);
  code.Return(JavaType::kInt);
  code.EndMethod(4);
  const Class* klass = TRY(code.Define(self, request.caller));
  return LinkedCall{klass->FindDeclaredMethod(request.site.name, signature)};
}

DirectLink LinkToString(Thread* self, const DirectLinkRequest& request,
                        const Components& components) {
  static constinit JdkMethod simple_name{"Ljava/lang/Class;", "getSimpleName",
                                         "()Ljava/lang/String;"};
  Object* name = TRY(Call<Object*>(self, simple_name(self), &request.caller));
  std::vector<std::string> texts = {ToMutf8(self, name) + "["};
  for (std::string_view names = request.site.arguments[1].text; !names.empty();) {
    const size_t length = std::min(names.find(';'), names.size());
    texts.back() += fmt::format("{}{}=", texts.size() > 1 ? ", " : "", names.substr(0, length));
    texts.emplace_back();
    names.remove_prefix(std::min(length + 1, names.size()));
  }
  texts.back() += "]";
  if (texts.size() != components.size() + 1) return std::nullopt;
  return LinkedCall{TRY(DeriveFieldConcatenation(self, *request.caller.loader, texts, components))};
}

}  // namespace

DirectLink LinkRecordMethod(Thread* self, const DirectLinkRequest& request) {
  const std::optional<Components> components = FindComponents(self, request);
  if (!components) return std::nullopt;
  const ResolvedType type = TRY(ResolvePrototype(self, request.caller, request.site.type));
  const auto is = [&](std::string_view name, std::string_view after_record) {
    return request.site.name == name &&
           type.Signature() == fmt::format("({}{}", request.caller.descriptor(), after_record);
  };
  if (is("equals", "Ljava/lang/Object;)Z")) {
    return LinkToCode(self, request, type, *components, EmitEquals);
  }
  if (is("hashCode", ")I")) return LinkToCode(self, request, type, *components, EmitHashCode);
  if (is("toString", ")Ljava/lang/String;")) return LinkToString(self, request, *components);
  return std::nullopt;
}

}  // namespace morula
