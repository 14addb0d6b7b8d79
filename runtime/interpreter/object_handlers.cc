// Fields, arrays, allocation, casts and monitors.
#include <atomic>
#include <type_traits>

#include "classlinker/class_linker.h"
#include "dexfmt/instruction.h"
#include "runtime/call.h"
#include "runtime/heap/allocation.h"
#include "runtime/interpreter/handler.h"
#include "runtime/jdk/exceptions.h"
#include "runtime/runtime.h"
#include "runtime/threads/monitor.h"

namespace morula::interpreter {
namespace {

// T is how memory holds the value: a primitive type or Ref. On x86-64 any load will do for a
// volatile field.
template <typename T>
void Load(uint32_t* regs, uint32_t index, const void* address) {
  const T value = *static_cast<const T*>(address);
  if constexpr (sizeof(T) < sizeof(uint32_t)) {
    Write<int32_t>(regs, index, value);
  } else {
    Write(regs, index, value);
  }
}

template <typename T>
void Store(const uint32_t* regs, uint32_t index, void* address) {
  T value = Read<T>(regs, index);
  // A boolean keeps only its lowest bit.
  if constexpr (std::is_same_v<T, uint8_t>) value &= 1;
  *static_cast<T*>(address) = value;
  if constexpr (std::is_same_v<T, Ref>) MarkCard(address);
}

template <typename T, bool kPut>
void Transfer(uint32_t* regs, uint32_t index, void* address) {
  if constexpr (kPut) {
    Store<T>(regs, index, address);
  } else {
    Load<T>(regs, index, address);
  }
}

// Cheaper than mfence, and as strong for ordinary memory.
void StoreLoadFence() { asm volatile("lock addl $0, -4(%%rsp)" ::: "memory", "cc"); }

template <typename T, bool kPut, bool kVolatile = false>
HANDLER(InstanceField) {
  Object* object = Read<Ref>(regs, B(pc));
  if (!object) [[unlikely]]
    CONTINUE(NullPointer);
  Transfer<T, kPut>(regs, A(pc), object->At<T>(pc[1]));
  if constexpr (kPut && kVolatile) StoreLoadFence();
  NEXT(2);
}

template <typename T, bool kPut>
HANDLER(StaticField) {
  Transfer<T, kPut>(regs, A(pc), Ref::Decode(pc[1])->At<T>(B(pc)));
  NEXT(2);
}

template <typename T, bool kPut>
HANDLER(CheckedStaticField) {
  const Field& field = *PointerAt<Field>(pc);
  SavePc(regs, pc);
  if (self->runtime->linker->EnsureInitialized(self, field.declaring_class).threw())
    CONTINUE(Unwind);
  Transfer<T, kPut>(regs, A(pc), field.declaring_class->mirror->At<T>(field.offset));
  if (kPut && field.IsVolatile()) StoreLoadFence();
  NEXT(2);
}

Array* ArrayIn(const uint32_t* regs, uint32_t index) {
  return static_cast<Array*>(Read<Ref>(regs, index).get());
}

SLOW_HANDLER(OutOfBounds) {
  SavePc(regs, pc);
  (void)ThrowArrayIndex(self, Read<int32_t>(regs, pc[1]), ArrayIn(regs, B(pc))->length);
  CONTINUE(Unwind);
}

SLOW_HANDLER(StoreElementSlow) {
  Array* array = ArrayIn(regs, B(pc));
  Object* value = Read<Ref>(regs, A(pc));
  if (!value->IsInstanceOf(array->klass->component_type)) {
    SavePc(regs, pc);
    (void)ThrowArrayStore(self, value->klass);
    CONTINUE(Unwind);
  }
  array->SetElement(Read<int32_t>(regs, pc[1]), value);
  NEXT(2);
}

template <typename T, bool kPut>
HANDLER(Element) {
  Array* array = ArrayIn(regs, B(pc));
  if (!array) [[unlikely]]
    CONTINUE(NullPointer);
  const uint32_t index = regs[pc[1]];
  if (index >= static_cast<uint32_t>(array->length)) [[unlikely]]
    CONTINUE(OutOfBounds);
  if constexpr (kPut && std::is_same_v<T, Ref>) {
    const Object* value = Read<Ref>(regs, A(pc));
    const Class* component = array->klass->component_type;
    if (value && value->klass != component && component->depth != 0) CONTINUE(StoreElementSlow);
  }
  Transfer<T, kPut>(regs, A(pc), array->data<T>() + index);
  NEXT(2);
}

HANDLER(ArrayLength) {
  const Array* array = ArrayIn(regs, B(pc));
  if (!array) [[unlikely]]
    CONTINUE(NullPointer);
  Write(regs, A(pc), array->length);
  NEXT(1);
}

SLOW_HANDLER(NewInstanceSlow) {
  SavePc(regs, pc);
  Object* object = Instantiate(self, PointerAt<Class>(pc)).value();
  if (!object) CONTINUE(Unwind);
  Write<Ref>(regs, A(pc), object);
  NEXT(2);
}

HANDLER(NewInstance) {
  auto* klass = PointerAt<Class>(pc);
  Object* object = TryAllocate(self, klass, klass->instance_size);
  if (!object) [[unlikely]]
    CONTINUE(NewInstanceSlow);
  Write<Ref>(regs, A(pc), object);
  NEXT(2);
}

HANDLER(CheckedNewInstance) {
  const auto* klass = PointerAt<Class>(pc);
  if (klass->IsInitialized() && IsPlainlyAllocated(*klass)) CONTINUE(NewInstance);
  CONTINUE(NewInstanceSlow);
}

SLOW_HANDLER(NewArraySlow) {
  SavePc(regs, pc);
  Array* array = AllocateArray(self, PointerAt<Class>(pc), Read<int32_t>(regs, B(pc))).value();
  if (!array) CONTINUE(Unwind);
  Write<Ref>(regs, A(pc), array);
  NEXT(2);
}

HANDLER(NewArray) {
  auto* klass = PointerAt<Class>(pc);
  const auto length = Read<int32_t>(regs, B(pc));
  // A negative length is too large for any buffer.
  auto* array = static_cast<Array*>(TryAllocate(self, klass, ArraySize(klass, length)));
  if (!array) [[unlikely]]
    CONTINUE(NewArraySlow);
  array->length = length;
  Write<Ref>(regs, A(pc), array);
  NEXT(2);
}

// The elements are ints or references.
template <bool kIsRange>
HANDLER(FilledNewArray) {
  SavePc(regs, pc);
  Array* array = AllocateArray(self, PointerAt<Class>(pc), static_cast<int32_t>(A(pc))).value();
  if (!array) CONTINUE(Unwind);
  const uint32_t count = GatherArguments(pc, regs, kIsRange, array->data<uint32_t>());
  MarkCards(array->data<Ref>(), count * sizeof(Ref));
  result = Ref(array).bits();
  NEXT(3);
}

HANDLER(FillArrayData) {
  Array* array = ArrayIn(regs, A(pc));
  if (!array) CONTINUE(NullPointer);
  const ArrayDataPayload payload(Read<const uint16_t*>(pc, 1));
  if (payload.size() > static_cast<uint32_t>(array->length)) {
    SavePc(regs, pc);
    (void)ThrowArrayIndex(self, array->length, array->length);
    CONTINUE(Unwind);
  }
  std::memcpy(array->data<uint8_t>(), payload.bytes().data(), payload.bytes().size());
  NEXT(3);
}

template <bool kInDisplay>
bool IsInstance(const Object* object, const Class* type) {
  return kInDisplay ? object->klass->display[type->depth] == type : object->IsInstanceOf(type);
}

SLOW_HANDLER(CastFailed) {
  SavePc(regs, pc);
  (void)ThrowClassCast(self, Read<Ref>(regs, A(pc))->klass, PointerAt<Class>(pc));
  CONTINUE(Unwind);
}

template <bool kInDisplay>
HANDLER(CheckCast) {
  const Object* object = Read<Ref>(regs, A(pc));
  if (object && !IsInstance<kInDisplay>(object, PointerAt<Class>(pc))) [[unlikely]] {
    CONTINUE(CastFailed);
  }
  NEXT(2);
}

template <bool kInDisplay>
HANDLER(InstanceOf) {
  const Object* object = Read<Ref>(regs, B(pc));
  regs[A(pc)] = object && IsInstance<kInDisplay>(object, PointerAt<Class>(pc));
  NEXT(2);
}

SLOW_HANDLER(LockSlow) {
  SavePc(regs, pc);
  MonitorEnterSlow(self, Read<Ref>(regs, A(pc)));
  NEXT(1);
}

HANDLER(Lock) {
  Object* object = Read<Ref>(regs, A(pc));
  if (!object) [[unlikely]]
    CONTINUE(NullPointer);
  if (!TryMonitorEnter(self, object)) CONTINUE(LockSlow);
  NEXT(1);
}

SLOW_HANDLER(UnlockSlow) {
  SavePc(regs, pc);
  if (MonitorExitSlow(self, Read<Ref>(regs, A(pc))).ok()) {
    NEXT(1);
  }
  CONTINUE(Unwind);
}

HANDLER(Unlock) {
  Object* object = Read<Ref>(regs, A(pc));
  if (!object) [[unlikely]]
    CONTINUE(NullPointer);
  if (!TryMonitorExit(self, object)) CONTINUE(UnlockSlow);
  NEXT(1);
}

// Each family of accesses has seven opcodes, for these types in this order.
template <bool kPut, typename... Types>
void AddAccesses(HandlerTable& table, Opcode element, Opcode instance, Opcode statics) {
  const auto add = [&](Op op, std::initializer_list<Handler> handlers) {
    for (const Handler handler : handlers) table[op++] = handler;
  };
  add(OpOf(element), {Element<Types, kPut>...});
  add(OpOf(instance), {InstanceField<Types, kPut>...});
  add(VariantOf(instance), {InstanceField<Types, kPut, kPut>...});
  add(OpOf(statics), {StaticField<Types, kPut>...});
  add(VariantOf(statics), {CheckedStaticField<Types, kPut>...});
}

template <bool kPut>
constexpr auto kAddAccesses =
    AddAccesses<kPut, int32_t, int64_t, Ref, uint8_t, int8_t, uint16_t, int16_t>;

}  // namespace

void AddObjectHandlers(HandlerTable& table) {
  kAddAccesses<false>(table, Opcode::kAget, Opcode::kIget, Opcode::kSget);
  kAddAccesses<true>(table, Opcode::kAput, Opcode::kIput, Opcode::kSput);
  table[Opcode::kArrayLength] = ArrayLength;
  table[Opcode::kNewInstance] = NewInstance;
  table[VariantOf(Opcode::kNewInstance)] = CheckedNewInstance;
  table[Opcode::kNewArray] = NewArray;
  table[Opcode::kFilledNewArray] = FilledNewArray<false>;
  table[Opcode::kFilledNewArrayRange] = FilledNewArray<true>;
  table[Opcode::kFillArrayData] = FillArrayData;
  table[Opcode::kCheckCast] = CheckCast<true>;
  table[VariantOf(Opcode::kCheckCast)] = CheckCast<false>;
  table[Opcode::kInstanceOf] = InstanceOf<true>;
  table[VariantOf(Opcode::kInstanceOf)] = InstanceOf<false>;
  table[Opcode::kMonitorEnter] = Lock;
  table[Opcode::kMonitorExit] = Unlock;
}

}  // namespace morula::interpreter
