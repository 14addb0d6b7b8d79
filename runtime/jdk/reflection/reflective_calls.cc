// Method.invoke and Constructor.newInstance, once the JDK has checked access.
#include <alloca.h>

#include "classlinker/class_linker.h"
#include "runtime/jdk/boxing.h"
#include "runtime/jdk/exceptions.h"
#include "runtime/jdk/members.h"
#include "runtime/jdk/natives/vm_natives.h"
#include "runtime/jdk/reflection/reflection_objects.h"
#include "runtime/runtime.h"

namespace morula {
namespace {

constinit JdkField method_parameters{"Ljava/lang/reflect/Method;", "parameterTypes"};
constinit JdkField constructor_parameters{"Ljava/lang/reflect/Constructor;", "parameterTypes"};
constinit JdkMethod new_target_exception{"Ljava/lang/reflect/InvocationTargetException;", "<init>",
                                         "(Ljava/lang/Throwable;)V"};

Thrown WrapPendingException(Thread* self) {
  Object* cause = self->TakeException();
  return Throw(self, TRY(Construct(self, new_target_exception(self), cause)));
}

MayThrow<> WriteArguments(Thread* self, Array* types, Array* arguments, uint32_t* words) {
  if ((arguments ? arguments->length : 0) != types->length) {
    return ThrowNew(self, kIllegalArgumentException, "wrong number of arguments");
  }
  for (int32_t i = 0; i < types->length; ++i) {
    const Class* type = ClassOfMirror(types->GetElement(i));
    Object* argument = arguments->GetElement(i);
    std::optional<uint64_t> bits;
    if (type->IsPrimitive()) {
      if (argument == nullptr) return ThrowNew(self, kIllegalArgumentException);
      bits = Unbox(self, argument, type->type);
    } else if (argument == nullptr || argument->IsInstanceOf(type)) {
      bits = ToBits(argument);
    }
    if (!bits) return ThrowNew(self, kIllegalArgumentException, "argument type mismatch");
    *words++ = static_cast<uint32_t>(*bits);
    if (IsWide(type->type)) *words++ = static_cast<uint32_t>(*bits >> 32);
  }
  return {};
}

// The words lie on the native stack, where the collector sees the references among them.
MayThrow<uint64_t> CallReflectively(Thread* self, Method* method, Object* receiver, Object* types,
                                    Array* arguments) {
  auto* words = static_cast<uint32_t*>(alloca(sizeof(uint32_t) * (method->arg_words + 1)));
  WriteWords(words, receiver);
  TRY(WriteArguments(self, static_cast<Array*>(types), arguments,
                     method->IsStatic() ? words : words + 1));
  const MayThrow<uint64_t> result = CallWithWords(self, method, words);
  return result.ok() ? result : WrapPendingException(self);
}

MayThrow<Object*> InvokeMethod(Thread* self, Object* reflected, Object* receiver,
                               Array* arguments) {
  Method* method = MethodOfReflection(self, reflected);
  TRY(self->runtime->linker->EnsureInitialized(self, method->declaring_class));
  if (!method->IsStatic()) {
    if (receiver == nullptr) return ThrowNullPointer(self);
    if (!receiver->IsInstanceOf(method->declaring_class)) {
      return ThrowNew(self, kIllegalArgumentException,
                      "object is not an instance of declaring class");
    }
    method = SelectTarget(self, method, receiver).value();
    if (method == nullptr) return WrapPendingException(self);
  }
  Object* types = method_parameters.GetRef(self, reflected);
  return Box(self, method->return_type,
             TRY(CallReflectively(self, method, receiver, types, arguments)));
}

MayThrow<Object*> NewInstance(Thread* self, Object* reflected, Array* arguments) {
  Method* constructor = MethodOfReflection(self, reflected);
  Object* instance = TRY(Instantiate(self, constructor->declaring_class));
  TRY(CallReflectively(self, constructor, instance, constructor_parameters.GetRef(self, reflected),
                       arguments));
  return instance;
}

// After some calls the JDK would generate a class for each method, to spare it HotSpot's slow
// transitions. Ours are cheap, and generating and translating a class is not.
int32_t InflationThreshold(Thread*) { return INT32_MAX; }

constexpr VmNative kMethodAccessor[] = {{"invoke0", "", kNative<InvokeMethod>}};
constexpr VmNative kConstructorAccessor[] = {{"newInstance0", "", kNative<NewInstance>}};
constexpr VmNative kFactory[] = {{"inflationThreshold", "()I", kLeafNative<InflationThreshold>}};

constexpr VmNativeClass kClasses[] = {
    {"Ljdk/internal/reflect/NativeMethodAccessorImpl;", kMethodAccessor},
    {"Ljdk/internal/reflect/NativeConstructorAccessorImpl;", kConstructorAccessor},
    {"Ljdk/internal/reflect/ReflectionFactory;", kFactory},
};

}  // namespace

std::span<const VmNativeClass> ReflectiveCallNatives() { return kClasses; }

}  // namespace morula
