// Arithmetic, conversions and comparisons, with Java's results where LLVM would have none.
#include "runtime/compiler/instructions.h"

namespace morula::compiler {
namespace {

// In the order of the opcodes.
enum class Binary : uint8_t { kAdd, kSub, kMul, kDiv, kRem, kAnd, kOr, kXor, kShl, kShr, kUshr };

JavaType TypeOf(Operand operand) {
  switch (operand) {
    case Operand::kLong:
      return JavaType::kLong;
    case Operand::kFloat:
      return JavaType::kFloat;
    case Operand::kDouble:
      return JavaType::kDouble;
    default:
      return JavaType::kInt;
  }
}

int Distance(Opcode first, Opcode opcode) {
  return static_cast<int>(opcode) - static_cast<int>(first);
}

// The least value divided by -1 is itself, where the processor would trap.
llvm::Value* Divide(Activation& at, Binary operation, llvm::Value* left, llvm::Value* right) {
  IrBuilder& ir = at.ir;
  at.ThrowIf(ir.CreateIsNull(right), Helper::kThrowDivideByZero);
  llvm::Type* type = left->getType();
  llvm::Value* is_minus_one = ir.CreateICmpEQ(right, llvm::Constant::getAllOnesValue(type));
  if (is_minus_one != ir.getFalse()) {
    right = ir.CreateSelect(is_minus_one, llvm::ConstantInt::get(type, 1), right);
    if (operation == Binary::kDiv) left = ir.CreateSelect(is_minus_one, ir.CreateNeg(left), left);
  }
  return operation == Binary::kDiv ? ir.CreateSDiv(left, right) : ir.CreateSRem(left, right);
}

llvm::Value* ComputeInteger(Activation& at, Binary operation, llvm::Value* left,
                            llvm::Value* right) {
  using enum llvm::Instruction::BinaryOps;
  constexpr llvm::Instruction::BinaryOps kOperations[] = {Add, Sub, Mul, SDiv, SRem, And,
                                                          Or,  Xor, Shl, AShr, LShr};
  if (operation == Binary::kDiv || operation == Binary::kRem) {
    return Divide(at, operation, left, right);
  }
  if (operation >= Binary::kShl) {
    llvm::Type* type = left->getType();
    right = at.ir.CreateZExt(at.ir.CreateAnd(right, type->getScalarSizeInBits() - 1), type);
  }
  return at.ir.CreateBinOp(kOperations[static_cast<int>(operation)], left, right);
}

llvm::Value* ComputeFloating(IrBuilder& ir, Binary operation, llvm::Value* left,
                             llvm::Value* right) {
  using enum llvm::Instruction::BinaryOps;
  constexpr llvm::Instruction::BinaryOps kOperations[] = {FAdd, FSub, FMul, FDiv};
  if (operation != Binary::kRem) {
    return ir.CreateBinOp(kOperations[static_cast<int>(operation)], left, right);
  }
  llvm::Value* operands[] = {ir.CreateFPExt(left, ir.getDoubleTy()),
                             ir.CreateFPExt(right, ir.getDoubleTy())};
  return ir.CreateFPTrunc(ir.CallHelper(Helper::kRemainder, operands), left->getType());
}

llvm::Value* ComputeBinary(Activation& at, const Instruction& instruction) {
  const OpcodeInfo& info = instruction.info();
  const bool in_place = instruction.opcode >= Opcode::kAddInt2Addr;
  llvm::Value* left = at.Get(in_place ? instruction.a : instruction.b, TypeOf(info.a));
  llvm::Value* right =
      in_place ? at.Get(instruction.b, TypeOf(info.b)) : at.Get(instruction.c, TypeOf(info.c));
  const int index = Distance(in_place ? Opcode::kAddInt2Addr : Opcode::kAddInt, instruction.opcode);
  const int integers = Distance(Opcode::kAddInt, Opcode::kAddLong);
  if (index < 2 * integers)
    return ComputeInteger(at, static_cast<Binary>(index % integers), left, right);
  const int floats = Distance(Opcode::kAddFloat, Opcode::kAddDouble);
  return ComputeFloating(at.ir, static_cast<Binary>((index - 2 * integers) % floats), left, right);
}

llvm::Value* ComputeWithLiteral(Activation& at, const Instruction& instruction) {
  const Opcode first =
      instruction.opcode >= Opcode::kAddIntLit8 ? Opcode::kAddIntLit8 : Opcode::kAddIntLit16;
  const auto operation = static_cast<Binary>(Distance(first, instruction.opcode));
  llvm::Value* left = at.Get(instruction.b, JavaType::kInt);
  llvm::Value* right = at.ir.getInt32(instruction.literal);
  if (operation == Binary::kSub) std::swap(left, right);
  return ComputeInteger(at, operation, left, right);
}

llvm::Value* ComputeUnary(Activation& at, const Instruction& instruction) {
  IrBuilder& ir = at.ir;
  llvm::Value* value = at.Get(instruction.b, TypeOf(instruction.info().b));
  const auto truncate = [&](JavaType type) { return ir.Widen(ir.Narrow(value, type), type); };
  switch (instruction.opcode) {
    case Opcode::kNegInt:
    case Opcode::kNegLong:
      return ir.CreateNeg(value);
    case Opcode::kNotInt:
    case Opcode::kNotLong:
      return ir.CreateNot(value);
    case Opcode::kNegFloat:
    case Opcode::kNegDouble:
      return ir.CreateFNeg(value);
    case Opcode::kIntToByte:
      return truncate(JavaType::kByte);
    case Opcode::kIntToChar:
      return truncate(JavaType::kChar);
    case Opcode::kIntToShort:
      return truncate(JavaType::kShort);
    default:
      break;
  }
  llvm::Type* from = value->getType();
  llvm::Type* to = ir.TypeOf(TypeOf(instruction.info().a));
  if (from->isIntegerTy()) {
    return to->isIntegerTy() ? ir.CreateSExtOrTrunc(value, to) : ir.CreateSIToFP(value, to);
  }
  return to->isIntegerTy() ? ir.CreateIntrinsic(llvm::Intrinsic::fptosi_sat, {to, from}, {value})
                           : ir.CreateFPCast(value, to);
}

}  // namespace

void TranslateArithmetic(Activation& at, const Instruction& instruction) {
  const auto compute = instruction.opcode < Opcode::kAddInt        ? ComputeUnary
                       : instruction.opcode < Opcode::kAddIntLit16 ? ComputeBinary
                                                                   : ComputeWithLiteral;
  at.Set(instruction.a, {compute(at, instruction)});
}

void TranslateComparison(Activation& at, const Instruction& instruction) {
  IrBuilder& ir = at.ir;
  const JavaType type = TypeOf(instruction.info().b);
  llvm::Value* left = at.Get(instruction.b, type);
  llvm::Value* right = at.Get(instruction.c, type);
  const bool nan_is_greater =
      instruction.opcode == Opcode::kCmpgFloat || instruction.opcode == Opcode::kCmpgDouble;
  using enum llvm::CmpInst::Predicate;
  const auto test = [&](llvm::CmpInst::Predicate integer, llvm::CmpInst::Predicate floating) {
    return ir.CreateZExt(ir.CreateCmp(type == JavaType::kLong ? integer : floating, left, right),
                         ir.getInt32Ty());
  };
  llvm::Value* greater = test(ICMP_SGT, nan_is_greater ? FCMP_UGT : FCMP_OGT);
  llvm::Value* result = ir.CreateSub(greater, test(ICMP_SLT, nan_is_greater ? FCMP_OLT : FCMP_ULT));
  if (!llvm::isa<llvm::Constant>(result))
    at.state.comparisons[result] = {left, right, nan_is_greater};
  at.Set(instruction.a, {result});
}

}  // namespace morula::compiler
