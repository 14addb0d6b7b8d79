// Calls: choosing the target from types and the receiver profile, and the calling convention.
#include <algorithm>

#include "dexfmt/dex_file.h"
#include "runtime/compiler/instructions.h"
#include "runtime/interpreter/method_body.h"
#include "runtime/jdk/invoke/linkage.h"

namespace morula::compiler {
namespace {

// It leaves room for an appendix.
llvm::Value* StoreArguments(Activation& at, const Registers& arguments) {
  IrBuilder& ir = at.ir;
  llvm::Value* words = at.state.ArgumentWords(arguments.size() + 1);
  llvm::MDNode* alias = ir.AliasClass("arguments");
  for (size_t i = 0; i < arguments.size(); ++i) {
    if (!arguments[i].ir) continue;
    ir.Store(arguments[i].ir, ir.CreateConstInBoundsGEP1_64(ir.getInt32Ty(), words, i), alias)
        ->setAlignment(llvm::Align(sizeof(uint32_t)));
  }
  return words;
}

JavaValue TakeResult(Activation& at, llvm::Value* bits, JavaType type) {
  at.UnwindIfPending();
  return {type == JavaType::kVoid ? nullptr : at.ir.Coerce(bits, at.ir.TypeOf(type))};
}

// `slot`, if there is one, is for the stub that an empty slot leads to.
JavaValue CallThrough(Activation& at, llvm::Value* method, const Registers& arguments,
                      JavaType type, llvm::Value* slot = nullptr) {
  IrBuilder& ir = at.ir;
  llvm::SmallVector<llvm::Value*, 4> operands{ir.self(), ir.LowAddress(method, 0),
                                              StoreArguments(at, arguments)};
  llvm::SmallVector<llvm::Type*, 4> types(3, ir.getPtrTy());
  if (slot) {
    operands.push_back(slot);
    types.push_back(slot->getType());
  }
  at.MarkPosition();
  llvm::CallInst* call = ir.CreateCall(llvm::FunctionType::get(ir.getInt64Ty(), types, false),
                                       ir.Load(ir.getPtrTy(), operands[1]), operands);
  call->setCannotMerge();
  call->setDoesNotThrow();
  return TakeResult(at, call, type);
}

// Needs no branch: an empty slot gives the address of a stub that fills it.
JavaValue CallThroughSlot(Activation& at, const Method& target, const Registers& arguments,
                          bool initializes) {
  const auto [distance, slot] = at.Peek(Symbol::Callee(&target, initializes));
  llvm::Value* method = at.ir.CreateAdd(distance, at.ir.getInt32(kUnresolvedCalleeAddress));
  return CallThrough(at, method, arguments, target.return_type, slot);
}

JavaValue CallByHelper(Activation& at, Helper helper, const Symbol& symbol,
                       const Registers& arguments, JavaType type) {
  const auto [known, slot] = at.Peek(symbol);
  llvm::Value* words = StoreArguments(at, arguments);
  return TakeResult(at, at.CallHelper(helper, {at.ir.self(), known, words, slot}), type);
}

bool UsesVtable(const Method& resolved) {
  return resolved.IsCopied() || !resolved.declaring_class->IsInterface();
}

llvm::Value* LoadFromVtable(Activation& at, const Method& resolved, const JavaValue& receiver) {
  llvm::Value* vtable = at.ir.LoadMetadata(ClassOf(at, receiver), offsetof(Class, vtable));
  return at.ir.LoadMetadata(vtable, resolved.vtable_index * sizeof(LowPtr<Method>));
}

JavaValue CallUnknown(Activation& at, Method& resolved, const Registers& arguments) {
  if (!UsesVtable(resolved)) {
    return CallByHelper(at, Helper::kDispatch, Symbol::Of(&resolved), arguments,
                        resolved.return_type);
  }
  return CallThrough(at, LoadFromVtable(at, resolved, arguments[0]), arguments,
                     resolved.return_type);
}

// Null unless every receiver that the value can be has the same target.
Method* FindOnlyTarget(Activation& at, Method& resolved, const JavaValue& receiver) {
  if (resolved.IsStaticallyBound()) return &resolved;
  if (!receiver.type || (!receiver.type->IsSubtypeOf(resolved.declaring_class))) return nullptr;
  if (resolved.IsCopied() && !receiver.is_exact) return nullptr;
  Method* target = receiver.type->SelectMethod(&resolved);
  if (!target || target->IsAbstract() || (!UsesVtable(resolved) && !target->IsPublic()))
    return nullptr;
  const bool is_only = receiver.is_exact || target->IsFinal();
  return is_only && at.state.Assume(target->declaring_class) ? target : nullptr;
}

// Tests for the receivers that the interpreter saw, and inlines their methods.
class GuardedCall {
 public:
  GuardedCall(Activation& at, Method& resolved, const Registers& arguments)
      : at_(at), ir_(at.ir), resolved_(resolved), arguments_(arguments), join_(at.ir) {}

  JavaValue Translate(const ReceiverCache& cache) {
    std::vector<ReceiverCache::Entry> seen;
    for (const ReceiverCache::Entry& entry : cache.entries) {
      const Class* known = arguments_[0].type;
      if (entry.receiver.LoadAcquire() && (!known || entry.receiver->IsSubtypeOf(known))) {
        seen.push_back(entry);
      }
    }
    const bool is_complete =
        !cache.megamorphic && !seen.empty() && at_.state.task.speculation == Speculation::kBold;
    const bool shares_target = seen.size() == 2 && seen[0].target == seen[1].target;
    if (shares_target && UsesVtable(resolved_)) {
      if (ShouldInline(at_, *seen[0].target, arguments_)) TestTarget(*seen[0].target, is_complete);
      if (!is_complete || arms_ == 0) return FinishWithCall();
    } else if (cache.megamorphic) {
      return FinishWithCall();
    } else {
      for (const auto& entry : seen) TestClass(entry, is_complete && &entry == &seen.back());
      if (!is_complete) return FinishWithCall();
    }
    at_.Exit();
    const JavaValue result = join_.Finish();
    if (seen.size() == 1 && ir_.IsReachable()) {
      at_.Learn({arguments_[0].ir, seen[0].receiver, true, true});
    }
    return result;
  }

 private:
  void TestClass(const ReceiverCache::Entry& entry, bool is_last) {
    Registers arguments = arguments_;
    arguments[0] = {arguments_[0].ir, entry.receiver, true, true};
    AddArm(ClassOf(at_, arguments_[0]), entry.receiver.bits(), is_last, *entry.target, arguments);
  }

  void TestTarget(Method& target, bool is_last) {
    AddArm(LoadFromVtable(at_, resolved_, arguments_[0]), LowPtr(&target).bits(), is_last, target,
           arguments_);
  }

  void AddArm(llvm::Value* actual, uint32_t expected, bool is_last, Method& target,
              const Registers& arguments) {
    llvm::BasicBlock* match = ir_.NewBlock();
    llvm::BasicBlock* other = ir_.NewBlock();
    llvm::Value* differs = ir_.CreateICmpNE(actual, ir_.getInt32(expected));
    if (is_last) {
      ir_.BranchRarely(differs, other, match);
    } else {
      ir_.CreateCondBr(differs, other, match);
    }
    ir_.SetInsertPoint(match);
    join_.Add(CallExactly(at_, target, arguments));
    ir_.SetInsertPoint(other);
    ++arms_;
  }

  JavaValue FinishWithCall() {
    join_.Add(CallUnknown(at_, resolved_, arguments_));
    return join_.Finish();
  }

  Activation& at_;
  IrBuilder& ir_;
  Method& resolved_;
  const Registers& arguments_;
  Join join_;
  int arms_ = 0;
};

JavaValue Inline(Activation& at, Method& target, const Registers& arguments) {
  at.state.inlined_size += at.state.PlanOf(target).warm_size;
  return Activation(at.state, target, &at).Run(arguments);
}

JavaValue CallStatic(Activation& at, Method& target, const Registers& arguments) {
  const Class& owner = *target.declaring_class;
  if (!at.NeedsInitialization(owner)) return CallExactly(at, target, arguments);
  if (const std::optional<JavaValue> result = TryIntrinsic(at, target, arguments)) return *result;
  if (!ShouldInline(at, target, arguments)) return CallThroughSlot(at, target, arguments, true);
  // No program can tell whether a JDK class was initialised for a method that only computes. One
  // that can exit or poll may be found on the stack, for which its class must be there.
  const MethodPlan& plan = at.state.PlanOf(target);
  if (!owner.loader->IsBoot() || plan.can_throw || plan.has_loop ||
      plan.warm_size != target.code()->insns_size) {
    at.Resolve(Symbol::Of(Symbol::Kind::kStatics, &owner));
  }
  return Inline(at, target, arguments);
}

JavaValue CallLinked(Activation& at, const Instruction& instruction, Registers arguments,
                     JavaType type) {
  const bool is_site = instruction.info().index_kind == IndexKind::kCallSite;
  if (instruction.info().index_kind == IndexKind::kMethodAndProto) {
    arguments[0] = at.CheckNotNull(arguments[0]);
  }
  Runtime& runtime = at.state.runtime;
  const std::optional<LinkedCall> call =
      at.state.IsAheadOfTime() ? std::nullopt
      : is_site                ? PeekCallSite(runtime, at.method, CallSiteIndex(instruction.index))
                               : PeekPolymorphic(runtime, *at.method.declaring_class,
                                                 MethodIndex(instruction.index), ProtoOfCall(at.dex, instruction));
  if (!call) {
    return CallByHelper(at, Helper::kCallLinked, Symbol::Operand(&at.method, at.pc()), arguments,
                        type);
  }
  if (call->appendix) arguments.push_back(JavaValue::Constant(at.ir, call->appendix));
  return CallExactly(at, *call->target, arguments);
}

JavaValue CallNamed(Activation& at, const Instruction& instruction, Registers arguments,
                    JavaType type) {
  const InvokeKind kind = InvokeKindOf(instruction.opcode);
  const bool dispatches = kind == InvokeKind::kVirtual || kind == InvokeKind::kInterface;
  Method* resolved = at.resolver.PeekMethod(MethodIndex(instruction.index), kind);
  if (resolved && resolved->IsCopied() &&
      !at.state.Assume(
          at.resolver.PeekType(at.dex.GetMethodId(MethodIndex(instruction.index)).owner))) {
    resolved = nullptr;
  }
  if (!resolved || !at.state.Assume(resolved->declaring_class) ||
      (resolved->IsCopied() && !dispatches)) {
    const Symbol operand = Symbol::Operand(&at.method, at.pc());
    llvm::Value* method = at.Resolve(operand);
    if (kind != InvokeKind::kStatic) at.CheckNotNull(arguments[0]);
    return dispatches ? CallByHelper(at, Helper::kDispatch, operand, arguments, type)
                      : CallThrough(at, method, arguments, type);
  }
  if (kind == InvokeKind::kStatic) return CallStatic(at, *resolved, arguments);
  arguments[0] = at.CheckNotNull(arguments[0]);
  if (!dispatches) return CallExactly(at, *resolved, arguments);
  const ReceiverCache* cache = at.plan.profile ? at.plan.profile->ReceiversAt(at.pc()) : nullptr;
  if (!cache || FindOnlyTarget(at, *resolved, arguments[0])) {
    return CallDispatched(at, *resolved, arguments);
  }
  return GuardedCall(at, *resolved, arguments).Translate(*cache);
}

}  // namespace

JavaValue CallEntryPoint(Activation& at, Method& target, const Registers& arguments) {
  if (at.state.IsAheadOfTime()) return CallThroughSlot(at, target, arguments, false);
  return CallThrough(at, at.ir.getInt32(LowPtr(&target).bits()), arguments, target.return_type);
}

JavaValue CallExactly(Activation& at, Method& target, const Registers& arguments) {
  const auto intrinsic = target.access_flags & kAccDerived ? TryHandleCall : TryIntrinsic;
  if (const std::optional<JavaValue> result = intrinsic(at, target, arguments)) return *result;
  return (ShouldInline(at, target, arguments) ? Inline : CallEntryPoint)(at, target, arguments);
}

JavaValue CallDispatched(Activation& at, Method& resolved, const Registers& arguments) {
  Method* target = FindOnlyTarget(at, resolved, arguments[0]);
  return target ? CallExactly(at, *target, arguments) : CallUnknown(at, resolved, arguments);
}

void TranslateInvoke(Activation& at, const Instruction& instruction) {
  Registers arguments;
  for (uint32_t i = 0; i < instruction.argument_count; ++i) {
    arguments.push_back(at.Get(instruction.Argument(i)));
  }
  const std::string_view declared =
      at.dex.Descriptor(at.dex.ReturnType(ProtoOfCall(at.dex, instruction)));
  const auto call = IsLinkedCall(at.dex, instruction) ? CallLinked : CallNamed;
  JavaValue result = call(at, instruction, std::move(arguments), JavaTypeOf(declared[0]));
  if (result.ir && !result.type) {
    const bool is_nonzero = result.is_nonzero;
    result = JavaValue::OfType(result.ir, at.state.FindType(declared, *at.method.declaring_class));
    result.is_nonzero = is_nonzero;
  }
  at.SetResult(result);
}

}  // namespace morula::compiler
