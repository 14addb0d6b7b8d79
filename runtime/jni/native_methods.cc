#include "runtime/jni/native_methods.h"

#include <dlfcn.h>

#include <array>
#include <atomic>
#include <cstring>
#include <utility>

#include <alloca.h>
#include "classlinker/class_linker.h"
#include "runtime/call.h"
#include "runtime/jdk/exceptions.h"
#include "runtime/jdk/members.h"
#include "runtime/jdk/strings.h"
#include "runtime/jni/function_table.h"
#include "runtime/jni/jni_env.h"
#include "runtime/jni/name_mangling.h"
#include "runtime/runtime.h"
#include "runtime/threads/monitor.h"

namespace morula {
namespace {

constexpr size_t kIntegerRegisters = 6;
constexpr size_t kFloatRegisters = 8;
// A method has at most 255 parameters.
constexpr size_t kMaxStackSlots = 256;
constexpr size_t kFewStackSlots = 8;

struct Binding {
  std::atomic<void*> code;
  // The parameters' part of the shorty.
  std::string_view parameters;
};

// Indexed like the table of method bodies. Only the pages that hold a binding are ever touched.
LowPtr<Binding> bindings[kMethodRange.size() / sizeof(Method)];

LowPtr<Binding>& BindingOf(const Method* method) {
  return bindings[(reinterpret_cast<uintptr_t>(method) - kMethodRange.begin) / sizeof(Method)];
}

MayThrow<void*> FindInLoadedLibraries(Thread* self, const ClassLoader& loader,
                                      const std::string& symbol) {
  static constinit JdkMethod find_native{"Ljava/lang/ClassLoader;", "findNative",
                                         "(Ljava/lang/ClassLoader;Ljava/lang/String;)J"};
  Object* name = TRY(NewString(self, symbol));
  return reinterpret_cast<void*>(TRY(Call<int64_t>(self, find_native(self), loader.peer(), name)));
}

MayThrow<void*> LookUp(Thread* self, const Method& method) {
  const Class& klass = *method.declaring_class;
  const std::string short_name = JniShortName(klass.descriptor(), method.name());
  const std::array<std::string, 2> names = {short_name,
                                            short_name + JniOverloadSuffix(method.Signature())};
  if (klass.loader->IsBoot()) {
    for (const std::string& name : names) {
      if (void* code = self->runtime->jni->FindInLibjava(name.c_str())) return code;
    }
  }
  for (const std::string& name : names) {
    if (void* code = TRY(FindInLoadedLibraries(self, *klass.loader, name))) return code;
  }
  return ThrowNew(self, kUnsatisfiedLinkError, "'" + method.PrettyName() + "'");
}

[[gnu::noinline]] MayThrow<void*> BindByName(Thread* self, Method& method) {
  void* code = TRY(LookUp(self, method));
  TRY(Jni::Bind(self, method, code));
  return code;
}

// A C function's arguments, placed as the System V x86-64 convention has them. The references among
// them stay alive because this lies on the stack.
struct NativeArguments {
  uint64_t integers[kIntegerRegisters] = {};
  double floats[kFloatRegisters] = {};
  size_t stack_count = 0;
  // Has room for every parameter.
  uint64_t* stack = nullptr;

  void Place(std::string_view parameters, const uint32_t* words) {
    size_t integer_count = 2;
    size_t float_count = 0;
    for (const char type : parameters) {
      auto bits = static_cast<uint64_t>(static_cast<int32_t>(*words));
      if (type == 'L') {
        bits = reinterpret_cast<uintptr_t>(Ref::Decode(*words));
      } else if (type == 'J' || type == 'D') {
        bits = ReadWords<uint64_t>(words++);
      }
      ++words;
      const bool is_float = type == 'F' || type == 'D';
      if (is_float && float_count < kFloatRegisters) {
        floats[float_count++] = std::bit_cast<double>(bits);
      } else if (!is_float && integer_count < kIntegerRegisters) {
        integers[integer_count++] = bits;
      } else {
        stack[stack_count++] = bits;
      }
    }
  }
};

// Returned in rax and xmm0, so it holds the result of any native method.
struct NativeResult {
  uint64_t integer;
  double floating;
};

// Passed by value, it lies where stack arguments do.
template <size_t kCount>
struct StackSlots {
  uint64_t slots[kCount];
};

// Fills every argument register; the callee ignores those it does not declare.
template <typename... Stack>
NativeResult CallWithRegisters(void* code, const NativeArguments& arguments,
                               const Stack&... stack) {
  using Function =
      NativeResult (*)(uint64_t, uint64_t, uint64_t, uint64_t, uint64_t, uint64_t, double, double,
                       double, double, double, double, double, double, Stack...);
  const uint64_t* i = arguments.integers;
  const double* f = arguments.floats;
  return reinterpret_cast<Function>(code)(i[0], i[1], i[2], i[3], i[4], i[5], f[0], f[1], f[2],
                                          f[3], f[4], f[5], f[6], f[7], stack...);
}

template <size_t kCount>
[[gnu::noinline]] NativeResult CallWithStack(void* code, const NativeArguments& arguments) {
  StackSlots<kCount> stack{};
  std::memcpy(stack.slots, arguments.stack, arguments.stack_count * sizeof(uint64_t));
  return CallWithRegisters(code, arguments, stack);
}

NativeResult CallInSafeState(Thread* self, void* code, const NativeArguments& arguments) {
  const ScopedSafe safe(self);
  if (arguments.stack_count == 0) return CallWithRegisters(code, arguments);
  if (arguments.stack_count <= kFewStackSlots) {
    return CallWithStack<kFewStackSlots>(code, arguments);
  }
  return CallWithStack<kMaxStackSlots>(code, arguments);
}

uint64_t ToJavaResult(JavaType type, NativeResult result) {
  switch (type) {
    case JavaType::kBoolean:
      return ToBits(static_cast<uint8_t>(result.integer) != 0);
    case JavaType::kByte:
      return ToBits(static_cast<int8_t>(result.integer));
    case JavaType::kChar:
      return ToBits(static_cast<uint16_t>(result.integer));
    case JavaType::kShort:
      return ToBits(static_cast<int16_t>(result.integer));
    case JavaType::kFloat:
    case JavaType::kDouble:
      return ToBits(result.floating);
    case JavaType::kReference:
      return ToBits(Decode(reinterpret_cast<jobject>(result.integer)));
    default:
      return result.integer;
  }
}

// The local references of one native method.
class ScopedLocalFrame {
 public:
  ScopedLocalFrame(Thread* self, JniEnv* env)
      : env_(env),
        outer_first_local_(std::exchange(env->first_local, self->local_roots.size())),
        outer_pushed_frames_(std::exchange(env->pushed_frames, nullptr)) {}
  ~ScopedLocalFrame() {
    while (env_->pushed_frames) DropPushedFrame(*env_);
    env_->thread->local_roots.resize(env_->first_local);
    env_->first_local = outer_first_local_;
    env_->pushed_frames = outer_pushed_frames_;
  }
  ScopedLocalFrame(const ScopedLocalFrame&) = delete;
  ScopedLocalFrame& operator=(const ScopedLocalFrame&) = delete;

 private:
  JniEnv* env_;
  size_t outer_first_local_;
  PushedLocalFrame* outer_pushed_frames_;
};

MayThrow<uint64_t> CallNativeMethod(Thread* self, Method* method, const uint32_t* args) {
  if (reinterpret_cast<uintptr_t>(__builtin_frame_address(0)) < self->stack_limit) [[unlikely]]
    return ThrowStackOverflow(self);
  const Binding* binding = BindingOf(method).LoadAcquire();
  void* code = binding ? binding->code.load(std::memory_order_acquire) : nullptr;
  if (!code) [[unlikely]] {
    code = TRY(BindByName(self, *method));
    binding = BindingOf(method).LoadAcquire();
  }

  JniEnv* env = EnvOf(self);
  Object* receiver = method->IsStatic() ? MirrorOf(method->declaring_class) : Ref::Decode(*args++);
  // No more than is needed: what lay in the rest before would keep dead objects alive.
  NativeArguments arguments{
      .stack = static_cast<uint64_t*>(alloca(binding->parameters.size() * sizeof(uint64_t)))};
  arguments.integers[0] = reinterpret_cast<uintptr_t>(env);
  arguments.integers[1] = reinterpret_cast<uintptr_t>(receiver);
  arguments.Place(binding->parameters, args);

  const bool locks = method->access_flags & (kAccSynchronized | kAccDeclaredSynchronized);
  if (locks) MonitorEnter(self, receiver);
  const ScopedLocalFrame locals(self, env);
  const NativeResult result = CallInSafeState(self, code, arguments);
  if (locks) TRY(MonitorExit(self, receiver));
  if (self->exception) return Thrown{};
  return ToJavaResult(method->return_type, result);
}

}  // namespace

struct Jni::Machine : JavaVm {};

Jni::Jni(Runtime& runtime) : machine_(std::make_unique<Machine>()) {
  PublishJavaVm(*machine_, runtime);
}

Jni::~Jni() = default;

Result<> Jni::LoadLibjava(const std::string& library_directory) {
  const std::string path = library_directory + "/libjava.so";
  libjava_ = dlopen(path.c_str(), RTLD_LAZY);
  if (!libjava_) return Fail("cannot load " + path + ": " + dlerror());
  return {};
}

void* Jni::FindInLibjava(const char* symbol) const { return dlsym(libjava_, symbol); }

JavaVM* Jni::java_vm() const { return machine_.get(); }

void Jni::Prebind(Thread* self, Method& method) {
  if (!BindingOf(&method) && BindByName(self, method).threw()) self->TakeException();
}

void Jni::Forget(const Method& method) { BindingOf(&method) = nullptr; }

MayThrow<> Jni::Bind(Thread* self, Method& method, void* code) {
  if (Binding* binding = BindingOf(&method).LoadAcquire()) {
    binding->code.store(code, std::memory_order_release);
    return {};
  }
  // Two threads that get here at once each make a binding, and either will do.
  auto* binding = method.declaring_class->loader->code_arena().New<Binding>();
  if (!binding) return self->runtime->linker->ThrowOutOfMetadata(self);
  binding->code.store(code, std::memory_order_relaxed);
  binding->parameters = method.shorty().substr(1);
  BindingOf(&method).StoreRelease(binding);
  return {};
}

uint64_t NativeMethodStub(Thread* self, Method* method, const uint32_t* args) {
  const ScopedBoundary boundary(self, BoundaryKind::kNativeMethod, method);
  return CallNativeMethod(self, method, args).value();
}

}  // namespace morula
