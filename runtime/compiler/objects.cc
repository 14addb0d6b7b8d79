// Constant objects, allocation and monitors.
#include "dexfmt/dex_file.h"
#include "runtime/compiler/instructions.h"
#include "runtime/interpreter/cells.h"
#include "runtime/interpreter/method_body.h"

namespace morula::compiler {
namespace {

// Up to this many elements, fill-array-data is a run of stores.
constexpr uint32_t kLongestUnrolledFill = 8;

JavaValue NewReference(llvm::Value* reference, Class* exact_type) {
  return {reference, exact_type, exact_type != nullptr, true};
}

// The JIT allocates inline. OAT code calls a helper, which is a fraction of the size.
JavaValue NewArray(Activation& at, const Instruction& instruction, llvm::Value* length) {
  IrBuilder& ir = at.ir;
  Class* klass = at.state.Assume(at.resolver.PeekType(TypeIndex(instruction.index)));
  if (klass && at.state.IsOptimized()) {
    llvm::Value* arguments[] = {ir.self(), ir.getInt32(LowPtr(klass).bits()), length,
                                ir.getInt32(klass->element_shift)};
    return NewReference(at.UnwindIfZero(at.CallHelper(Helper::kNewArray, arguments)), klass);
  }
  const auto [known, slot] = at.Peek(klass ? Symbol::Of(Symbol::Kind::kClass, klass)
                                           : Symbol::Operand(&at.method, at.pc()));
  return NewReference(
      at.UnwindIfZero(at.CallHelper(Helper::kInstantiateArray, {ir.self(), known, length, slot})),
      klass);
}

}  // namespace

void TranslateConstantObject(Activation& at, const Instruction& instruction) {
  FunctionState& state = at.state;
  const MethodBody* body = state.IsAheadOfTime() ? nullptr : MethodBody::Of(&at.method);
  if (body && body->HasRun(at.pc())) {
    return at.Set(instruction.a, JavaValue::Constant(at.ir, body->ConstantAt(at.pc())));
  }
  Class& owner = *at.method.declaring_class;
  const IndexKind kind = instruction.info().index_kind;
  if (kind == IndexKind::kString) {
    llvm::Value* string = at.Resolve(Symbol::Of(Symbol::Kind::kString, &owner, instruction.index));
    return at.Set(instruction.a, NewReference(string, state.FindType("Ljava/lang/String;", owner)));
  }
  const Symbol operand = Symbol::Operand(&at.method, at.pc());
  if (kind != IndexKind::kType)
    return at.Set(instruction.a, NewReference(at.Resolve(operand), nullptr));
  const Class* klass = state.Assume(at.resolver.PeekType(TypeIndex(instruction.index)));
  llvm::Value* mirror = klass ? at.Resolve(Symbol::Of(Symbol::Kind::kMirror, klass))
                              : at.ir.LoadMetadata(at.Resolve(operand), offsetof(Class, mirror));
  at.Set(instruction.a, NewReference(mirror, state.FindType("Ljava/lang/Class;", owner)));
}

void TranslateNewInstance(Activation& at, const Instruction& instruction) {
  IrBuilder& ir = at.ir;
  Class* klass = at.state.Assume(at.resolver.PeekType(TypeIndex(instruction.index)));
  llvm::Value* object = nullptr;
  if (klass && at.state.IsOptimized() && interpreter::IsPlainlyAllocated(*klass)) {
    if (at.NeedsInitialization(*klass)) at.Resolve(Symbol::Of(Symbol::Kind::kStatics, klass));
    object = at.CallHelper(Helper::kNewObject, {ir.self(), ir.getInt32(LowPtr(klass).bits()),
                                                ir.getInt32(klass->instance_size)});
  } else {
    const auto [known, slot] = at.Peek(klass ? Symbol::Of(Symbol::Kind::kClass, klass)
                                             : Symbol::Operand(&at.method, at.pc()));
    object = at.CallHelper(Helper::kInstantiate, {ir.self(), known, slot});
  }
  at.Set(instruction.a, NewReference(at.UnwindIfZero(object), klass));
}

void TranslateNewArray(Activation& at, const Instruction& instruction) {
  IrBuilder& ir = at.ir;
  if (instruction.opcode == Opcode::kNewArray) {
    return at.Set(instruction.a, NewArray(at, instruction, at.Get(instruction.b, JavaType::kInt)));
  }
  const JavaValue array = NewArray(at, instruction, ir.getInt32(instruction.argument_count));
  const JavaType type = JavaTypeOf(at.dex.Descriptor(TypeIndex(instruction.index))[1]);
  llvm::MDNode* alias = ir.AliasClassOfElements(type);
  for (uint32_t i = 0; i < instruction.argument_count; ++i) {
    llvm::Value* address = ir.ElementAddress(array.ir, ir.getInt32(i), type);
    ir.Store(ir.Narrow(at.Get(instruction.Argument(i)).ir, type), address, alias);
    if (type == JavaType::kReference) ir.MarkCard(address, alias);
  }
  at.SetResult(array);
}

void TranslateFillArray(Activation& at, const Instruction& instruction) {
  IrBuilder& ir = at.ir;
  const JavaValue array = at.CheckNotNull(at.GetReference(instruction.a));
  const ArrayDataPayload payload(at.method.code()->insns() + at.pc() + instruction.offset);
  llvm::Value* length = LengthOf(at, array);
  at.ThrowIf(ir.CreateICmpULT(length, ir.getInt32(payload.size())), Helper::kThrowArrayIndex,
             {length, length});
  if (payload.size() > kLongestUnrolledFill) {
    at.CallHelper(Helper::kFillArray, {ir.self(), array.ir});
    return;
  }
  const uint32_t size = payload.element_size();
  for (uint32_t offset = 0; offset < payload.bytes().size(); offset += size) {
    uint64_t bits = 0;
    std::memcpy(&bits, &payload.bytes()[offset], size);
    ir.Store(ir.getIntN(8 * size, bits), ir.AddressIn(array.ir, kArrayDataOffset + offset));
  }
}

void TranslateMonitor(Activation& at, const Instruction& instruction) {
  IrBuilder& ir = at.ir;
  llvm::Value* object = at.CheckNotNull(at.GetReference(instruction.a)).ir;
  if (instruction.opcode == Opcode::kMonitorEnter) {
    at.CallHelper(Helper::kMonitorEnter, {ir.self(), object});
    return;
  }
  llvm::Value* failed = ir.CreateIsNull(at.CallHelper(Helper::kMonitorExit, {ir.self(), object}));
  if (!at.state.IsOptimized()) return at.UnwindIf(failed);
  // Escape analysis may remove the call that throws, so the interpreter fails once more.
  llvm::BasicBlock* next = ir.BeginRare(failed);
  ir.Store(ir.getInt64(0), ir.ThreadField(offsetof(Thread, exception)))->setVolatile(true);
  at.Exit();
  ir.SetInsertPoint(next);
}

}  // namespace morula::compiler
