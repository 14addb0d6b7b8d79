#include "runtime/compiler/java_value.h"

#include <algorithm>

namespace morula::compiler {
namespace {

// Leaves in `into` what is true of both.
void KeepCommonFacts(JavaValue& into, const JavaValue& other) {
  into.is_nonzero &= other.is_nonzero;
  if (other.IsZero() || (into.type == other.type && into.is_exact == other.is_exact)) return;
  Class* common = nullptr;
  if (into.type && other.type && !into.type->IsArray()) {
    common = into.type;
    while (common && !other.type->IsSubclassOf(common)) common = common->super_class;
  }
  into.type = common;
  into.is_exact = common && IsLeafType(*common);
}

}  // namespace

bool IsLeafType(const Class& type) {
  const Class& element = type.InnermostElement();
  return element.IsPrimitive() || element.IsFinal();
}

JavaValue JavaValue::Constant(IrBuilder& ir, Object* object) {
  if (!object) return {ir.getInt32(0)};
  return {ir.getInt32(Ref(object).bits()), object->klass, true, true};
}

JavaValue JavaValue::OfType(llvm::Value* ir, Class* type) {
  if (!type || type->InnermostElement().IsInterface()) return {ir};
  return {ir, type, IsLeafType(*type)};
}

bool JavaValue::IsZero() const {
  const auto* constant = llvm::dyn_cast_or_null<llvm::ConstantInt>(ir);
  return constant && constant->isZero();
}

Object* JavaValue::AsObject() const {
  const auto* constant = llvm::dyn_cast_or_null<llvm::ConstantInt>(ir);
  return constant && is_exact ? Ref::Decode(constant->getZExtValue()) : nullptr;
}

void AddIncoming(IrBuilder& ir, llvm::PHINode& phi, const Incoming& incoming) {
  llvm::Value* value = incoming.value.ir;
  if (!value || value->getType() != phi.getType()) {
    const IrBuilder::InsertPointGuard guard(ir);
    ir.SetInsertPoint(incoming.block->getTerminator());
    value = ir.Coerce(value, phi.getType());
  }
  phi.addIncoming(value, incoming.block);
}

JavaValue Merge(IrBuilder& ir, std::span<const Incoming> incoming, llvm::Type* type) {
  const auto typed =
      std::ranges::find_if(incoming, [](auto& each) { return !each.value.IsZero(); });
  JavaValue merged = (typed == incoming.end() ? incoming.front() : *typed).value;
  bool differs = false;
  for (const Incoming& each : incoming) {
    differs |= each.value.ir != merged.ir;
    KeepCommonFacts(merged, each.value);
  }
  if (!differs) return merged;
  llvm::PHINode* phi = ir.CreatePHI(type, incoming.size());
  for (const Incoming& each : incoming) AddIncoming(ir, *phi, each);
  merged.ir = phi;
  return merged;
}

void Join::Add(JavaValue value) {
  if (ir_.IsReachable()) arms_.push_back({ir_.GetInsertBlock(), value});
  ir_.ClearInsertionPoint();
}

JavaValue Join::Finish() {
  if (arms_.empty()) return {};
  if (arms_.size() == 1) {
    ir_.SetInsertPoint(arms_.front().block);
    return arms_.front().value;
  }
  llvm::BasicBlock* after = ir_.NewBlock();
  llvm::Type* type = nullptr;
  for (const Incoming& arm : arms_) {
    ir_.SetInsertPoint(arm.block);
    ir_.CreateBr(after);
    // A constant does not say whether it is floating-point.
    if (arm.value.ir && (!type || !llvm::isa<llvm::Constant>(arm.value.ir))) {
      type = arm.value.ir->getType();
    }
  }
  ir_.SetInsertPoint(after);
  return Merge(ir_, arms_, type);
}

}  // namespace morula::compiler
