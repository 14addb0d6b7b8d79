#include "runtime/compiler/activation.h"

#include "dexfmt/dex_file.h"
#include "runtime/compiler/instructions.h"
#include "runtime/runtime.h"

namespace morula::compiler {
namespace {

// A loop in OAT code calls its helper once in this many iterations. That is its safepoint too.
constexpr uint32_t kLoopReportInterval = 1024;

bool TakesResult(Opcode opcode) {
  return opcode >= Opcode::kMoveResult && opcode <= Opcode::kMoveException;
}

}  // namespace

Activation::Activation(FunctionState& state, Method& method, Activation* caller)
    : state(state),
      ir(state.ir),
      method(method),
      dex(method.dex()),
      plan(state.PlanOf(method)),
      resolver(*state.runtime.linker, *method.declaring_class),
      caller_(caller),
      depth_(caller ? caller->depth_ + 1 : 0),
      order_(plan, caller ? std::nullopt : state.task.osr_pc),
      nodes_(order_.entry() + 1),
      returns_(ir) {}

JavaValue Activation::Run(Registers arguments) {
  const CodeItem& code = *method.code();
  arguments.resize(code.ins_size);
  AddDeclaredTypes(arguments);
  registers_.resize(code.registers_size - code.ins_size);
  registers_.insert(registers_.end(), arguments.begin(), arguments.end());
  return RunBlocks();
}

JavaValue Activation::RunFromLoop(
    llvm::function_ref<llvm::Value*(uint32_t reg, llvm::Type*)> load) {
  const BlockIndex first = order_.first();
  const std::vector<RegisterUse> uses = UsesAtStartOf(first);
  registers_.resize(method.code()->registers_size);
  for (uint32_t reg = 0; reg < registers_.size(); ++reg) {
    if (!uses[reg]) continue;
    registers_[reg] =
        WithInferredClass(load(reg, TypeAtStartOf(first, reg, uses[reg])), first, reg);
  }
  return RunBlocks();
}

void Activation::AddDeclaredTypes(Registers& arguments) {
  const auto declare = [](JavaValue& value, Class* type) {
    const JavaValue declared = JavaValue::OfType(value.ir, type);
    if (!declared.type || value.is_exact || (value.type && value.type->IsSubtypeOf(type))) return;
    value.type = declared.type;
    value.is_exact = declared.is_exact;
  };
  size_t word = 0;
  if (!method.IsStatic()) {
    declare(arguments[0], method.declaring_class);
    arguments[word++].is_nonzero = true;
  }
  for (const TypeIndex parameter : dex.Parameters(method.proto())) {
    const std::string_view descriptor = dex.Descriptor(parameter);
    declare(arguments[word], state.FindType(descriptor, *method.declaring_class));
    word += IsWide(JavaTypeOf(descriptor[0])) ? 2 : 1;
  }
}

JavaValue Activation::RunBlocks() {
  registers_.emplace_back();
  entry_registers_ = registers_;
  Jump(order_.entry());
  for (const BlockIndex index : order_.blocks()) {
    if (!Enter(index)) continue;
    if (index == order_.entry()) {
      Jump(order_.first());
    } else if (plan.graph[index].IsDispatch()) {
      TranslateDispatch(plan.graph[index]);
    } else {
      TranslateBlock(plan.graph[index]);
    }
  }
  return returns_.Finish();
}

uint32_t Activation::LoopDepth() const {
  return order_.LoopDepth(block_) + (caller_ ? caller_->LoopDepth() : 0);
}

// With the pending result. The high half of a pair counts as dead.
std::vector<RegisterUse> Activation::UsesAtStartOf(BlockIndex index) const {
  index = order_.InGraph(index);
  const std::span<const RegisterUse> live = plan.liveness.AtStartOf(index);
  std::vector<RegisterUse> uses(live.begin(), live.end());
  for (size_t reg = 0; reg + 1 < uses.size(); ++reg) {
    if (uses[reg] & kUseWide) uses[reg + 1] = 0;
  }
  const CodeBlock& block = plan.graph[index];
  const Opcode first = OpcodeAt(method.code()->insns() + block.begin);
  const RegisterUse result = first == Opcode::kMoveResultWide ? kUseLive | kUseWide : kUseLive;
  uses.push_back(!block.IsDispatch() && TakesResult(first) ? result : 0);
  return uses;
}

llvm::Type* Activation::TypeAtStartOf(BlockIndex index, uint32_t reg, RegisterUse use) {
  if (state.TypesOf(method).IsFloating(order_.InGraph(index), reg)) {
    return use & kUseWide ? ir.getDoubleTy() : ir.getFloatTy();
  }
  return use & kUseWide ? ir.getInt64Ty() : ir.getInt32Ty();
}

JavaValue Activation::WithInferredClass(llvm::Value* value, BlockIndex index, uint32_t reg) {
  const std::string_view descriptor = state.TypesOf(method).ClassOf(order_.InGraph(index), reg);
  return JavaValue::OfType(value, state.FindType(descriptor, *method.declaring_class));
}

bool Activation::Enter(BlockIndex index) {
  Node& node = nodes_[index];
  // An irreducible loop may yet be entered from below.
  if (node.edges.empty() && !(order_.is_irreducible() && order_.IsLoopHeader(index))) return false;
  block_ = index;
  pc_ = plan.graph[order_.InGraph(index)].begin;
  position_.reset();
  ir.SetInsertPoint(BlockOf(index));
  const std::vector<RegisterUse> uses = UsesAtStartOf(index);
  std::vector<Incoming> incoming;
  for (uint32_t reg = 0; reg < uses.size(); ++reg) {
    registers_[reg] = {};
    if (!uses[reg] || node.edges.empty()) continue;
    incoming.clear();
    for (const Edge& edge : node.edges) incoming.push_back({edge.from, edge.registers[reg]});
    // Most blocks have one way in, and most inlined methods then need no inference.
    registers_[reg] = incoming.size() == 1
                          ? incoming.front().value
                          : Merge(ir, incoming, TypeAtStartOf(index, reg, uses[reg]));
  }
  node.edges = {};
  if (order_.IsLoopHeader(index)) BeginLoop(index, uses);
  node.is_visited = true;
  return true;
}

void Activation::BeginLoop(BlockIndex index, std::span<const RegisterUse> uses) {
  const bool can_exit =
      index != order_.entry() && !plan.graph[index].IsDispatch() && uses.back() == 0;
  if (can_exit && !order_.is_irreducible()) GuardLoop();
  Node& node = nodes_[index];
  llvm::BasicBlock* before = ir.GetInsertBlock();
  node.block = ir.NewBlock();
  ir.CreateBr(node.block);
  ir.SetInsertPoint(node.block);
  for (uint32_t reg = 0; reg < uses.size(); ++reg) {
    if (!uses[reg]) continue;
    if (order_.IsWrittenInLoop(index, reg)) {
      llvm::PHINode* phi = ir.CreatePHI(TypeAtStartOf(index, reg, uses[reg]), 2);
      AddIncoming(ir, *phi, {before, registers_[reg]});
      node.phis.emplace_back(reg, phi);
      registers_[reg] = WithInferredClass(phi, index, reg);
    } else if (order_.is_irreducible()) {
      registers_[reg] = entry_registers_[reg];
    }
  }
  if (can_exit && state.IsAheadOfTime()) CountLoop();
}

void Activation::GuardLoop() {
  const CompileTask& task = state.task;
  if (!state.IsOptimized() || !task.history || task.speculation == Speculation::kNone ||
      task.history->HasExitedAt(method, pc_, Role::kExitBeforeLoop)) {
    return;
  }
  llvm::BasicBlock* loop = ir.BeginRare(ir.CreateNot(ir.CallLoopGuard()));
  Exit(Role::kExitBeforeLoop);
  ir.SetInsertPoint(loop);
}

void Activation::CountLoop() {
  llvm::Value* counter = state.LoopCounter();
  llvm::MDNode* alias = ir.AliasClass("counter");
  llvm::Value* count =
      ir.CreateAdd(ir.Load(ir.getInt32Ty(), counter, alias), ir.getInt32(kOatLoopCost));
  ir.Store(count, counter, alias);
  llvm::BasicBlock* body =
      ir.BeginRare(ir.CreateIsNull(ir.CreateAnd(count, kLoopReportInterval - 1)));
  llvm::BasicBlock* leave = ir.NewBlock();
  ir.BranchRarely(ir.CreateIsNotNull(CallHelper(Helper::kCountLoop, {ir.self(), counter})), leave,
                  body);
  ir.SetInsertPoint(leave);
  Exit(Role::kExitForProfile);
  ir.SetInsertPoint(body);
}

void Activation::TranslateBlock(const CodeBlock& block) {
  const uint16_t* code = method.code()->insns();
  for (uint32_t pc = block.begin; pc < block.end && ir.IsReachable();) {
    pc_ = pc;
    position_.reset();
    uses_after_call_.clear();
    if (plan.cold[pc] && !TakesResult(OpcodeAt(code + pc))) return Exit();
    const Instruction instruction = DecodeInstruction(code + pc);
    Translate(instruction);
    pc += instruction.size;
  }
  if (!ir.IsReachable()) return;
  if (block.successors.empty()) {
    ir.CreateUnreachable();
    return ir.ClearInsertionPoint();
  }
  Jump(TargetAt(block.end));
}

void Activation::Translate(const Instruction& instruction) {
  using enum Opcode;
  const Opcode opcode = instruction.opcode;
  const OpcodeInfo& info = instruction.info();
  const auto is_within = [&](Opcode first, Opcode last) {
    return opcode >= first && opcode <= last;
  };
  if (info.IsInvoke()) return TranslateInvoke(*this, instruction);
  if (info.IsSwitch()) return TranslateSwitch(instruction);
  if (info.IsReturn())
    return returns_.Add(opcode == kReturnVoid ? JavaValue() : Get(instruction.a));
  if (is_within(kMove, kMoveObject16)) return Set(instruction.a, Get(instruction.b));
  if (TakesResult(opcode)) return Set(instruction.a, registers_.back());
  if (is_within(kConst4, kConstWideHigh16)) {
    return Set(instruction.a, {IsWide(info.a) ? ir.getInt64(instruction.literal)
                                              : ir.getInt32(instruction.literal)});
  }
  if (is_within(kGoto, kGoto32)) return Jump(TargetAt(pc_ + instruction.offset));
  if (is_within(kIfEq, kIfLez)) return TranslateIf(instruction);
  if (is_within(kCmplFloat, kCmpLong)) return TranslateComparison(*this, instruction);
  if (is_within(kAget, kAputShort)) return TranslateElementAccess(*this, instruction);
  if (is_within(kIget, kSputShort)) return TranslateFieldAccess(*this, instruction);
  if (is_within(kNegInt, kUshrIntLit8)) return TranslateArithmetic(*this, instruction);
  if (is_within(kNewArray, kFilledNewArrayRange)) return TranslateNewArray(*this, instruction);
  if (is_within(kMonitorEnter, kMonitorExit)) return TranslateMonitor(*this, instruction);
  if (is_within(kConstString, kConstClass) || opcode >= kConstMethodHandle) {
    return TranslateConstantObject(*this, instruction);
  }
  if (opcode == kCheckCast) return TranslateCheckCast(*this, instruction);
  if (opcode == kInstanceOf) return TranslateInstanceOf(*this, instruction);
  if (opcode == kNewInstance) return TranslateNewInstance(*this, instruction);
  if (opcode == kFillArrayData) return TranslateFillArray(*this, instruction);
  if (opcode == kArrayLength) {
    return Set(instruction.a, {LengthOf(*this, CheckNotNull(GetReference(instruction.b)))});
  }
  if (opcode == kThrow) {
    llvm::Value* thrown = ir.AddressIn(CheckNotNull(GetReference(instruction.a)).ir, 0);
    ir.Store(thrown, ir.ThreadField(offsetof(Thread, exception)))->setVolatile(true);
    Unwind();
  }
}

JavaValue Activation::GetReference(uint32_t reg) {
  JavaValue value = Get(reg);
  value.ir = ir.Coerce(value.ir, ir.getInt32Ty());
  return value;
}

void Activation::Set(uint32_t reg, JavaValue value) {
  const auto is_pair = [](const JavaValue& held) {
    return held.ir && held.ir->getType()->getScalarSizeInBits() == 64;
  };
  if (reg > 0 && is_pair(registers_[reg - 1])) registers_[reg - 1] = {};
  registers_[reg] = value;
  if (is_pair(value)) registers_[reg + 1] = {};
}

void Activation::Learn(const JavaValue& value) {
  // Equal constants need not be the same thing.
  if (llvm::isa<llvm::Constant>(value.ir)) return;
  for (JavaValue& held : registers_) {
    if (held.ir != value.ir) continue;
    held.is_nonzero |= value.is_nonzero;
    if (!value.type || held.is_exact || (held.type && !value.type->IsSubtypeOf(held.type)))
      continue;
    held.type = value.type;
    held.is_exact = value.is_exact;
  }
}

llvm::Value* Activation::Resolve(const Symbol& symbol) {
  if (const uint32_t bits = state.IsAheadOfTime() ? 0 : PeekSymbol(symbol))
    return ir.getInt32(bits);
  llvm::Value* slot = ir.getInt32(state.unit.slots.SlotOf(symbol));
  const bool runs_code =
      symbol.kind == Symbol::Kind::kStatics || symbol.kind == Symbol::Kind::kOperand;
  return UnwindIfZero(
      CallHelper(runs_code ? Helper::kInitializeSlot : Helper::kFillSlot, {ir.self(), slot}));
}

std::pair<llvm::Value*, llvm::Value*> Activation::Peek(const Symbol& symbol) {
  if (const uint32_t bits = state.IsAheadOfTime() ? 0 : PeekSymbol(symbol)) {
    return {ir.getInt32(bits), llvm::UndefValue::get(ir.getInt32Ty())};
  }
  const uint32_t slot = state.unit.slots.SlotOf(symbol);
  return {ir.Load(ir.getInt32Ty(), ir.SlotAddress(slot)), ir.getInt32(slot)};
}

bool Activation::NeedsInitialization(const Class& klass) const {
  if (!state.IsAheadOfTime() && klass.IsInitialized()) return false;
  if (method.IsStatic() && method.declaring_class == &klass) return false;
  return !caller_ || caller_->NeedsInitialization(klass);
}

}  // namespace morula::compiler
