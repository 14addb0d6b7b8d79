#include "runtime/jit/helpers.h"

#include <sys/mman.h>

#include <cerrno>
#include <cmath>
#include <cstring>
#include <string>

#include "dexfmt/code_item.h"
#include "dexfmt/instruction.h"
#include "runtime/call.h"
#include "runtime/catch_search.h"
#include "runtime/heap/allocation.h"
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
      : return_address_(reinterpret_cast<uintptr_t>(__builtin_return_address(0))),
        unit_(*Jit::Of(self).code_map().Find(return_address_)) {}

  CodeUnit& unit() const { return unit_; }
  const InlinePosition& position() const { return *unit_.PositionAt(return_address_); }
  Method& method() const { return *unit_.MethodOf(position()); }

 private:
  uintptr_t return_address_;
  CodeUnit& unit_;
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
  return Caller(self).unit().FillSlot(self, slot).value();
}

// The same, for a symbol that may run a static initialiser or a bootstrap method.
MORULA_DETOUR uint32_t InitializeSlot(Thread* self, uint32_t slot) {
  return Caller(self).unit().FillSlot(self, slot).value();
}

void ThrowNullPointer(Thread* self) { (void)morula::ThrowNullPointer(self); }

void ThrowArrayIndex(Thread* self, int32_t index, int32_t length) {
  (void)morula::ThrowArrayIndex(self, index, length);
}

void ThrowDivideByZero(Thread* self) { (void)morula::ThrowDivideByZero(self); }

void ThrowClassCast(Thread* self, LowPtr<Class> actual, LowPtr<Class> wanted) {
  (void)morula::ThrowClassCast(self, actual, wanted);
}

void ThrowArrayStore(Thread* self, LowPtr<Class> actual) {
  (void)morula::ThrowArrayStore(self, actual);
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

uint32_t Instantiate(Thread* self, LowPtr<Class> klass) {
  return Ref(morula::Instantiate(self, klass).value()).bits();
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

MORULA_DETOUR void MonitorEnter(Thread* self, Ref object) { MonitorEnterSlow(self, object); }

MORULA_DETOUR uint32_t MonitorExit(Thread* self, Ref object) {
  return MonitorExitSlow(self, object).ok();
}

[[gnu::noinline]] uint64_t DispatchSlowly(Thread* self, Method* method, const uint32_t* args) {
  const MayThrow<Method*> target = SelectTarget(self, method, Ref::Decode(args[0]));
  return target.ok() ? target.value()->entry()(self, target.value(), args) : 0;
}

// A virtual or interface call of a resolved method, on a receiver that is not null.
uint64_t Dispatch(Thread* self, Method* method, const uint32_t* args) {
  Method* target = Ref::Decode(args[0])->klass->SelectMethod(method);
  if (!target || !target->IsPublic()) [[unlikely]]
    return DispatchSlowly(self, method, args);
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
  return {};
}

}  // namespace

Result<> InstallHelperTable() {
  static const Result<> result = MapHelperTable();
  return result;
}

}  // namespace morula
