#include "runtime/jit/helpers.h"

#include <sys/mman.h>

#include <bit>
#include <cerrno>
#include <cmath>
#include <cstring>
#include <string>

#include "classlinker/class_loader.h"
#include "dexfmt/code_item.h"
#include "dexfmt/instruction.h"
#include "runtime/call.h"
#include "runtime/catch_search.h"
#include "runtime/heap/allocation.h"
#include "runtime/interpreter/cells.h"
#include "runtime/jdk/exceptions.h"
#include "runtime/jit/jit.h"
#include "runtime/runtime.h"
#include "runtime/threads/monitor.h"

#define MORULA_DETOUR [[clang::preserve_most]]

namespace morula {
namespace helpers {
namespace {

// The compiled code that called a helper.
class Caller {
 public:
  // Inlined, so that the return address is the helper's.
  [[gnu::always_inline]] explicit Caller(Thread* self)
      : self_(self), return_address_(reinterpret_cast<uintptr_t>(__builtin_return_address(0))) {}

  CodeUnit& unit() const { return *Jit::Of(self_).code_map().Find(return_address_); }
  const InlinePosition& position() const { return *unit().PositionAt(return_address_); }
  Method& method() const { return *unit().MethodOf(position()); }

  // Some helpers take what a slot holds and its number, and so spare their callers the test. The
  // result is null after a throw.
  template <typename T>
  T* Resolve(LowPtr<T> known, uint32_t slot) const {
    if (known) [[likely]]
      return known;
    return LowPtr<T>::FromBits(Fill(*this, slot));
  }

  [[gnu::noinline]] static uint32_t Fill(Caller caller, uint32_t slot) {
    return caller.unit().FillSlot(caller.self_, slot).value();
  }

 private:
  Thread* self_;
  uintptr_t return_address_;
};

// The slow path of a prologue. `counter` is null but in OAT code. As for the other helpers that
// give an int and may throw, the result is zero after a throw.
MORULA_DETOUR uint32_t Enter(Thread* self, int32_t* counter) {
  if (reinterpret_cast<uintptr_t>(__builtin_frame_address(0)) < self->stack_limit) {
    (void)ThrowStackOverflow(self);
    return 0;
  }
  self->PollSafepoint();
  if (counter && *counter > kOatCounterLimit) {
    *counter = 0;
    Jit::Of(self).OnHotOatCode(self, Caller(self).method());
  }
  return 1;
}

MORULA_DETOUR void Poll(Thread* self) { self->ReachSafepoint(); }

// The slow path of a loop in OAT code. Non-zero sends the loop to the interpreter, from where it
// can reach the JIT's code.
MORULA_DETOUR uint32_t CountLoop(Thread* self, int32_t* counter) {
  self->PollSafepoint();
  if (*counter <= kOatCounterLimit) return 0;
  *counter = 0;
  return Jit::Of(self).OnHotOatLoop(self, Caller(self).method());
}

[[gnu::naked]] void Exit() { asm("jmp MorulaExit"); }

MORULA_DETOUR uint32_t FillSlot(Thread* self, uint32_t slot) {
  return Caller::Fill(Caller(self), slot);
}

// The same, for a symbol that may run a static initialiser or a bootstrap method.
MORULA_DETOUR uint32_t InitializeSlot(Thread* self, uint32_t slot) {
  return Caller::Fill(Caller(self), slot);
}

// These are called from many places, so they take no thread.
void ThrowNullPointer() { (void)morula::ThrowNullPointer(Thread::Current()); }

void ThrowArrayIndex(int32_t index, int32_t length) {
  (void)morula::ThrowArrayIndex(Thread::Current(), index, length);
}

void ThrowDivideByZero() { (void)morula::ThrowDivideByZero(Thread::Current()); }

void ThrowClassCast(LowPtr<Class> actual, LowPtr<Class> wanted) {
  (void)morula::ThrowClassCast(Thread::Current(), actual, wanted);
}

void ThrowArrayStore(LowPtr<Class> actual) {
  (void)morula::ThrowArrayStore(Thread::Current(), actual);
}

// Of an object that is not null.
uint32_t CheckCast(Thread* self, LowPtr<Class> known, Ref object, uint32_t slot) {
  const Class* type = Caller(self).Resolve(known, slot);
  if (!type) return 0;
  if (object->IsInstanceOf(type)) return 1;
  (void)morula::ThrowClassCast(self, object->klass, type);
  return 0;
}

uint32_t FindHandler(Thread* self) {
  const Caller caller(self);
  return FindCatchHandler(self, caller.method(), caller.position().dex_pc);
}

// For an initialised class that is concrete and has no finalizer.
// The size, like an array's element shift, is there for the compiler's inline fast path.
MORULA_DETOUR uint32_t NewObject(Thread* self, LowPtr<Class> klass, uint32_t /*size*/) {
  return Ref(AllocateObject(self, klass).value()).bits();
}

uint32_t Instantiate(Thread* self, LowPtr<Class> known, uint32_t slot) {
  Class* klass = Caller(self).Resolve(known, slot);
  if (!klass) return 0;
  const bool is_plain = klass->IsInitialized() && interpreter::IsPlainlyAllocated(*klass);
  const Object* object = is_plain ? TryAllocate(self, klass, klass->instance_size) : nullptr;
  return Ref(object ? object : morula::Instantiate(self, klass).value()).bits();
}

uint32_t InstantiateArray(Thread* self, LowPtr<Class> known, int32_t length, uint32_t slot) {
  Class* klass = Caller(self).Resolve(known, slot);
  return klass ? Ref(AllocateArray(self, klass, length).value()).bits() : 0;
}

MORULA_DETOUR uint32_t NewArray(Thread* self, LowPtr<Class> klass, int32_t length,
                                uint32_t /*shift*/) {
  return Ref(AllocateArray(self, klass, length).value()).bits();
}

// For an array that is long enough.
void FillArray(Thread* self, Ref array) {
  const Caller caller(self);
  const uint16_t* code = caller.method().code()->insns() + caller.position().dex_pc;
  const ArrayDataPayload payload(code + DecodeInstruction(code).offset);
  std::memcpy(array->At<uint8_t>(Array::kDataOffset), payload.bytes().data(),
              payload.bytes().size());
}

void CopyBytes(void* to, const void* from, size_t size) { std::memmove(to, from, size); }

uint32_t IsSubtype(LowPtr<Class> klass, LowPtr<Class> other) { return klass->IsSubtypeOf(other); }

MORULA_DETOUR uint32_t Implements(LowPtr<Class> klass, LowPtr<Class> interface) {
  return klass->FindInterface(interface) != nullptr;
}

MORULA_DETOUR void MonitorEnter(Thread* self, Ref object) { MonitorEnterSlow(self, object); }

MORULA_DETOUR uint32_t MonitorExit(Thread* self, Ref object) {
  return MonitorExitSlow(self, object).ok();
}

[[gnu::noinline]] uint64_t DispatchSlowly(Thread* self, Method* method, const uint32_t* args) {
  const MayThrow<Method*> target = SelectTarget(self, method, Ref::Decode(args[0]));
  return target.ok() ? target.value()->entry()(self, target.value(), args) : 0;
}

// A virtual or interface call, on a receiver that is not null.
uint64_t Dispatch(Thread* self, LowPtr<Method> known, const uint32_t* args, uint32_t slot) {
  Method* method = Caller(self).Resolve(known, slot);
  if (!method) return 0;
  Method* target = Ref::Decode(args[0])->klass->SelectMethod(method);
  if (!target || !target->IsPublic()) [[unlikely]]
    return DispatchSlowly(self, method, args);
  return target->entry()(self, target, args);
}

// Remembers the targets of interface calls. An entry is one word, so it needs no lock: the class,
// those bits of the method that its place in the table does not imply, and the target.
class TargetCache {
 public:
  Method* Find(LowPtr<Class> klass, LowPtr<Method> method) {
    const uint64_t entry = EntryFor(klass, method).load(std::memory_order_relaxed);
    if (entry >> kTargetBits != KeyOf(klass, method)) return nullptr;
    return LowPtr<Method>::FromBits(kMethodRange.begin +
                                    entry % (1 << kTargetBits) * sizeof(Method));
  }

  void Add(LowPtr<Class> klass, LowPtr<Method> method, LowPtr<Method> target) {
    const uint64_t number = (target.bits() - kMethodRange.begin) / sizeof(Method);
    EntryFor(klass, method)
        .store(KeyOf(klass, method) << kTargetBits | number, std::memory_order_relaxed);
  }

 private:
  static constexpr uint32_t kSize = 4096;
  static constexpr int kTargetBits = std::countr_zero(kMethodRange.size() / sizeof(Method));
  static constexpr int kMethodBits = std::bit_width(kMethodRange.end / sizeof(Method) / kSize);
  static_assert(std::bit_width(kClassRange.end / alignof(Class)) + kMethodBits + kTargetBits <= 64);

  static uint64_t KeyOf(LowPtr<Class> klass, LowPtr<Method> method) {
    return uint64_t{klass.bits() / alignof(Class)} << kMethodBits |
           method.bits() / sizeof(Method) / kSize;
  }
  std::atomic<uint64_t>& EntryFor(LowPtr<Class> klass, LowPtr<Method> method) {
    return entries_[(klass.bits() / alignof(Class) ^ method.bits() / sizeof(Method)) % kSize];
  }

  std::atomic<uint64_t> entries_[kSize];
};

constinit TargetCache target_cache;

[[gnu::noinline]] uint64_t DispatchAndCache(Thread* self, Method* method, const uint32_t* args) {
  Class* klass = Ref::Decode(args[0])->klass;
  Method* target = klass->SelectMethod(method);
  if (!target || !target->IsPublic()) return DispatchSlowly(self, method, args);
  // The address of a class that is unloaded may come to mean another.
  if (klass->loader->IsPermanent()) target_cache.Add(klass, method, target);
  return target->entry()(self, target, args);
}

uint64_t DispatchByCache(Thread* self, LowPtr<Method> method, const uint32_t* args, uint32_t slot) {
  if (!method) [[clang::musttail]]
    return Dispatch(self, method, args, slot);
  Method* target = target_cache.Find(Ref::Decode(args[0])->klass, method);
  return target ? target->entry()(self, target, args) : DispatchAndCache(self, method, args);
}

// `args` has room for the appendix.
uint64_t CallLinked(Thread* self, LowPtr<CallTarget> known, uint32_t* args, uint32_t slot) {
  const CallTarget* call = Caller(self).Resolve(known, slot);
  if (!call) return 0;
  if (call->appendix) args[call->method->arg_words - 1] = call->appendix.bits();
  return call->method->entry()(self, call->method, args);
}

uint64_t CallUnresolved(Thread* self, Method* /*stub*/, const uint32_t* args, uint32_t slot) {
  const uint32_t distance = Caller::Fill(Caller(self), slot);
  if (distance == 0) return 0;
  Method* target = LowPtr<Method>::FromBits(kUnresolvedCalleeAddress + distance);
  return target->entry()(self, target, args);
}

// Exact, so it serves floats too.
double Remainder(double dividend, double divisor) { return std::fmod(dividend, divisor); }

}  // namespace
}  // namespace helpers

namespace {

Result<> MapHelperTable() {
  const void* const functions[] = {
#define MORULA_HELPER_ADDRESS(name, result, effect, use) \
  reinterpret_cast<const void*>(&helpers::name),
      MORULA_HELPERS(MORULA_HELPER_ADDRESS)
#undef MORULA_HELPER_ADDRESS
  };
  void* table =
      mmap(reinterpret_cast<void*>(kHelperTableAddress), kPageSize, PROT_READ | PROT_WRITE,
           MAP_PRIVATE | MAP_ANONYMOUS | MAP_FIXED_NOREPLACE, -1, 0);
  if (reinterpret_cast<uintptr_t>(table) != kHelperTableAddress) {
    return Fail(std::string("cannot map the helper table: ") + std::strerror(errno));
  }
  std::memcpy(table, functions, sizeof functions);
  *reinterpret_cast<const void**>(kUnresolvedCalleeAddress + offsetof(Method, entry_point)) =
      reinterpret_cast<const void*>(&helpers::CallUnresolved);
  return {};
}

}  // namespace

void CacheInterfaceTargets() {
  __atomic_store_n(reinterpret_cast<void**>(AddressOfHelperPointer(Helper::kDispatch)),
                   reinterpret_cast<void*>(&helpers::DispatchByCache), __ATOMIC_RELEASE);
}

Result<> InstallHelperTable() {
  static const Result<> result = MapHelperTable();
  return result;
}

}  // namespace morula
