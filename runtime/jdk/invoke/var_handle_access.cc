// Runs VarHandle accesses. var_handle_plan.cc decides which handles take the direct path.
#include "runtime/jdk/invoke/var_handle_access.h"

#include <alloca.h>

#include <algorithm>
#include <atomic>
#include <bit>

#include "classlinker/class_linker.h"
#include "runtime/call.h"
#include "runtime/heap/roots.h"
#include "runtime/jdk/exceptions.h"
#include "runtime/jdk/invoke/dex_constants.h"
#include "runtime/jdk/invoke/upcalls.h"
#include "runtime/jdk/invoke/var_handle_plan.h"
#include "runtime/runtime.h"

namespace morula {
namespace {

using Operation = VarHandleAccess::Operation;
using Place = VarHandleAccess::Place;

// Handles beyond these, as when a program makes one for each call, take the JDK's path.
constexpr int kMaxKnownHandles = 16;

struct KnownHandle {
  Object* handle;
  std::optional<VarHandleAccess> access;
  KnownHandle* next;
};

// It follows its Method.
struct Site {
  AccessShape shape;
  Class* caller;
  const Method* mode;
  ProtoIndex proto;
  std::atomic<KnownHandle*> known;
  // The JDK's way to do the same, linked when it is first needed. Racing threads link equal ones.
  std::atomic<Method*> invoker;
  std::atomic<Object*> invoker_appendix;
};

Site& SiteOf(const Method* method) {
  return *reinterpret_cast<Site*>(const_cast<Method*>(method) + 1);
}

MayThrow<> LinkJdkPath(Thread* self, Site& site) {
  Object* type = TRY(ResolveMethodType(self, *site.caller, site.proto));
  const LinkedCall call = TRY(LinkInvoker(self, *site.caller, *site.mode, type));
  KeepAlive(self, *site.caller->loader, call.appendix);
  site.invoker_appendix = call.appendix;
  site.invoker = call.target;
  return {};
}

[[gnu::noinline]] uint64_t TakeJdkPath(Thread* self, Method* method, const uint32_t* args) {
  Site& site = SiteOf(method);
  if (!site.invoker && LinkJdkPath(self, site).threw()) return 0;
  auto* words = static_cast<uint32_t*>(alloca((method->arg_words + 1) * sizeof(uint32_t)));
  WriteWords(std::copy_n(args, method->arg_words, words), site.invoker_appendix.load());
  return CallWithWords(self, site.invoker, words).value();
}

[[gnu::noinline]] const KnownHandle* Learn(Thread* self, Site& site, Object* handle) {
  auto* known = site.caller->loader->code_arena().New<KnownHandle>();
  if (!known) return nullptr;
  KeepAlive(self, *site.caller->loader, handle);
  *known = {handle, PlanAccess(site.shape, handle), site.known};
  while (!site.known.compare_exchange_weak(known->next, known)) {
  }
  return known;
}

const KnownHandle* Recognize(Thread* self, Site& site, Object* handle) {
  int count = 0;
  for (const KnownHandle* known = site.known; known; known = known->next, ++count) {
    if (known->handle == handle) return known;
  }
  return count < kMaxKnownHandles ? Learn(self, site, handle) : nullptr;
}

// Null if a coordinate is wrong. Moves `words` on to the values.
uint8_t* Locate(const VarHandleAccess& access, const uint32_t*& words) {
  if (access.place == Place::kStaticField) return access.static_base->At<uint8_t>(access.offset);
  Object* holder = Ref::Decode(*words++);
  if (!holder) return nullptr;
  if (access.place == Place::kInstanceField) {
    return holder->klass->IsSubclassOf(access.holder_class) ? holder->At<uint8_t>(access.offset)
                                                            : nullptr;
  }
  if (holder->klass != access.holder_class) return nullptr;
  auto* array = static_cast<Array*>(holder);
  const uint64_t index = *words++;
  const uint32_t shift = SizeShift(access.type);
  const bool is_view = access.place == Place::kByteArrayView;
  if (index + (is_view ? 1U << shift : 1) > static_cast<uint64_t>(array->length)) return nullptr;
  return array->data<uint8_t>() + (is_view ? index : index << shift);
}

bool Fits(uint32_t word, const Class* type) {
  return !type || word == 0 || Ref::Decode(word)->IsInstanceOf(type);
}

template <typename T>
T Swapped(T value, bool big_endian) {
  if (!big_endian) return value;
  return static_cast<T>(__builtin_bswap64(static_cast<uint64_t>(value)) >> (64 - 8 * sizeof(T)));
}

// T is an integer type of the variable's size, signed if its values are extended with a sign.
template <typename T>
uint64_t Perform(const VarHandleAccess& access, uint8_t* address, const uint32_t* values) {
  auto* variable = reinterpret_cast<T*>(address);
  if (access.operation == Operation::kGet) {
    return ToBits(Swapped(__atomic_load_n(variable, __ATOMIC_ACQUIRE), access.big_endian));
  }
  T value = ReadWords<T>(values);
  switch (access.operation) {
    case Operation::kCompareAndSet:
    case Operation::kCompareAndExchange: {
      const bool done =
          __atomic_compare_exchange_n(variable, &value, ReadWords<T>(values + kWordCount<T>), false,
                                      __ATOMIC_SEQ_CST, __ATOMIC_SEQ_CST);
      return access.operation == Operation::kCompareAndSet ? ToBits(done) : ToBits(value);
    }
    case Operation::kGetAndAdd:
      return ToBits(__atomic_fetch_add(variable, value, __ATOMIC_SEQ_CST));
    case Operation::kGetAndOr:
      return ToBits(__atomic_fetch_or(variable, value, __ATOMIC_SEQ_CST));
    case Operation::kGetAndAnd:
      return ToBits(__atomic_fetch_and(variable, value, __ATOMIC_SEQ_CST));
    case Operation::kGetAndXor:
      return ToBits(__atomic_fetch_xor(variable, value, __ATOMIC_SEQ_CST));
    default:
      break;
  }
  if (access.operation == Operation::kGetAndSet ||
      access.order == VarHandleAccess::Order::kVolatile) {
    return ToBits(__atomic_exchange_n(variable, value, __ATOMIC_SEQ_CST));
  }
  __atomic_store_n(variable, Swapped(value, access.big_endian), __ATOMIC_RELEASE);
  return 0;
}

[[gnu::noinline]] uint64_t ThrowBadResult(Thread* self, uint32_t result, const Class* wanted) {
  static_cast<void>(
      ThrowNew(self, kClassCastException,
               "Cannot cast " + Ref::Decode(result)->klass->Name() + " to " + wanted->Name()));
  return 0;
}

uint64_t AccessVariable(Thread* self, Method* method, const uint32_t* args) {
  const KnownHandle* known = Recognize(self, SiteOf(method), Ref::Decode(args[0]));
  if (!known || !known->access) return TakeJdkPath(self, method, args);
  const VarHandleAccess& access = *known->access;
  const uint32_t* values = args + 1;
  uint8_t* address = Locate(access, values);
  if (!address) return TakeJdkPath(self, method, args);

  switch (access.type) {
    case JavaType::kBoolean:
    case JavaType::kByte:
      return Perform<int8_t>(access, address, values);
    case JavaType::kChar:
      return Perform<uint16_t>(access, address, values);
    case JavaType::kShort:
      return Perform<int16_t>(access, address, values);
    case JavaType::kLong:
    case JavaType::kDouble:
      return Perform<int64_t>(access, address, values);
    case JavaType::kReference:
      break;
    default:
      return Perform<int32_t>(access, address, values);
  }
  for (const uint32_t* value = values; value != args + method->arg_words; ++value) {
    if (!Fits(*value, access.value_class)) return TakeJdkPath(self, method, args);
  }
  const auto result = static_cast<uint32_t>(Perform<int32_t>(access, address, values));
  if (access.operation != Operation::kGet) MarkCard(address);
  return Fits(result, access.result_class) ? result
                                           : ThrowBadResult(self, result, access.result_class);
}

}  // namespace

std::optional<VarHandleAccess> PeekVarHandleAccess(const Method& target, Object* handle) {
  if (target.entry() != AccessVariable || !handle) return std::nullopt;
  return PlanAccess(SiteOf(&target).shape, handle);
}

MayThrow<Method*> LinkVarHandleAccess(Thread* self, Class& caller, const Method& mode,
                                      ProtoIndex proto) {
  const std::string_view shorty = caller.dex().Shorty(proto);
  const AccessShape shape =
      ShapeOfAccess(mode.name(), shorty, TRY(ResolveResultType(self, caller, proto)));
  Method* method = TRY(self->runtime->linker->DeriveMethod(
      self, *caller.loader, mode, CountArgumentWords(shorty) + 1, JavaTypeOf(shorty[0]),
      AccessVariable, sizeof(Site)));
  new (&SiteOf(method)) Site{shape, &caller, &mode, proto};
  return method;
}

}  // namespace morula
