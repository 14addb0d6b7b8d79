// Fields and array elements.
#include <algorithm>
#include <cstring>

#include "dexfmt/dex_file.h"
#include "runtime/compiler/instructions.h"
#include "runtime/jdk/trusted_fields.h"

namespace morula::compiler {
namespace {

// Where a field or an element is, and how it must be accessed.
struct Variable {
  llvm::Value* address;
  JavaType type;
  llvm::MDNode* alias = nullptr;
  llvm::AtomicOrdering ordering = llvm::AtomicOrdering::NotAtomic;
};

llvm::Value* Read(IrBuilder& ir, const Variable& variable) {
  llvm::LoadInst* load = ir.Load(ir.StoredTypeOf(variable.type), variable.address, variable.alias);
  load->setAtomic(variable.ordering);
  return ir.Widen(load, variable.type);
}

void Write(IrBuilder& ir, const Variable& variable, const JavaValue& value) {
  llvm::Value* stored = ir.Narrow(value.ir, variable.type);
  if (variable.type == JavaType::kBoolean) stored = ir.CreateAnd(stored, 1);
  ir.Store(stored, variable.address, variable.alias)->setAtomic(variable.ordering);
  if (variable.type == JavaType::kReference && !value.IsZero()) {
    ir.MarkCard(variable.address, variable.alias);
  }
}

JavaType ElementTypeOf(const Instruction& instruction, const JavaValue& array,
                       const JavaValue& stored) {
  using enum JavaType;
  constexpr JavaType kInOpcodeOrder[] = {kInt, kLong, kReference, kBoolean, kByte, kChar, kShort};
  const int index = static_cast<int>(instruction.opcode) - static_cast<int>(Opcode::kAget);
  const JavaType type = kInOpcodeOrder[index % std::ssize(kInOpcodeOrder)];
  if (array.type && array.type->IsArray()) {
    const JavaType known = array.type->component_type->type;
    if (type != kReference && known != kReference && SizeShift(known) == SizeShift(type))
      return known;
  }
  if (!stored.ir || stored.ir->getType()->isIntegerTy()) return type;
  return type == kInt ? kFloat : type == kLong ? kDouble : type;
}

JavaValue ConstantAt(Activation& at, Object& holder, const Field& field) {
  IrBuilder& ir = at.ir;
  if (field.type == JavaType::kReference)
    return JavaValue::Constant(ir, holder.GetRef(field.offset));
  uint64_t bits = 0;
  std::memcpy(&bits, holder.At<uint8_t>(field.offset), size_t{1} << SizeShift(field.type));
  llvm::Value* stored = ir.getIntN(8 << SizeShift(field.type), bits);
  return {ir.Widen(ir.Narrow(stored, field.type), field.type)};
}

// A static field's holder is its class's mirror.
JavaValue StaticsOf(Activation& at, Class& klass) {
  const auto kind = at.NeedsInitialization(klass) ? Symbol::Kind::kStatics : Symbol::Kind::kMirror;
  llvm::Value* mirror = at.Resolve(Symbol::Of(kind, &klass));
  return at.state.IsAheadOfTime() ? JavaValue{mirror} : JavaValue::Constant(at.ir, klass.mirror);
}

Variable VariableOf(IrBuilder& ir, const Field& field, const JavaValue& holder) {
  Variable variable{ir.AddressIn(holder.ir, field.offset), field.type,
                    ir.AliasClass(std::to_string(LowPtr(&field).bits()))};
  if (field.IsVolatile()) {
    variable.ordering = llvm::AtomicOrdering::SequentiallyConsistent;
  } else if (IsChangedByCollector(field)) {
    variable.ordering = llvm::AtomicOrdering::Monotonic;
  }
  return variable;
}

// The field is found when the code runs, and might be volatile.
Variable UnresolvedVariable(Activation& at, const Instruction& instruction, bool is_static) {
  IrBuilder& ir = at.ir;
  llvm::Value* field = at.Resolve(Symbol::Operand(&at.method, at.pc()));
  llvm::Value* holder =
      is_static ? ir.LoadMetadata(ir.LoadMetadata(field, offsetof(Field, declaring_class)),
                                  offsetof(Class, mirror))
                : at.CheckNotNull(at.GetReference(instruction.b)).ir;
  llvm::Value* offset =
      ir.CreateZExt(ir.LoadMetadata(field, offsetof(Field, offset)), ir.getInt64Ty());
  return {ir.CreatePtrAdd(ir.AddressIn(holder, 0), offset),
          JavaTypeOf(at.dex.FieldType(FieldIndex(instruction.index))[0]), nullptr,
          llvm::AtomicOrdering::SequentiallyConsistent};
}

}  // namespace

llvm::Value* LengthOf(Activation& at, const JavaValue& array) {
  if (Object* constant = array.AsObject())
    return at.ir.getInt32(static_cast<Array*>(constant)->length);
  return at.ir.LengthOf(array.ir);
}

void TranslateElementAccess(Activation& at, const Instruction& instruction) {
  IrBuilder& ir = at.ir;
  const JavaValue array = at.CheckNotNull(at.GetReference(instruction.b));
  llvm::Value* index = at.Get(instruction.c, JavaType::kInt);
  llvm::Value* length = LengthOf(at, array);
  at.ThrowIf(ir.CreateICmpUGE(index, length), Helper::kThrowArrayIndex, {index, length});

  const bool is_store = instruction.opcode >= Opcode::kAput;
  const JavaValue stored = is_store ? at.Get(instruction.a) : JavaValue();
  const JavaType type = ElementTypeOf(instruction, array, stored);
  if (is_store && type == JavaType::kReference)
    CheckArrayStore(at, array, at.GetReference(instruction.a));
  const Variable element{ir.ElementAddress(array.ir, index, type), type,
                         ir.AliasClassOfElements(type)};
  if (is_store) return Write(ir, element, stored);
  Class* component =
      type == JavaType::kReference && array.type ? array.type->component_type : nullptr;
  at.Set(instruction.a, JavaValue::OfType(Read(ir, element), component));
}

void TranslateFieldAccess(Activation& at, const Instruction& instruction) {
  const FieldAccess access = FieldAccessOf(instruction.opcode);
  const bool is_static = access >= FieldAccess::kStaticGet;
  const bool is_read = instruction.info().WritesA();
  const Field* field = at.resolver.PeekField(FieldIndex(instruction.index), access);
  if (!field || !at.state.Assume(field->declaring_class)) {
    const Variable variable = UnresolvedVariable(at, instruction, is_static);
    if (is_read) return at.Set(instruction.a, {Read(at.ir, variable)});
    return Write(at.ir, variable, at.Get(instruction.a));
  }

  Class& owner = *field->declaring_class;
  const JavaValue holder =
      is_static ? StaticsOf(at, owner) : at.CheckNotNull(at.GetReference(instruction.b));
  if (!is_read) return Write(at.ir, VariableOf(at.ir, *field, holder), at.Get(instruction.a));
  if (Object* object = holder.AsObject();
      object && (is_static ? owner.IsInitialized() : object->IsInstanceOf(&owner)) &&
      NeverChanges(*field)) {
    return at.Set(instruction.a, ConstantAt(at, *object, *field));
  }
  JavaValue value = JavaValue::OfType(Read(at.ir, VariableOf(at.ir, *field, holder)),
                                      at.state.FindType(field->type_descriptor(), owner));
  value.is_nonzero = IsNeverNull(*field);
  at.Set(instruction.a, value);
}

}  // namespace morula::compiler
