// The JNI functions that call methods and constructors.
#include <cstdarg>

#include <alloca.h>
#include "runtime/call.h"
#include "runtime/jdk/exceptions.h"
#include "runtime/jdk/reflection/reflection_objects.h"
#include "runtime/jni/function_table.h"

namespace morula {
namespace {

enum class Dispatch : uint8_t { kVirtual, kExact, kStatic, kConstruct };

// The two forms in which C code passes arguments.
struct ArgumentArray {
  const jvalue* next;

  jvalue Take(char) { return *next++; }
};

struct ArgumentList {
  va_list list;

  jvalue Take(char type) {
    switch (type) {
      case 'L':
        return {.l = va_arg(list, jobject)};
      case 'J':
        return {.j = va_arg(list, jlong)};
      case 'F':
        return {.f = static_cast<jfloat>(va_arg(list, jdouble))};
      case 'D':
        return {.d = va_arg(list, jdouble)};
      case 'Z':
        return {.z = va_arg(list, jint) != 0};
      default:
        return {.i = va_arg(list, jint)};
    }
  }
};

uint32_t* WriteArgument(uint32_t* words, char type, jvalue value) {
  switch (type) {
    case 'J':
    case 'D':
      WriteWords<int64_t>(words, value.j);
      return words + 2;
    case 'L':
      WriteWords(words, Decode(value.l));
      break;
    case 'Z':
      WriteWords(words, value.z != 0);
      break;
    case 'B':
      WriteWords(words, value.b);
      break;
    case 'C':
      WriteWords(words, value.c);
      break;
    case 'S':
      WriteWords(words, value.s);
      break;
    default:
      WriteWords(words, value.i);
  }
  return words + 1;
}

// `target` is the receiver or, for the last two kinds of dispatch, the class.
template <typename Arguments>
MayThrow<uint64_t> Invoke(Thread* self, Dispatch dispatch, jobject target, Method* method,
                          Arguments& arguments) {
  auto* words = static_cast<uint32_t*>(alloca((method->arg_words + 1) * sizeof(uint32_t)));
  uint32_t* next = words;
  if (dispatch != Dispatch::kStatic) {
    Object* receiver = dispatch == Dispatch::kConstruct
                           ? TRY(InstantiateAnyClass(self, DecodeClass(target)))
                           : Decode(target);
    if (!receiver) return ThrowNullPointer(self);
    if (dispatch == Dispatch::kVirtual) method = TRY(SelectTarget(self, method, receiver));
    WriteWords(next++, receiver);
  }
  for (const char type : method->shorty().substr(1)) {
    next = WriteArgument(next, type, arguments.Take(type));
  }
  const uint64_t result = TRY(CallWithWords(self, method, words));
  return dispatch == Dispatch::kConstruct ? words[0] : result;
}

// The result's bits, or a local reference.
template <typename Arguments>
[[gnu::noinline]] uint64_t InvokeFromNative(JNIEnv* env, Dispatch dispatch, jobject target,
                                            jmethodID id, Arguments& arguments,
                                            bool wants_reference) {
  const JniScope scope(env);
  const uint64_t bits = Invoke(scope.self(), dispatch, target, DecodeMethod(id), arguments).value();
  if (!wants_reference) return bits;
  return reinterpret_cast<uintptr_t>(NewLocal(scope.self(), FromBits<Object*>(bits)));
}

// The three variants of one function. `Unused` is the class that the nonvirtual ones also take.
template <typename R, Dispatch kDispatch, typename Target, typename... Unused>
struct Variants {
  template <typename Arguments>
  static R Run(JNIEnv* env, Target target, jmethodID id, Arguments& arguments) {
    constexpr bool kIsReference = std::is_same_v<R, jobject>;
    [[maybe_unused]] const uint64_t bits =
        InvokeFromNative(env, kDispatch, target, id, arguments, kIsReference);
    if constexpr (kIsReference) {
      return reinterpret_cast<jobject>(bits);
    } else if constexpr (!std::is_void_v<R>) {
      return FromBits<R>(bits);
    }
  }

  static R WithArray(JNIEnv* env, Target target, Unused..., jmethodID id, const jvalue* values) {
    ArgumentArray arguments{values};
    return Run(env, target, id, arguments);
  }

  // On x86-64 a va_list holds no resource, so it needs no va_end.
  static R WithList(JNIEnv* env, Target target, Unused..., jmethodID id, va_list list) {
    ArgumentList arguments;
    va_copy(arguments.list, list);
    return Run(env, target, id, arguments);
  }

  static R Variadic(JNIEnv* env, Target target, Unused..., jmethodID id, ...) {
    ArgumentList arguments;
    va_start(arguments.list, id);
    return Run(env, target, id, arguments);
  }

  static void Fill(auto& variadic, auto& with_list, auto& with_array) {
    variadic = Variadic;
    with_list = WithList;
    with_array = WithArray;
  }
};

}  // namespace

#define MORULA_ADD_VARIANTS(name, ...) \
  Variants<__VA_ARGS__>::Fill(table.name, table.name##V, table.name##A);
#define MORULA_ADD_CALLS(Name, Type)                                                         \
  MORULA_ADD_VARIANTS(Call##Name##Method, Type, Dispatch::kVirtual, jobject)                 \
  MORULA_ADD_VARIANTS(CallNonvirtual##Name##Method, Type, Dispatch::kExact, jobject, jclass) \
  MORULA_ADD_VARIANTS(CallStatic##Name##Method, Type, Dispatch::kStatic, jclass)

void AddCallFunctions(JniFunctions& table) {
  MORULA_JNI_PRIMITIVES(MORULA_ADD_CALLS)
  MORULA_ADD_CALLS(Object, jobject)
  MORULA_ADD_CALLS(Void, void)
  MORULA_ADD_VARIANTS(NewObject, jobject, Dispatch::kConstruct, jclass)
}

}  // namespace morula
