// Methods of the JDK that become a few instructions. Each gives exactly what the method would.
#include <llvm/IR/InlineAsm.h>
#include <llvm/IR/IntrinsicsX86.h>

#include "classlinker/class_loader.h"
#include "runtime/compiler/instructions.h"

namespace morula::compiler {
namespace {

struct Invocation {
  // The value of a word, as the method declares it.
  llvm::Value* Word(size_t word, JavaType type = JavaType::kInt) const {
    return ir.Coerce(arguments[word].ir, ir.TypeOf(type));
  }
  // Of a static method.
  llvm::SmallVector<llvm::Value*, 3> Parameters() const {
    llvm::SmallVector<llvm::Value*, 3> values;
    size_t word = 0;
    for (const char letter : target.shorty().substr(1)) {
      values.push_back(Word(word, JavaTypeOf(letter)));
      word += IsWide(JavaTypeOf(letter)) ? 2 : 1;
    }
    return values;
  }
  llvm::Type* result_type() const { return ir.TypeOf(target.return_type); }

  Activation& at;
  IrBuilder& ir;
  Method& target;
  const Registers& arguments;
};

using Outcome = std::optional<JavaValue>;

// One LLVM intrinsic for integers and another for floating point.
template <llvm::Intrinsic::ID kInteger, llvm::Intrinsic::ID kFloating = kInteger>
Outcome Operation(const Invocation& call) {
  llvm::SmallVector<llvm::Value*, 3> operands = call.Parameters();
  llvm::Type* type = operands[0]->getType();
  const llvm::Intrinsic::ID id = type->isIntegerTy() ? kInteger : kFloating;
  // These ask whether their edge case is undefined.
  if (id == llvm::Intrinsic::abs || id == llvm::Intrinsic::ctlz || id == llvm::Intrinsic::cttz) {
    operands.push_back(call.ir.getFalse());
  }
  return JavaValue{
      call.ir.Coerce(call.ir.CreateIntrinsic(id, {type}, operands), call.result_type())};
}

// Without the instruction, LLVM would call the C library.
template <llvm::Intrinsic::ID kId>
Outcome Rounding(const Invocation& call) {
  return __builtin_cpu_supports("sse4.1") ? Operation<kId>(call) : std::nullopt;
}

Outcome FusedMultiplyAdd(const Invocation& call) {
  return __builtin_cpu_supports("fma") ? Operation<llvm::Intrinsic::fma>(call) : std::nullopt;
}

Outcome MultiplyHigh(const Invocation& call) {
  IrBuilder& ir = call.ir;
  const auto operands = call.Parameters();
  llvm::Value* left = ir.CreateSExt(operands[0], ir.getInt128Ty());
  llvm::Value* product = ir.CreateMul(left, ir.CreateSExt(operands[1], ir.getInt128Ty()));
  return JavaValue{ir.CreateTrunc(ir.CreateLShr(product, 64), ir.getInt64Ty())};
}

Outcome SameBits(const Invocation& call) {
  return JavaValue{call.Word(0, call.target.return_type)};
}

Outcome GetClass(const Invocation& call) {
  const JavaValue& object = call.arguments[0];
  if (object.is_exact && !call.at.state.IsAheadOfTime()) {
    return JavaValue::Constant(call.ir, object.type->mirror);
  }
  return JavaValue{.ir = call.ir.LoadMetadata(ClassOf(call.at, object), offsetof(Class, mirror)),
                   .is_nonzero = true};
}

llvm::Value* ClassBehind(const Invocation& call) {
  return call.ir.LoadImmutable(call.ir.getInt32Ty(),
                               call.ir.AddressIn(call.Word(0), offsetof(Mirror, mirrored)));
}

Outcome ClassIsInstance(const Invocation& call) {
  Object* mirror = call.arguments[0].AsObject();
  if (!mirror || ClassOfMirror(mirror)->IsPrimitive()) return std::nullopt;
  llvm::Value* fits = IsInstance(call.at, call.arguments[1], *ClassOfMirror(mirror), false);
  return JavaValue{call.ir.CreateZExt(fits, call.ir.getInt32Ty())};
}

Outcome ClassIsArray(const Invocation& call) {
  IrBuilder& ir = call.ir;
  if (Object* mirror = call.arguments[0].AsObject()) {
    return JavaValue{ir.getInt32(ClassOfMirror(mirror)->IsArray())};
  }
  llvm::Value* component = ir.LoadMetadata(ClassBehind(call), offsetof(Class, component_type));
  return JavaValue{ir.CreateZExt(ir.CreateIsNotNull(component), ir.getInt32Ty())};
}

Outcome CurrentThread(const Invocation& call) {
  IrBuilder& ir = call.ir;
  llvm::Value* peer =
      ir.Load(ir.getInt64Ty(), ir.ThreadField(offsetof(Thread, peer)), ir.AliasClass("peer"));
  return JavaValue{ir.ReferenceTo(peer)};
}

// Empty assembly that wants the reference in a register.
Outcome KeepReachable(const Invocation& call) {
  auto* type = llvm::FunctionType::get(call.ir.getVoidTy(), {call.ir.getInt32Ty()}, false);
  call.ir.CreateCall(llvm::InlineAsm::get(type, "", "r", true), {call.Word(0)});
  return JavaValue();
}

Outcome SpinWait(const Invocation& call) {
  call.ir.CreateIntrinsic(llvm::Intrinsic::x86_sse2_pause, {}, {});
  return JavaValue();
}

// The callers of StringUTF16's accessors have checked the index.
llvm::Value* CharAddress(const Invocation& call) {
  return call.ir.ElementAddress(call.Word(0), call.Word(1), JavaType::kChar);
}

Outcome GetChar(const Invocation& call) {
  IrBuilder& ir = call.ir;
  llvm::Value* unit =
      ir.Load(ir.getInt16Ty(), CharAddress(call), ir.AliasClassOfElements(JavaType::kByte));
  return JavaValue{ir.Widen(unit, JavaType::kChar)};
}

Outcome PutChar(const Invocation& call) {
  IrBuilder& ir = call.ir;
  ir.Store(ir.Narrow(call.Word(2), JavaType::kChar), CharAddress(call),
           ir.AliasClassOfElements(JavaType::kByte));
  return JavaValue();
}

// Between primitive arrays of one type. A copy that would throw is left to the interpreter.
Outcome ArrayCopy(const Invocation& call) {
  IrBuilder& ir = call.ir;
  const Class* klass = call.arguments[0].type;
  History* history = call.at.state.task.history;
  if (!history || history->HasExitedAt(call.at.method, call.at.pc(), Activation::Role::kExit) ||
      !klass || klass != call.arguments[2].type ||
      klass->object_kind != ObjectKind::kPrimitiveArray) {
    return std::nullopt;
  }
  llvm::BasicBlock* slow = ir.NewBlock();
  const auto widen = [&](llvm::Value* value) { return ir.CreateZExt(value, ir.getInt64Ty()); };
  const JavaType element = klass->component_type->type;
  llvm::Value* count = widen(call.Word(4));
  const auto locate = [&](size_t word) {
    if (!call.arguments[word].is_nonzero) ir.LeaveRarely(ir.CreateIsNull(call.Word(word)), slow);
    llvm::Value* end = ir.CreateAdd(widen(call.Word(word + 1)), count);
    ir.LeaveRarely(ir.CreateICmpUGT(end, widen(LengthOf(call.at, call.arguments[word]))), slow);
    return ir.ElementAddress(call.Word(word), call.Word(word + 1), element);
  };
  llvm::Value* from = locate(0);
  llvm::Value* to = locate(2);
  ir.CallHelper(Helper::kCopyBytes, {to, from, ir.CreateShl(count, SizeShift(element))})
      ->setMetadata(llvm::LLVMContext::MD_tbaa, ir.AliasClassOfElements(element));
  llvm::BasicBlock* done = ir.GetInsertBlock();
  ir.SetInsertPoint(slow);
  call.at.Exit();
  ir.SetInsertPoint(done);
  return JavaValue();
}

struct Intrinsic {
  std::string_view owner;
  std::string_view name;
  Outcome (*translate)(const Invocation&);
};

namespace id = llvm::Intrinsic;

// Each covers every overload.
constexpr Intrinsic kIntrinsics[] = {
    {"Math;", "abs", Operation<id::abs, id::fabs>},
    {"Math;", "min", Operation<id::smin, id::minimum>},
    {"Math;", "max", Operation<id::smax, id::maximum>},
    {"Math;", "sqrt", Operation<id::sqrt>},
    {"Math;", "floor", Rounding<id::floor>},
    {"Math;", "ceil", Rounding<id::ceil>},
    {"Math;", "rint", Rounding<id::roundeven>},
    {"Math;", "fma", FusedMultiplyAdd},
    {"Math;", "multiplyHigh", MultiplyHigh},
    {"StrictMath;", "sqrt", Operation<id::sqrt>},
    {"Integer;", "bitCount", Operation<id::ctpop>},
    {"Integer;", "numberOfLeadingZeros", Operation<id::ctlz>},
    {"Integer;", "numberOfTrailingZeros", Operation<id::cttz>},
    {"Integer;", "reverseBytes", Operation<id::bswap>},
    {"Long;", "bitCount", Operation<id::ctpop>},
    {"Long;", "numberOfLeadingZeros", Operation<id::ctlz>},
    {"Long;", "numberOfTrailingZeros", Operation<id::cttz>},
    {"Long;", "reverseBytes", Operation<id::bswap>},
    {"Float;", "floatToRawIntBits", SameBits},
    {"Float;", "intBitsToFloat", SameBits},
    {"Double;", "doubleToRawLongBits", SameBits},
    {"Double;", "longBitsToDouble", SameBits},
    {"Object;", "getClass", GetClass},
    {"Class;", "isInstance", ClassIsInstance},
    {"Class;", "isArray", ClassIsArray},
    {"Thread;", "currentThread", CurrentThread},
    {"Thread;", "onSpinWait", SpinWait},
    {"ref/Reference;", "reachabilityFence", KeepReachable},
    {"StringUTF16;", "getChar", GetChar},
    {"StringUTF16;", "putChar", PutChar},
    {"System;", "arraycopy", ArrayCopy},
};

}  // namespace

std::optional<JavaValue> TryIntrinsic(Activation& at, Method& target, const Registers& arguments) {
  constexpr std::string_view kPackage = "Ljava/lang/";
  const Class& owner = *target.declaring_class;
  if (!owner.loader->IsBoot()) return std::nullopt;
  if (!owner.descriptor().starts_with(kPackage)) return TryUnsafeAccess(at, target, arguments);
  const std::string_view name = target.name();
  for (const Intrinsic& intrinsic : kIntrinsics) {
    if (intrinsic.name == name && intrinsic.owner == owner.descriptor().substr(kPackage.size())) {
      return intrinsic.translate({at, at.ir, target, arguments});
    }
  }
  return std::nullopt;
}

}  // namespace morula::compiler
