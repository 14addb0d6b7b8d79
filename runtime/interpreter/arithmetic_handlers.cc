// Moves, constants, arithmetic, comparisons and conversions.
#include <cmath>
#include <functional>
#include <limits>
#include <type_traits>

#include "runtime/interpreter/handler.h"
#include "runtime/jdk/exceptions.h"

namespace morula::interpreter {
namespace {

// T is uint32_t or uint64_t.
template <typename T>
HANDLER(Move) {
  Write(regs, A(pc), Read<T>(regs, B(pc)));
  NEXT(1);
}

template <typename T>
HANDLER(MoveFrom16) {
  Write(regs, A(pc), Read<T>(regs, pc[1]));
  NEXT(2);
}

template <typename T>
HANDLER(Move16) {
  Write(regs, pc[2], Read<T>(regs, pc[1]));
  NEXT(3);
}

template <typename T>
HANDLER(MoveResult) {
  Write(regs, A(pc), static_cast<T>(result));
  NEXT(1);
}

HANDLER(Const4) {
  Write<int32_t>(regs, A(pc), static_cast<int8_t>(B(pc)));
  NEXT(1);
}

template <typename T, int kLength>
HANDLER(Const) {
  Write<T>(regs, A(pc), Literal(pc));
  NEXT(kLength);
}

HANDLER(ConstWide) {
  Write(regs, A(pc), Read<uint64_t>(pc, 1));
  NEXT(5);
}

HANDLER(ConstWideHigh16) {
  Write(regs, A(pc), uint64_t{pc[1]} << 32);
  NEXT(2);
}

// Integers add, subtract and multiply as unsigned ones, which wrap.
template <typename T>
using Wrapping = typename std::conditional_t<std::is_integral_v<T>, std::make_unsigned<T>,
                                             std::type_identity<T>>::type;

template <typename T>
T Negate(T value) {
  return static_cast<T>(-static_cast<Wrapping<T>>(value));
}

template <typename T>
T Complement(T value) {
  return ~value;
}

// An operation says how its right operand is read, and whether a zero there throws.
template <typename T, typename Function>
struct Plain {
  using Left = T;
  using Right = T;
  static constexpr bool kDivides = false;
  static T Apply(Wrapping<T> left, Wrapping<T> right) { return Function()(left, right); }
};

template <typename T>
using Add = Plain<T, std::plus<>>;
template <typename T>
using Subtract = Plain<T, std::minus<>>;
template <typename T>
using Multiply = Plain<T, std::multiplies<>>;
template <typename T>
using And = Plain<T, std::bit_and<>>;
template <typename T>
using Or = Plain<T, std::bit_or<>>;
template <typename T>
using Xor = Plain<T, std::bit_xor<>>;

struct ReverseSubtract : Subtract<int32_t> {
  static int32_t Apply(int32_t first, int32_t second) {
    return Subtract<int32_t>::Apply(second, first);
  }
};

// The processor traps when the least integer is divided by -1.
template <typename T>
struct Divide : Add<T> {
  static constexpr bool kDivides = std::is_integral_v<T>;
  static T Apply(T left, T right) { return kDivides && right == -1 ? Negate(left) : left / right; }
};

template <typename T>
struct Remainder : Divide<T> {
  static T Apply(T left, T right) {
    if constexpr (std::is_integral_v<T>) {
      return right == -1 ? 0 : left % right;
    } else {
      return std::fmod(left, right);
    }
  }
};

// T is unsigned unless the shift is arithmetic.
template <typename T, bool kLeft>
struct Shift {
  using Left = T;
  using Right = int32_t;
  static constexpr bool kDivides = false;
  static T Apply(T value, int32_t distance) {
    distance &= 8 * sizeof(T) - 1;
    return kLeft ? value << distance : value >> distance;
  }
};

// kUnordered is the result when either is NaN.
template <typename T, int kUnordered>
struct Compare : Add<T> {
  static int32_t Apply(T left, T right) {
    if constexpr (kUnordered > 0) {
      return static_cast<int32_t>(!(left <= right)) - static_cast<int32_t>(left < right);
    } else {
      return static_cast<int32_t>(left > right) - static_cast<int32_t>(!(left >= right));
    }
  }
};

SLOW_HANDLER(DivideByZero) {
  SavePc(regs, pc);
  (void)ThrowDivideByZero(self);
  CONTINUE(Unwind);
}

enum class Operands : uint8_t { kThreeRegisters, kTwoAddress, kLiteral };

template <typename Operation, Operands kOperands>
HANDLER(Binary) {
  using Right = typename Operation::Right;
  constexpr bool kTwoAddress = kOperands == Operands::kTwoAddress;
  const auto left = Read<typename Operation::Left>(regs, kTwoAddress ? A(pc) : B(pc));
  const auto right = kOperands == Operands::kLiteral
                         ? static_cast<Right>(Literal(pc))
                         : Read<Right>(regs, kTwoAddress ? B(pc) : pc[1]);
  if (Operation::kDivides && right == 0) [[unlikely]]
    CONTINUE(DivideByZero);
  Write(regs, A(pc), Operation::Apply(left, right));
  NEXT(kTwoAddress ? 1 : 2);
}

template <typename From, typename To>
auto Convert(From value) {
  if constexpr (std::is_floating_point_v<From> && std::is_integral_v<To>) {
    constexpr auto kLeast = static_cast<From>(std::numeric_limits<To>::min());
    if (value > kLeast && value < -kLeast) [[likely]]
      return static_cast<To>(value);
    if (std::isnan(value)) return To{0};
    return value < 0 ? std::numeric_limits<To>::min() : std::numeric_limits<To>::max();
  } else {
    // The unary plus widens a byte, char or short to a whole register.
    return +static_cast<To>(value);
  }
}

template <typename T, auto kFunction>
HANDLER(Unary) {
  Write(regs, A(pc), kFunction(Read<T>(regs, B(pc))));
  NEXT(1);
}

template <typename From, typename To>
constexpr Handler kConvert = Unary<From, Convert<From, To>>;

// Fills consecutive opcodes.
void AddRun(HandlerTable& table, Opcode first, std::initializer_list<Handler> handlers) {
  Op op = OpOf(first);
  for (const Handler handler : handlers) table[op++] = handler;
}

template <Operands kOperands, typename... Operations>
void AddBinaryRun(HandlerTable& table, Opcode first) {
  AddRun(table, first, {Binary<Operations, kOperands>...});
}

template <Operands kOperands, typename T, typename Second = Subtract<T>>
void AddIntegerRun(HandlerTable& table, Opcode first) {
  using Unsigned = std::make_unsigned_t<T>;
  AddBinaryRun<kOperands, Add<T>, Second, Multiply<T>, Divide<T>, Remainder<T>, And<T>, Or<T>,
               Xor<T>, Shift<Unsigned, true>, Shift<T, false>, Shift<Unsigned, false>>(table,
                                                                                       first);
}

template <Operands kOperands, typename T>
void AddFloatRun(HandlerTable& table, Opcode first) {
  AddBinaryRun<kOperands, Add<T>, Subtract<T>, Multiply<T>, Divide<T>, Remainder<T>>(table, first);
}

void AddMoves(HandlerTable& table) {
  using Word = uint32_t;
  using Wide = uint64_t;
  AddRun(table, Opcode::kMove,
         {Move<Word>, MoveFrom16<Word>, Move16<Word>, Move<Wide>, MoveFrom16<Wide>, Move16<Wide>,
          Move<Word>, MoveFrom16<Word>, Move16<Word>});
  // The last is move-exception.
  AddRun(table, Opcode::kMoveResult,
         {MoveResult<Word>, MoveResult<Wide>, MoveResult<Word>, MoveResult<Word>});
  AddRun(table, Opcode::kConst4,
         {Const4, Const<int32_t, 2>, Const<int32_t, 3>, Const<int32_t, 2>, Const<int64_t, 2>,
          Const<int64_t, 3>, ConstWide, ConstWideHigh16});
}

}  // namespace

void AddArithmeticHandlers(HandlerTable& table) {
  using enum Operands;
  AddMoves(table);
  AddBinaryRun<kThreeRegisters, Compare<float, -1>, Compare<float, 1>, Compare<double, -1>,
               Compare<double, 1>, Compare<int64_t, -1>>(table, Opcode::kCmplFloat);
  AddRun(table, Opcode::kNegInt,
         {Unary<int32_t, Negate<int32_t>>, Unary<int32_t, Complement<int32_t>>,
          Unary<int64_t, Negate<int64_t>>, Unary<int64_t, Complement<int64_t>>,
          Unary<float, Negate<float>>, Unary<double, Negate<double>>});
  AddRun(table, Opcode::kIntToLong,
         {kConvert<int32_t, int64_t>, kConvert<int32_t, float>, kConvert<int32_t, double>,
          kConvert<int64_t, int32_t>, kConvert<int64_t, float>, kConvert<int64_t, double>,
          kConvert<float, int32_t>, kConvert<float, int64_t>, kConvert<float, double>,
          kConvert<double, int32_t>, kConvert<double, int64_t>, kConvert<double, float>,
          kConvert<int32_t, int8_t>, kConvert<int32_t, uint16_t>, kConvert<int32_t, int16_t>});

  AddIntegerRun<kThreeRegisters, int32_t>(table, Opcode::kAddInt);
  AddIntegerRun<kThreeRegisters, int64_t>(table, Opcode::kAddLong);
  AddFloatRun<kThreeRegisters, float>(table, Opcode::kAddFloat);
  AddFloatRun<kThreeRegisters, double>(table, Opcode::kAddDouble);
  AddIntegerRun<kTwoAddress, int32_t>(table, Opcode::kAddInt2Addr);
  AddIntegerRun<kTwoAddress, int64_t>(table, Opcode::kAddLong2Addr);
  AddFloatRun<kTwoAddress, float>(table, Opcode::kAddFloat2Addr);
  AddFloatRun<kTwoAddress, double>(table, Opcode::kAddDouble2Addr);
  // There are no /lit16 shifts: the /lit8 run overwrites those three.
  AddIntegerRun<kLiteral, int32_t, ReverseSubtract>(table, Opcode::kAddIntLit16);
  AddIntegerRun<kLiteral, int32_t, ReverseSubtract>(table, Opcode::kAddIntLit8);
}

}  // namespace morula::interpreter
