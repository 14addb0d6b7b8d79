// Casts, instance-of and the check of a store into an array.
#include "runtime/compiler/instructions.h"

namespace morula::compiler {
namespace {

// Nothing if it depends on the object, which is not null.
std::optional<bool> KnownAnswer(const JavaValue& object, const Class& type) {
  if (!type.super_class && !type.IsPrimitive()) return true;
  if (object.type && object.type->IsSubtypeOf(&type)) return true;
  return object.is_exact ? std::optional(false) : std::nullopt;
}

bool IsDecidedByOneWord(const Class& type) {
  return IsLeafType(type) ||
         (!type.IsInterface() && !type.IsArray() && type.depth < Class::kDisplaySize);
}

// The word that equals such a type if `klass` is a subtype of it.
llvm::Value* DecidingWord(IrBuilder& ir, llvm::Value* klass, const Class& type) {
  if (IsLeafType(type)) return klass;
  return ir.LoadMetadata(klass, offsetof(Class, display) + type.depth * sizeof(LowPtr<Class>));
}

// An i1: `test` of a reference that is not null, and otherwise `if_null`.
template <typename Test>
llvm::Value* UnlessNull(IrBuilder& ir, const JavaValue& object, bool if_null, Test test) {
  if (object.IsZero()) return ir.getInt1(if_null);
  if (object.is_nonzero) return test();
  llvm::BasicBlock* present = ir.NewBlock();
  llvm::BasicBlock* absent = ir.NewBlock();
  ir.CreateCondBr(ir.CreateIsNull(object.ir), absent, present);
  Join join(ir);
  ir.SetInsertPoint(absent);
  join.Add({ir.getInt1(if_null)});
  ir.SetInsertPoint(present);
  join.Add({test()});
  return join.Finish().ir;
}

template <typename Check>
void CheckUnlessNull(IrBuilder& ir, const JavaValue& object, Check check) {
  UnlessNull(ir, object, true, [&] {
    check();
    return ir.getTrue();
  });
}

llvm::Value* IsSubtypeOfUnknown(IrBuilder& ir, llvm::Value* klass, llvm::Value* type) {
  return ir.CreateIsNotNull(ir.CallHelper(Helper::kIsSubtype, {klass, type}));
}

// One helper fills the slot, does any hard test and throws. An empty slot must match nothing.
void CastThroughSlot(Activation& at, const JavaValue& object, const Class& type) {
  IrBuilder& ir = at.ir;
  const auto [known, slot] = at.Peek(Symbol::Of(Symbol::Kind::kClass, &type));
  llvm::BasicBlock* passed = nullptr;
  if (IsDecidedByOneWord(type)) {
    llvm::Value* wanted =
        IsLeafType(type) ? known
                         : ir.CreateBinaryIntrinsic(llvm::Intrinsic::umax, known, ir.getInt32(1));
    passed = ir.BeginRare(ir.CreateICmpNE(DecidingWord(ir, ClassOf(at, object), type), wanted));
  }
  at.UnwindIfZero(at.CallHelper(Helper::kCheckCast, {ir.self(), known, object.ir, slot}));
  if (!passed) return;
  ir.CreateBr(passed);
  ir.SetInsertPoint(passed);
}

}  // namespace

llvm::Value* ClassOf(Activation& at, const JavaValue& object) {
  if (!object.is_exact || at.state.IsAheadOfTime()) return at.ir.ClassOf(object.ir);
  return at.ir.getInt32(LowPtr(object.type).bits());
}

llvm::Value* IsSubtype(Activation& at, llvm::Value* klass, Class& type) {
  IrBuilder& ir = at.ir;
  if (type.IsArray() && type.component_type->depth == 0 && !type.component_type->IsPrimitive()) {
    llvm::Value* kind =
        ir.LoadImmutable(ir.getInt8Ty(), ir.LowAddress(klass, offsetof(Class, object_kind)));
    return ir.CreateICmpEQ(kind, ir.getInt8(static_cast<uint8_t>(ObjectKind::kReferenceArray)));
  }
  llvm::Value* wanted = at.Resolve(Symbol::Of(Symbol::Kind::kClass, &type));
  if (IsDecidedByOneWord(type)) return ir.CreateICmpEQ(DecidingWord(ir, klass, type), wanted);
  if (type.IsInterface())
    return ir.CreateIsNotNull(ir.CallHelper(Helper::kImplements, {klass, wanted}));
  Join join(ir);
  llvm::BasicBlock* same = ir.BeginRare(ir.CreateICmpNE(klass, wanted));
  join.Add({IsSubtypeOfUnknown(ir, klass, wanted)});
  ir.SetInsertPoint(same);
  join.Add({ir.getTrue()});
  return join.Finish().ir;
}

llvm::Value* IsInstance(Activation& at, const JavaValue& object, Class& type, bool if_null) {
  IrBuilder& ir = at.ir;
  const std::optional<bool> known = KnownAnswer(object, type);
  if (!known) {
    return UnlessNull(ir, object, if_null,
                      [&] { return IsSubtype(at, ClassOf(at, object), type); });
  }
  if (*known == if_null || object.is_nonzero) return ir.getInt1(*known);
  return if_null ? ir.CreateIsNull(object.ir) : ir.CreateIsNotNull(object.ir);
}

void TranslateCheckCast(Activation& at, const Instruction& instruction) {
  IrBuilder& ir = at.ir;
  const JavaValue object = at.GetReference(instruction.a);
  Class* type = at.state.Assume(at.resolver.PeekType(TypeIndex(instruction.index)));
  if (type && KnownAnswer(object, *type) == true) return;
  CheckUnlessNull(ir, object, [&] {
    if (type && at.state.IsAheadOfTime()) return CastThroughSlot(at, object, *type);
    llvm::Value* wanted = at.Resolve(type ? Symbol::Of(Symbol::Kind::kClass, type)
                                          : Symbol::Operand(&at.method, at.pc()));
    llvm::Value* klass = ClassOf(at, object);
    llvm::Value* fits = type ? IsSubtype(at, klass, *type) : IsSubtypeOfUnknown(ir, klass, wanted);
    at.ThrowIf(ir.CreateNot(fits), Helper::kThrowClassCast, {klass, wanted});
  });
  at.Learn(JavaValue::OfType(object.ir, type));
}

void TranslateInstanceOf(Activation& at, const Instruction& instruction) {
  IrBuilder& ir = at.ir;
  const JavaValue object = at.GetReference(instruction.b);
  Class* type = at.state.Assume(at.resolver.PeekType(TypeIndex(instruction.index)));
  llvm::Value* fits =
      type ? IsInstance(at, object, *type, false) : UnlessNull(ir, object, false, [&] {
        llvm::Value* wanted = at.Resolve(Symbol::Operand(&at.method, at.pc()));
        return IsSubtypeOfUnknown(ir, ClassOf(at, object), wanted);
      });
  llvm::Value* result = ir.CreateZExt(fits, ir.getInt32Ty());
  if (!llvm::isa<llvm::Constant>(result)) at.state.instance_tests[result] = {object.ir, type};
  at.Set(instruction.a, {result});
}

void CheckArrayStore(Activation& at, const JavaValue& array, const JavaValue& element) {
  IrBuilder& ir = at.ir;
  Class* exact = array.is_exact ? array.type->component_type : nullptr;
  if (exact && KnownAnswer(element, *exact) == true) return;
  CheckUnlessNull(ir, element, [&] {
    llvm::Value* component = ir.LoadMetadata(ClassOf(at, array), offsetof(Class, component_type));
    llvm::BasicBlock* done = ir.NewBlock();
    const auto pass_if = [&](llvm::Value* condition) {
      llvm::BasicBlock* next = ir.NewBlock();
      ir.CreateCondBr(condition, done, next);
      ir.SetInsertPoint(next);
    };
    // Only Object has no superclass.
    if (!array.type || !array.type->IsArray() || array.type->component_type->depth == 0) {
      pass_if(ir.CreateIsNull(ir.LoadMetadata(component, offsetof(Class, super_class))));
    }
    llvm::Value* klass = ClassOf(at, element);
    pass_if(ir.CreateICmpEQ(klass, component));
    at.ThrowIf(ir.CreateNot(IsSubtypeOfUnknown(ir, klass, component)), Helper::kThrowArrayStore,
               {klass});
    ir.CreateBr(done);
    ir.SetInsertPoint(done);
  });
}

}  // namespace morula::compiler
