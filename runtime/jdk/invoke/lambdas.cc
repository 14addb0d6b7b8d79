// Makes a lambda's class: a field for each captured value, a method for each interface signature,
// and a static factory for the call site to link to.
#include <fmt/core.h>

#include <algorithm>
#include <atomic>

#include "runtime/call.h"
#include "runtime/jdk/invoke/conversions.h"
#include "runtime/jdk/invoke/lambda_spec.h"
#include "runtime/jdk/members.h"

namespace morula {
namespace {

using enum Bytecode;

constexpr uint16_t kPrivateFinal = kAccPrivate | kAccFinal;

class LambdaClass {
 public:
  LambdaClass(const Class& caller, const LambdaSpec& spec)
      : caller_(caller),
        spec_(spec),
        captured_(spec.factory.parameters),
        code_(NextName(caller), spec.interfaces) {
    for (size_t i = 0; i < captured_.size(); ++i) {
      code_.AddField(kPrivateFinal, FieldName(i), captured_[i]->descriptor());
    }
    AddConstructor();
    if (!captured_.empty()) AddFactory();
    for (const ResolvedType& type : spec.method_types) AddInterfaceMethod(type);
  }

  const ClassBuilder& code() const { return code_; }

  void AddWriteReplace() {
    constexpr std::string_view kSerialized = "java/lang/invoke/SerializedLambda";
    code_.BeginMethod(kPrivateFinal, "writeReplace", "()Ljava/lang/Object;", 1);
    code_.EmitWithClass(kNew, kSerialized);
    code_.Emit(kDup);
    code_.EmitWithClass(kLoadConstant, InternalName(caller_));
    code_.PushString(InternalName(*spec_.factory.result));
    code_.PushString(spec_.method_name);
    code_.PushString(spec_.method_types.front().Signature());
    PushImplementationReference();
    code_.PushString(spec_.exact_type.Signature());
    PushCapturedArray();
    code_.Invoke(kInvokeSpecial, kSerialized, "<init>",
                 "(Ljava/lang/Class;Ljava/lang/String;Ljava/lang/String;Ljava/lang/String;I"
                 "Ljava/lang/String;Ljava/lang/String;Ljava/lang/String;Ljava/lang/String;"
                 "[Ljava/lang/Object;)V");
    code_.Return(JavaType::kReference);
    code_.EndMethod(16);
  }

  void AddRefusal(std::string_view name, std::string_view signature) {
    constexpr std::string_view kException = "java/io/NotSerializableException";
    code_.BeginMethod(kPrivateFinal, name, signature, 2);
    code_.EmitWithClass(kNew, kException);
    code_.Emit(kDup);
    code_.PushString("Non-serializable lambda");
    code_.Invoke(kInvokeSpecial, kException, "<init>", "(Ljava/lang/String;)V");
    code_.Emit(kThrow);
    code_.EndMethod(3);
  }

 private:
  static std::string NextName(const Class& caller) {
    static constinit std::atomic<uint32_t> count = 0;
    return fmt::format("{}$$Lambda${}", InternalName(caller), ++count);
  }

  static std::string FieldName(size_t index) { return fmt::format("arg${}", index + 1); }

  std::string ConstructorSignature() const {
    std::string signature = spec_.factory.Signature();
    signature.resize(signature.size() - spec_.factory.result->descriptor().size());
    return signature + "V";
  }

  void LoadCaptured(size_t index) {
    code_.Load(JavaType::kReference, 0);
    code_.EmitWithField(kGetField, code_.name(), FieldName(index), captured_[index]->descriptor());
  }

  // It leaves out the call of Object's constructor, which does nothing.
  void AddConstructor() {
    code_.BeginMethod(kAccPrivate, "<init>", ConstructorSignature(), 1 + WordCount(captured_));
    for (size_t i = 0; i < captured_.size(); ++i) {
      code_.Load(JavaType::kReference, 0);
      code_.Load(captured_[i]->type, 1 + WordCount(captured_.first(i)));
      code_.EmitWithField(kPutField, code_.name(), FieldName(i), captured_[i]->descriptor());
    }
    code_.Return(JavaType::kVoid);
    code_.EndMethod(3);
  }

  void AddFactory() {
    const int words = WordCount(captured_);
    code_.BeginMethod(kAccPrivate | kAccStatic | kAccSynthetic, kLambdaFactoryName,
                      spec_.factory.Signature(), words);
    code_.EmitWithClass(kNew, code_.name());
    code_.Emit(kDup);
    code_.LoadAll(captured_, 0);
    code_.Invoke(kInvokeSpecial, code_.name(), "<init>", ConstructorSignature());
    code_.Return(JavaType::kReference);
    code_.EndMethod(words + 2);
  }

  void AddInterfaceMethod(const ResolvedType& type) {
    const std::span<Class* const> passed = type.parameters;
    const ResolvedType& callee = spec_.implementation_type;
    code_.BeginMethod(kAccPublic, spec_.method_name, type.Signature(), 1 + WordCount(passed));
    if (spec_.kind == ReferenceKind::kNewInvokeSpecial) {
      code_.EmitWithClass(kNew, InternalName(*spec_.owner));
      code_.Emit(kDup);
    }
    for (size_t i = 0; i < captured_.size(); ++i) LoadCaptured(i);
    for (size_t i = 0; i < passed.size(); ++i) {
      code_.Load(passed[i]->type, 1 + WordCount(passed.first(i)));
      EmitConversion(code_, *passed[i], *spec_.exact_type.parameters[i],
                     *callee.parameters[captured_.size() + i]);
    }
    CallImplementation();
    EmitConversion(code_, *callee.result, *callee.result, *type.result);
    code_.Return(type.result->type);
    code_.EndMethod(WordCount(callee.parameters) + 4);
  }

  void CallImplementation() {
    const Method& method = *spec_.implementation;
    const std::string_view owner = InternalName(*spec_.owner);
    if (spec_.owner->IsInterface()) {
      code_.InvokeInterfaceMethod(method.IsStatic() ? kInvokeStatic : kInvokeInterface, owner,
                                  method.name(), method.Signature(), method.arg_words);
    } else if (method.IsConstructor()) {
      code_.Invoke(kInvokeSpecial, owner, method.name(), method.Signature());
    } else {
      code_.Invoke(method.IsStatic() ? kInvokeStatic : kInvokeVirtual, owner, method.name(),
                   method.Signature());
    }
  }

  // The kind, class, name and signature, as MethodHandleInfo has them.
  void PushImplementationReference() {
    const Method& method = *spec_.implementation;
    const Class* holder = method.declaring_class;
    if (holder->IsInterface() && !spec_.owner->IsInterface()) holder = spec_.owner;
    const bool is_object_method =
        spec_.kind == ReferenceKind::kInvokeInterface && !holder->IsInterface();
    code_.PushInt(static_cast<int>(is_object_method ? ReferenceKind::kInvokeVirtual : spec_.kind));
    code_.PushString(InternalName(*holder));
    code_.PushString(method.name());
    code_.PushString(method.Signature());
  }

  void PushCapturedArray() {
    code_.PushInt(static_cast<int>(captured_.size()));
    code_.EmitWithClass(kNewArray, "java/lang/Object");
    for (size_t i = 0; i < captured_.size(); ++i) {
      code_.Emit(kDup);
      code_.PushInt(static_cast<int>(i));
      LoadCaptured(i);
      if (captured_[i]->IsPrimitive()) EmitBoxing(code_, captured_[i]->type);
      code_.Emit(kStoreElement);
    }
  }

  const Class& caller_;
  const LambdaSpec& spec_;
  std::span<Class* const> captured_;
  ClassBuilder code_;
};

// Initialising a class initialises its interfaces that have default methods.
bool RunsInitializer(const Class* interface) {
  const auto runs = [](const Class* each) {
    return (each->traits & kTraitDeclaresDefaults) && !each->IsInitialized() &&
           each->FindClassInitializer();
  };
  return runs(interface) || std::ranges::any_of(interface->interfaces(), [&](const auto& entry) {
           return runs(entry.interface);
         });
}

}  // namespace

DirectLink LinkLambda(Thread* self, const DirectLinkRequest& request) {
  static constinit JdkClass serializable{"Ljava/io/Serializable;"};
  const std::optional<LambdaSpec> spec = TRY(ResolveLambdaSpec(self, request));
  if (!spec) return std::nullopt;
  if (!request.may_initialize && std::ranges::any_of(spec->interfaces, RunsInitializer)) {
    return std::nullopt;
  }

  LambdaClass lambda(request.caller, *spec);
  const auto is_serializable = [&](Class* each) { return each->IsSubtypeOf(serializable(self)); };
  if (spec->serializable) {
    lambda.AddWriteReplace();
  } else if (std::ranges::any_of(spec->interfaces, is_serializable)) {
    lambda.AddRefusal("writeObject", "(Ljava/io/ObjectOutputStream;)V");
    lambda.AddRefusal("readObject", "(Ljava/io/ObjectInputStream;)V");
  }
  Class* klass = TRY(lambda.code().Define(self, request.caller));
  if (spec->factory.parameters.empty()) {
    return TRY(
        ConstantCall(self, *klass->loader, JavaType::kReference, TRY(Instantiate(self, klass))));
  }
  return LinkedCall{klass->FindDeclaredMethod(kLambdaFactoryName, spec->factory.Signature())};
}

}  // namespace morula
