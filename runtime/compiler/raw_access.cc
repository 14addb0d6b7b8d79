// Unsafe, VarHandles and method handles.
#include "runtime/compiler/instructions.h"
#include "runtime/jdk/invoke/handle_intrinsics.h"
#include "runtime/jdk/invoke/var_handle_access.h"

namespace morula::compiler {
namespace {

using Operation = VarHandleAccess::Operation;
using Order = VarHandleAccess::Order;
using Place = VarHandleAccess::Place;

constexpr llvm::AtomicOrdering kSequential = llvm::AtomicOrdering::SequentiallyConsistent;

llvm::AtomicOrdering OrderingOf(Order order, llvm::AtomicOrdering one_way) {
  if (order == Order::kPlain) return llvm::AtomicOrdering::NotAtomic;
  return order == Order::kVolatile ? kSequential : one_way;
}

// Nothing for a set. It reads `operation`, `order`, `type` and `big_endian`.
llvm::Value* Perform(IrBuilder& ir, const VarHandleAccess& access, llvm::Value* address,
                     std::span<const JavaValue> words) {
  llvm::Type* bits = ir.getIntNTy(8 << SizeShift(access.type));
  const auto swap = [&](llvm::Value* value) {
    return access.big_endian ? ir.CreateUnaryIntrinsic(llvm::Intrinsic::bswap, value) : value;
  };
  const auto operand = [&](size_t index) {
    return swap(ir.Coerce(words[IsWide(access.type) ? 2 * index : index].ir, bits));
  };
  const llvm::Align alignment(access.order == Order::kPlain ? 1 : 1 << SizeShift(access.type));
  switch (access.operation) {
    case Operation::kGet: {
      llvm::LoadInst* load = ir.CreateAlignedLoad(bits, address, alignment);
      load->setAtomic(OrderingOf(access.order, llvm::AtomicOrdering::Acquire));
      return swap(load);
    }
    case Operation::kSet:
      ir.CreateAlignedStore(operand(0), address, alignment)
          ->setAtomic(OrderingOf(access.order, llvm::AtomicOrdering::Release));
      return nullptr;
    case Operation::kCompareAndSet:
    case Operation::kCompareAndExchange: {
      llvm::Value* expected = operand(0);
      llvm::Value* pair = ir.CreateAtomicCmpXchg(address, expected, operand(1), llvm::MaybeAlign(),
                                                 kSequential, kSequential);
      return ir.CreateExtractValue(pair, access.operation == Operation::kCompareAndSet);
    }
    default:
      break;
  }
  using enum llvm::AtomicRMWInst::BinOp;
  constexpr llvm::AtomicRMWInst::BinOp kUpdates[] = {Xchg, Add, Or, And, Xor};
  const int update = static_cast<int>(access.operation) - static_cast<int>(Operation::kGetAndSet);
  return ir.CreateAtomicRMW(kUpdates[update], address, operand(0), llvm::MaybeAlign(), kSequential);
}

JavaValue Access(IrBuilder& ir, const VarHandleAccess& access, llvm::Value* address,
                 std::span<const JavaValue> words) {
  llvm::Value* result = Perform(ir, access, address, words);
  if (access.type == JavaType::kReference && access.operation != Operation::kGet) {
    ir.MarkCard(address, nullptr);
  }
  if (!result) return {};
  if (access.type == JavaType::kBoolean && !result->getType()->isIntegerTy(1)) {
    result = ir.CreateIsNotNull(result);
  }
  if (result->getType()->isIntegerTy(1)) return {ir.CreateZExt(result, ir.getInt32Ty())};
  return {ir.Widen(ir.Narrow(result, access.type), access.type)};
}

bool Consume(std::string_view& text, std::string_view start) {
  const bool found = text.starts_with(start);
  if (found) text.remove_prefix(start.size());
  return found;
}

template <typename T, size_t kCount>
std::optional<T> ConsumeAny(std::string_view& text,
                            const std::pair<std::string_view, T> (&names)[kCount]) {
  for (const auto& [name, value] : names) {
    if (Consume(text, name)) return value;
  }
  return std::nullopt;
}

// Unsafe's accessors are named by operation, type and order.
std::optional<VarHandleAccess> ParseAccessor(std::string_view name) {
  using enum Operation;
  using enum JavaType;
  static constexpr std::pair<std::string_view, Operation> kOperations[] = {
      {"getAndSet", kGetAndSet},
      {"getAndAdd", kGetAndAdd},
      {"compareAndSet", kCompareAndSet},
      {"weakCompareAndSet", kCompareAndSet},
      {"compareAndExchange", kCompareAndExchange},
      {"get", kGet},
      {"put", kSet}};
  static constexpr std::pair<std::string_view, JavaType> kTypes[] = {
      {"Reference", kReference}, {"Int", kInt},     {"Long", kLong},
      {"Boolean", kBoolean},     {"Byte", kByte},   {"Char", kChar},
      {"Short", kShort},         {"Float", kFloat}, {"Double", kDouble}};
  static constexpr std::pair<std::string_view, Order> kOrders[] = {
      {"Volatile", Order::kVolatile},
      {"Opaque", Order::kOpaque},
      {"Acquire", Order::kAcquireOrRelease},
      {"Release", Order::kAcquireOrRelease},
      {"Plain", Order::kPlain},
      {"Unaligned", Order::kPlain}};
  const std::optional<Operation> operation = ConsumeAny(name, kOperations);
  const std::optional<JavaType> type = ConsumeAny(name, kTypes);
  const Order order = ConsumeAny(name, kOrders).value_or(Order::kPlain);
  if (!operation || !type || !name.empty()) return std::nullopt;
  if (*operation == kGetAndAdd && *type != kInt && *type != kLong) return std::nullopt;
  return VarHandleAccess{.operation = *operation, .order = order, .type = *type};
}

size_t CountValues(Operation operation) {
  if (operation == Operation::kGet) return 0;
  return operation == Operation::kCompareAndSet || operation == Operation::kCompareAndExchange ? 2
                                                                                               : 1;
}

// Whatever fails a check goes to the derived method, which throws or converts.
class InlineVarHandle {
 public:
  InlineVarHandle(Activation& at, const VarHandleAccess& access, const Registers& arguments)
      : at_(at),
        ir_(at.ir),
        access_(access),
        words_(std::span(arguments).subspan(1)),
        slow_(at.ir.NewBlock()) {}

  JavaValue Translate() {
    llvm::Value* address = Locate();
    if (access_.value_class) {
      for (const JavaValue& value : words_)
        Require(IsInstance(at_, value, *access_.value_class, true));
    }
    return Access(ir_, access_, address, words_);
  }

  llvm::BasicBlock* slow() const { return slow_; }

 private:
  void Require(llvm::Value* condition) {
    if (condition != ir_.getTrue()) ir_.LeaveRarely(ir_.CreateNot(condition), slow_);
  }

  JavaValue Take() {
    const JavaValue word = words_.front();
    words_ = words_.subspan(1);
    return word;
  }

  llvm::Value* Locate() {
    if (access_.place == Place::kStaticField) {
      return ir_.AddressIn(JavaValue::Constant(ir_, access_.static_base).ir, access_.offset);
    }
    const JavaValue holder = Take();
    if (access_.place == Place::kInstanceField) {
      Require(IsInstance(at_, holder, *access_.holder_class, false));
      return ir_.AddressIn(holder.ir, access_.offset);
    }
    Require(ir_.CreateIsNotNull(holder.ir));
    Require(
        ir_.CreateICmpEQ(ClassOf(at_, holder), ir_.getInt32(LowPtr(access_.holder_class).bits())));
    const bool is_view = access_.place == Place::kByteArrayView;
    llvm::Value* index = Take().ir;
    llvm::Value* length = LengthOf(at_, holder);
    Require(ir_.CreateICmpULT(index, length));
    if (is_view) {
      Require(ir_.CreateICmpULT(
          ir_.CreateAdd(index, ir_.getInt32((1 << SizeShift(access_.type)) - 1)), length));
    }
    return ir_.ElementAddress(holder.ir, index, is_view ? JavaType::kByte : access_.type);
  }

  Activation& at_;
  IrBuilder& ir_;
  const VarHandleAccess& access_;
  std::span<const JavaValue> words_;
  llvm::BasicBlock* slow_;
};

std::optional<JavaValue> TryVarHandle(Activation& at, Method& target, const Registers& arguments) {
  const std::optional<VarHandleAccess> access =
      PeekVarHandleAccess(target, arguments[0].AsObject());
  if (!access || access->result_class ||
      (access->place != Place::kStaticField && !access->holder_class)) {
    return std::nullopt;
  }
  InlineVarHandle inlined(at, *access, arguments);
  Join join(at.ir);
  const JavaValue result = inlined.Translate();
  join.Add(target.return_type == JavaType::kVoid ? JavaValue() : result);
  at.ir.SetInsertPoint(inlined.slow());
  join.Add(CallEntryPoint(at, target, arguments));
  return join.Finish();
}

}  // namespace

std::optional<JavaValue> TryUnsafeAccess(Activation& at, Method& target,
                                         const Registers& arguments) {
  IrBuilder& ir = at.ir;
  if (target.declaring_class->descriptor() != "Ljdk/internal/misc/Unsafe;") return std::nullopt;
  const std::string_view name = target.name();
  if (name.ends_with("Fence")) {
    ir.CreateFence(name == "fullFence" ? kSequential : llvm::AtomicOrdering::AcquireRelease);
    return JavaValue();
  }
  const std::optional<VarHandleAccess> access = ParseAccessor(name);
  // The receiver, the base, and two words of offset.
  constexpr size_t kFirstValue = 4;
  const std::string_view shorty = target.shorty();
  if (!access || !shorty.substr(1).starts_with("LJ") ||
      shorty.size() != 3 + CountValues(access->operation)) {
    return std::nullopt;
  }
  // A null base makes the offset an address.
  llvm::Value* base = ir.CreateShl(ir.Coerce(arguments[1].ir, ir.getInt64Ty()), Ref::kShift);
  llvm::Value* address = ir.CreatePtrAdd(ir.CreateIntToPtr(base, ir.getPtrTy()),
                                         ir.Coerce(arguments[2].ir, ir.getInt64Ty()));
  return Access(ir, *access, address, std::span(arguments).subspan(kFirstValue));
}

std::optional<JavaValue> TryHandleCall(Activation& at, Method& target, const Registers& arguments) {
  if (arguments.empty()) return std::nullopt;
  const std::optional<HandleIntrinsic> intrinsic = HandleIntrinsicOf(target);
  if (!intrinsic) return TryVarHandle(at, target, arguments);
  const bool is_basic = intrinsic == HandleIntrinsic::kInvokeBasic;
  Object* constant = (is_basic ? arguments.front() : arguments.back()).AsObject();
  if (!constant) return std::nullopt;
  Method* callee = is_basic ? PeekHandleEntry(constant) : PeekMemberTarget(constant);
  if (!callee || (callee->IsStatic() && !callee->declaring_class->IsInitialized()))
    return std::nullopt;
  Registers passed(arguments.begin(), arguments.end() - (is_basic ? 0 : 1));
  if (!callee->IsStatic()) passed[0] = at.CheckNotNull(passed[0]);
  return (intrinsic >= HandleIntrinsic::kLinkToVirtual ? CallDispatched : CallExactly)(at, *callee,
                                                                                       passed);
}

}  // namespace morula::compiler
