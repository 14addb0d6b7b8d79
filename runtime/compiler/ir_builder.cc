#include "runtime/compiler/ir_builder.h"

#include <llvm/IR/DebugInfoMetadata.h>
#include <llvm/IR/MDBuilder.h>
#include <llvm/IR/Module.h>

#include "runtime/jit/compiler.h"

namespace morula::compiler {
namespace {

constexpr uint32_t kCommonWeight = 100'000;
constexpr int kNamesObjectBit = 32;

// A helper's or a marker's function has a name that begins with its number.
int NumberOfCallee(const llvm::Value* value) {
  const auto* call = llvm::dyn_cast<llvm::CallInst>(value);
  const llvm::Function* callee = call ? call->getCalledFunction() : nullptr;
  int number = -1;
  if (callee && !callee->isIntrinsic()) callee->getName().consumeInteger(10, number);
  return number;
}

llvm::MemoryEffects EffectsOf(HelperEffect effect) {
  switch (effect) {
    case HelperEffect::kPure:
      return llvm::MemoryEffects::none();
    case HelperEffect::kLeaf:
      return llvm::MemoryEffects::argMemOnly();
    case HelperEffect::kPrivate:
      return llvm::MemoryEffects::inaccessibleMemOnly();
    case HelperEffect::kAnything:
      break;
  }
  return llvm::MemoryEffects::unknown();
}

llvm::CallInst* CallNumbered(IrBuilder& ir, int number, const char* name, llvm::Type* result,
                             llvm::ArrayRef<llvm::Value*> arguments, llvm::MemoryEffects effects) {
  const bool is_variadic = number == static_cast<int>(Helper::kExit);
  llvm::SmallVector<llvm::Type*, 4> parameters;
  if (!is_variadic) {
    for (const llvm::Value* argument : arguments) parameters.push_back(argument->getType());
  }
  auto* callee = llvm::cast<llvm::Function>(
      ir.function()
          .getParent()
          ->getOrInsertFunction(std::to_string(number) + name,
                                llvm::FunctionType::get(result, parameters, is_variadic))
          .getCallee());
  if (!callee->doesNotThrow()) {
    callee->setDoesNotThrow();
    callee->setMemoryEffects(effects);
    if (effects != llvm::MemoryEffects::unknown()) callee->setWillReturn();
  }
  return ir.CreateCall(callee, arguments);
}

}  // namespace

bool IsCallOf(const llvm::Value* value, Helper helper) {
  return NumberOfCallee(value) == static_cast<int>(helper);
}

bool IsCallOf(const llvm::Value* value, Marker marker) {
  return NumberOfCallee(value) == static_cast<int>(marker);
}

std::optional<Helper> HelperOf(const llvm::Value* value) {
  const int number = NumberOfCallee(value);
  if (number < 0 || number >= std::ssize(kHelperInfo)) return std::nullopt;
  return static_cast<Helper>(number);
}

uint64_t PackExitPlace(uint32_t owner, uint32_t place, bool names_object) {
  return uint64_t{names_object} << kNamesObjectBit | owner << 16 | place;
}

ExitValue UnpackExitPlace(const llvm::Value* packed) {
  const uint64_t bits = llvm::cast<llvm::ConstantInt>(packed)->getZExtValue();
  return {.owner = static_cast<uint16_t>(bits >> 16),
          .place = static_cast<uint16_t>(bits),
          .source =
              bits >> kNamesObjectBit ? ExitValue::Source::kObject : ExitValue::Source::kConstant};
}

llvm::Type* IrBuilder::TypeOf(JavaType type) {
  switch (type) {
    case JavaType::kVoid:
      return getVoidTy();
    case JavaType::kLong:
      return getInt64Ty();
    case JavaType::kFloat:
      return getFloatTy();
    case JavaType::kDouble:
      return getDoubleTy();
    default:
      return getInt32Ty();
  }
}

llvm::Type* IrBuilder::StoredTypeOf(JavaType type) {
  return SizeShift(type) < 2 ? getIntNTy(8 << SizeShift(type)) : TypeOf(type);
}

llvm::Value* IrBuilder::Widen(llvm::Value* stored, JavaType type) {
  if (SizeShift(type) >= 2) return stored;
  return CreateIntCast(stored, getInt32Ty(), type == JavaType::kByte || type == JavaType::kShort);
}

llvm::Value* IrBuilder::Narrow(llvm::Value* value, JavaType type) {
  return Coerce(value, StoredTypeOf(type));
}

llvm::Value* IrBuilder::AsInteger(llvm::Value* value) {
  return CreateBitCast(value, getIntNTy(value->getType()->getScalarSizeInBits()));
}

llvm::Value* IrBuilder::Coerce(llvm::Value* value, llvm::Type* type) {
  if (!value) return llvm::Constant::getNullValue(type);
  if (value->getType() == type) return value;
  return CreateBitCast(CreateZExtOrTrunc(AsInteger(value), getIntNTy(type->getScalarSizeInBits())),
                       type);
}

llvm::BasicBlock* IrBuilder::NewBlock() {
  return llvm::BasicBlock::Create(getContext(), "", &function_);
}

void IrBuilder::BranchRarely(llvm::Value* condition, llvm::BasicBlock* rare,
                             llvm::BasicBlock* common) {
  CreateCondBr(condition, rare, common,
               llvm::MDBuilder(getContext()).createBranchWeights(1, kCommonWeight));
}

void IrBuilder::LeaveRarely(llvm::Value* condition, llvm::BasicBlock* rare) {
  llvm::BasicBlock* next = NewBlock();
  BranchRarely(condition, rare, next);
  SetInsertPoint(next);
}

llvm::BasicBlock* IrBuilder::BeginRare(llvm::Value* condition) {
  llvm::BasicBlock* rare = NewBlock();
  llvm::BasicBlock* common = NewBlock();
  BranchRarely(condition, rare, common);
  SetInsertPoint(rare);
  return common;
}

// Line 0 is what LLVM gives an instruction that has none.
void IrBuilder::SetPosition(uint32_t position) {
  SetCurrentDebugLocation(
      llvm::DILocation::get(getContext(), position + 1, 0, function_.getSubprogram()));
}

llvm::Value* IrBuilder::ReferenceTo(llvm::Value* address) {
  return CreateTrunc(CreateLShr(address, Ref::kShift), getInt32Ty());
}

llvm::Value* IrBuilder::AddressIn(llvm::Value* reference, uint32_t offset) {
  llvm::Value* address =
      CreateShl(CreateZExt(reference, getInt64Ty()), Ref::kShift, "", true, true);
  llvm::Value* object = CreateIntToPtr(address, getPtrTy());
  return offset == 0 ? object : CreateConstInBoundsGEP1_64(getInt8Ty(), object, offset);
}

llvm::Value* IrBuilder::ElementAddress(llvm::Value* array, llvm::Value* index, JavaType type) {
  return CreateInBoundsGEP(getIntNTy(8 << SizeShift(type)), AddressIn(array, kArrayDataOffset),
                           CreateZExt(index, getInt64Ty(), "", /*IsNonNeg=*/true));
}

llvm::Value* IrBuilder::LowAddress(llvm::Value* pointer, uint32_t offset) {
  llvm::Value* base = CreateIntToPtr(CreateZExt(pointer, getInt64Ty()), getPtrTy());
  return offset == 0 ? base : CreateConstInBoundsGEP1_64(getInt8Ty(), base, offset);
}

llvm::Value* IrBuilder::ThreadField(uint32_t offset) {
  return offset == 0 ? self() : CreateConstInBoundsGEP1_64(getInt8Ty(), self(), offset);
}

llvm::Value* IrBuilder::TableEntry(llvm::StringRef table, uint32_t index) {
  auto* global = llvm::cast<llvm::GlobalVariable>(
      function_.getParent()->getOrInsertGlobal(table, llvm::ArrayType::get(getInt32Ty(), 0)));
  global->setVisibility(llvm::GlobalValue::HiddenVisibility);
  return CreateConstGEP1_64(getInt32Ty(), global, index);
}

llvm::Value* IrBuilder::SlotAddress(uint32_t slot) {
  return TableEntry(SlotAssigner::kSlotsName, slot);
}

llvm::Value* IrBuilder::CounterAddress(uint32_t counter) {
  return TableEntry(SlotAssigner::kCountersName, counter);
}

llvm::MDNode* IrBuilder::AliasClass(llvm::StringRef name) {
  llvm::MDBuilder metadata(getContext());
  llvm::MDNode* type = metadata.createTBAAScalarTypeNode(name, metadata.createTBAARoot("Java"));
  return metadata.createTBAAStructTagNode(type, type, 0);
}

// An instruction does not tell ints from floats, nor always bytes from booleans.
llvm::MDNode* IrBuilder::AliasClassOfElements(JavaType type) {
  constexpr const char* kBySize[] = {"[1", "[2", "[4", "[8"};
  return AliasClass(type == JavaType::kReference ? "[L" : kBySize[SizeShift(type)]);
}

llvm::LoadInst* IrBuilder::Load(llvm::Type* type, llvm::Value* address, llvm::MDNode* alias) {
  llvm::LoadInst* load = CreateLoad(type, address);
  load->setMetadata(llvm::LLVMContext::MD_tbaa, alias);
  return load;
}

llvm::StoreInst* IrBuilder::Store(llvm::Value* value, llvm::Value* address, llvm::MDNode* alias) {
  llvm::StoreInst* store = CreateStore(value, address);
  store->setMetadata(llvm::LLVMContext::MD_tbaa, alias);
  return store;
}

llvm::LoadInst* IrBuilder::LoadImmutable(llvm::Type* type, llvm::Value* address) {
  llvm::LoadInst* load = Load(type, address, AliasClass("immutable"));
  load->setMetadata(llvm::LLVMContext::MD_invariant_load, llvm::MDNode::get(getContext(), {}));
  return load;
}

llvm::Value* IrBuilder::LoadMetadata(llvm::Value* pointer, uint32_t offset) {
  return LoadImmutable(getInt32Ty(), LowAddress(pointer, offset));
}

llvm::Value* IrBuilder::ClassOf(llvm::Value* reference) {
  return LoadImmutable(getInt32Ty(), AddressIn(reference, offsetof(Object, klass)));
}

llvm::Value* IrBuilder::LengthOf(llvm::Value* array) {
  llvm::LoadInst* length = LoadImmutable(getInt32Ty(), AddressIn(array, Array::kLengthOffset));
  length->setMetadata(
      llvm::LLVMContext::MD_range,
      llvm::MDBuilder(getContext()).createRange(llvm::APInt(32, 0), llvm::APInt(32, INT32_MAX)));
  return length;
}

// It reads the slot, so that the store cannot move past it and then past a collection.
void IrBuilder::MarkCard(llvm::Value* address, llvm::MDNode* alias) {
  const llvm::MemoryEffects effects = llvm::MemoryEffects::argMemOnly(llvm::ModRefInfo::Ref) |
                                      llvm::MemoryEffects::inaccessibleMemOnly();
  CallNumbered(*this, static_cast<int>(Marker::kMarkCard), "MarkCard", getVoidTy(), address,
               effects)
      ->setMetadata(llvm::LLVMContext::MD_tbaa, alias);
}

llvm::CallInst* IrBuilder::CallLoopGuard() {
  llvm::CallInst* call = CallNumbered(*this, static_cast<int>(Marker::kLoopGuard), "LoopGuard",
                                      getInt1Ty(), {}, llvm::MemoryEffects::inaccessibleMemOnly());
  call->setCannotMerge();
  return call;
}

llvm::CallInst* IrBuilder::CallHelper(Helper helper, llvm::ArrayRef<llvm::Value*> arguments) {
  const HelperInfo& info = InfoOf(helper);
  llvm::CallInst* call =
      CallNumbered(*this, static_cast<int>(helper), info.name, TypeOf(JavaTypeOf(info.result)),
                   arguments, EffectsOf(info.effect));
  if (info.effect >= HelperEffect::kPrivate) call->setCannotMerge();
  if (info.use == HelperUse::kRare) call->addFnAttr(llvm::Attribute::Cold);
  return call;
}

llvm::Value* ReferenceBehind(llvm::Value* address) {
  while (auto* offset = llvm::dyn_cast<llvm::GetElementPtrInst>(address)) {
    address = offset->getPointerOperand();
  }
  for (const unsigned opcode : {llvm::Instruction::IntToPtr + 0U, llvm::Instruction::Shl + 0U,
                                llvm::Instruction::ZExt + 0U}) {
    auto* step = llvm::dyn_cast<llvm::Instruction>(address);
    if (!step || step->getOpcode() != opcode) return nullptr;
    address = step->getOperand(0);
  }
  return address;
}

}  // namespace morula::compiler
