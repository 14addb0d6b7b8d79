// Chooses the DEX operations for each JVM instruction.
#include "dexfmt/translator/code_generator.h"

#include <algorithm>
#include <utility>

#include "dexfmt/instruction_notes.h"
#include "dexfmt/translator/bytecode_table.h"

namespace morula::translator {
namespace {

constexpr size_t kMaxListedArguments = 5;
// The most that a handler, or a list's size, takes. A try item reaches 64 KiB of them.
constexpr size_t kMaxHandlerBytes = 7;

// baload and bastore serve boolean arrays too.
Opcode OpcodeOf(const Bytecode& bytecode) {
  return bytecode.on_booleans
             ? Offset(bytecode.opcode, Steps(Opcode::kAgetByte, Opcode::kAgetBoolean))
             : bytecode.opcode;
}

uint8_t NotesOf(const Bytecode& bytecode) {
  const bool on_array = bytecode.opcode >= Opcode::kAget && bytecode.opcode <= Opcode::kAputShort;
  const bool floats = bytecode.result.sort == ValueKind::kFloat || bytecode.inputs == "LIF";
  const bool doubles = bytecode.result.sort == ValueKind::kDouble || bytecode.inputs == "LID";
  return on_array && (floats || doubles) ? kNoteFloatingArray : 0;
}

bool Commutes(Opcode opcode) {
  return opcode == Opcode::kAddInt || opcode == Opcode::kMulInt ||
         (opcode >= Opcode::kAndInt && opcode <= Opcode::kXorInt);
}

// The form of an int operation that holds `literal`. That of sub-int subtracts from the literal.
std::optional<Opcode> LiteralForm(Opcode opcode, int64_t literal) {
  int steps = Steps(Opcode::kAddInt, opcode);
  if (std::in_range<int8_t>(literal)) return Offset(Opcode::kAddIntLit8, steps);
  if (std::in_range<int16_t>(literal) && opcode <= Opcode::kXorInt) {
    return Offset(Opcode::kAddIntLit16, steps);
  }
  return std::nullopt;
}

}  // namespace

std::span<const Operation> CodeGenerator::Run(const MethodInfo& method, writer::TypeRef owner,
                                              writer::MethodCode& out) {
  method_ = &method;
  out_ = &out;
  std::span<const FrameAnalysis::Node> nodes = frames_.nodes();
  out.labels.assign(2 * nodes.size(), 0);
  operation_at_.assign(bytecode_.instructions.size() + 1, 0);
  handler_lists_.clear();
  handler_bytes_ = 0;
  unlock_label_.reset();
  stack_.StartMethod(bytecode_.local_count + 1);
  stack_.SetLine(bytecode_.instructions[0].line);
  if (method.is_synchronized) Lock(owner);

  node_ = next_node_ = 0;
  GoTo(0);
  for (; node_ < nodes.size(); node_ = next_node_) {
    do {
      ++next_node_;
    } while (next_node_ < nodes.size() && !nodes[next_node_].reached());
    GenerateNode(node_);
  }
  // Dead code has no operations of its own.
  for (size_t i = 1; i < operation_at_.size(); ++i) {
    operation_at_[i] = std::max(operation_at_[i], operation_at_[i - 1]);
  }
  if (unlock_label_) UnlockAndRethrow();
  return stack_.operations();
}

void CodeGenerator::Lock(writer::TypeRef owner) {
  const Register receiver{0, Width::kReference};
  lock_ = {bytecode_.local_count, Width::kReference};
  if (method_->is_static) {
    stack_.EmitResult(Opcode::kConstClass, {lock_}, writer::Raw(owner));
  } else if (bytecode_.writes_slot_zero) {
    stack_.EmitResult(Opcode::kMove, {lock_, receiver});
  } else {
    lock_ = receiver;
  }
  stack_.Emit(Opcode::kMonitorEnter, {lock_});
}

void CodeGenerator::UnlockAndRethrow() {
  stack_.StartBlock({});
  stack_.SetHandlers(0, false);
  Bind(*unlock_label_);
  Register exception = stack_.PushResult(Width::kReference);
  stack_.EmitResult(Opcode::kMoveException, {exception});
  stack_.Emit(Opcode::kMonitorExit, {lock_});
  stack_.Emit(Opcode::kThrow, {exception});
}

writer::Label CodeGenerator::NewLabel() {
  out_->labels.push_back(0);
  return out_->labels.size() - 1;
}

void CodeGenerator::Bind(writer::Label label) {
  out_->labels[label] = stack_.operations().size();
  stack_.Seal();
}

void CodeGenerator::StartNode(NodeId id) {
  const FrameAnalysis::Node& node = frames_.nodes()[id];
  stack_.StartBlock(frames_.StackOf(id));
  if (node.catches) {
    Bind(CatchLabel(id));
    stack_.EmitResult(Opcode::kMoveException, {stack_.Top(1)[0].home});
  }
  if (node.entered) Bind(id);
}

void CodeGenerator::GenerateNode(NodeId id) {
  auto [first, end] = flow_.InstructionsOf(id);
  const std::vector<Bytecode>& instructions = bytecode_.instructions;
  const bool in_subroutine = flow_.ContextOf(id) != 0;
  stack_.SetLine(instructions[first].line);
  StartNode(id);
  for (uint32_t i = first; i < end; ++i) {
    const Bytecode& bytecode = instructions[i];
    stack_.SetLine(bytecode.line);
    if (bytecode.MayThrow()) UseHandlersOf(i);
    Generate(bytecode, i + 1 < end && instructions[i + 1].action == Action::kPop);
    if (!in_subroutine) operation_at_[i + 1] = stack_.operations().size();
  }
  const Bytecode& last = instructions[end - 1];
  if (!last.EndsBlock() || last.action == Action::kIf) GoTo(NodeAt(end));
}

void CodeGenerator::Generate(const Bytecode& bytecode, bool result_is_dropped) {
  switch (bytecode.action) {
    case Action::kNop:
      return;
    case Action::kConstant:
      return stack_.PushConstant(WidthOf(bytecode.result), bytecode.operand);
    case Action::kLoad:
      return stack_.PushLocal({bytecode.slot, WidthOfLetter(bytecode.inputs[0])});
    case Action::kStore:
      return stack_.PopInto({bytecode.slot, stack_.Top(1)[0].home.width});
    case Action::kIncrement: {
      const Register local{bytecode.slot};
      stack_.Release(local);
      stack_.EmitResult(*LiteralForm(Opcode::kAddInt, bytecode.operand), {local, local},
                        bytecode.operand);
      return;
    }
    case Action::kPop:
      return stack_.Drop(stack_.EntriesIn(0, bytecode.operand));
    case Action::kDuplicate:
    case Action::kSwap: {
      size_t count = stack_.EntriesIn(0, bytecode.operand);
      stack_.Duplicate(count, stack_.EntriesIn(count, bytecode.slot));
      return stack_.Drop(bytecode.action == Action::kSwap ? 1 : 0);
    }
    case Action::kArithmetic:
      if (ComputeWithLiteral(bytecode.opcode)) return;
      [[fallthrough]];
    case Action::kCompute:
    case Action::kThrow:
      return Compute(bytecode);
    case Action::kPut:
      return Put(bytecode);
    case Action::kInvoke:
      return Invoke(bytecode, result_is_dropped);
    case Action::kCheckCast:
      // check-cast changes the type of its register, and a local must keep its own.
      stack_.SendHome(stack_.Top(1)[0]);
      stack_.Emit(Opcode::kCheckCast, {stack_.Top(1)[0].home}, bytecode.operand);
      return;
    case Action::kMultiNewArray:
      return MultiNewArray(bytecode);
    case Action::kIf:
      return If(bytecode);
    case Action::kSwitch:
      return Switch(bytecode);
    case Action::kJsr:
      stack_.PushConstant(Width::kNarrow, 0);
      [[fallthrough]];
    case Action::kRet:
      return GoTo(frames_.nodes()[node_].jump);
    case Action::kGoto:
      return GoTo(NodeAt(bytecode.operand));
    case Action::kReturn:
      return Return(bytecode);
  }
}

void CodeGenerator::Compute(const Bytecode& bytecode) {
  const size_t count = bytecode.inputs.size() + bytecode.has_receiver;
  std::array<Register, 2> inputs;
  for (size_t i = 0; i < count; ++i) inputs[i] = stack_.Read(stack_.Top(count)[i]);
  stack_.Drop(count);
  Operation& operation =
      bytecode.result.sort == ValueKind::kUnusable
          ? stack_.Emit(bytecode.opcode, {})
          : stack_.EmitResult(OpcodeOf(bytecode), {stack_.PushResult(WidthOf(bytecode.result))},
                              bytecode.operand);
  for (size_t i = 0; i < count; ++i) operation.Add(inputs[i]);
  operation.notes = NotesOf(bytecode);
}

bool CodeGenerator::ComputeWithLiteral(Opcode opcode) {
  StackEntry* variable = stack_.Top(2).data();
  std::optional<int64_t> literal = variable[1].constant;
  if (!literal) {
    if (!Commutes(opcode) && opcode != Opcode::kSubInt) return false;
    literal = (variable++)->constant;
  } else if (opcode == Opcode::kSubInt) {
    opcode = Opcode::kAddInt;
    literal = -*literal;
  }
  std::optional<Opcode> form = literal ? LiteralForm(opcode, *literal) : std::nullopt;
  if (!form) return false;
  Register input = stack_.Read(*variable);
  stack_.Drop(2);
  stack_.EmitResult(*form, {stack_.PushResult(Width::kNarrow), input}, *literal);
  return true;
}

// Makes the top entry fit the type of a shorty letter.
void CodeGenerator::Narrow(char letter) {
  Register input = stack_.Read(stack_.Top(1)[0]);
  stack_.Drop(1);
  Opcode opcode = letter == 'Z' ? Opcode::kAndIntLit8
                                : Offset(Opcode::kIntToByte, std::string_view("BCS").find(letter));
  stack_.EmitResult(opcode, {stack_.PushResult(Width::kNarrow), input}, 1);
}

void CodeGenerator::Put(const Bytecode& bytecode) {
  if (bytecode.must_narrow) Narrow('Z');
  std::span<StackEntry> inputs = stack_.Top(bytecode.inputs.size() + bytecode.has_receiver);
  for (StackEntry& input : inputs) stack_.Read(input);
  Operation& operation = stack_.Emit(OpcodeOf(bytecode), {inputs.back().place}, bytecode.operand);
  for (const StackEntry& input : inputs.first(inputs.size() - 1)) operation.Add(input.place);
  operation.notes = NotesOf(bytecode);
  stack_.Drop(inputs.size());
}

// Whether the arguments are a run of the method's own parameters, and so lie side by side already.
bool CodeGenerator::ForwardsParameters(std::span<const StackEntry> arguments) const {
  int next = arguments[0].place.number;
  for (const StackEntry& argument : arguments) {
    if (argument.constant || argument.place.number != next) return false;
    next = argument.place.end();
  }
  return next <= method_->parameter_words;
}

void CodeGenerator::Invoke(const Bytecode& bytecode, bool result_is_dropped) {
  std::span<StackEntry> arguments = stack_.Top(bytecode.inputs.size() + bytecode.has_receiver);
  const size_t words = WordsOf(bytecode.inputs) + bytecode.has_receiver;
  if (words <= kMaxListedArguments) {
    for (StackEntry& argument : arguments) stack_.Read(argument);
    Operation& call = stack_.Emit(bytecode.opcode, {}, bytecode.operand);
    for (const StackEntry& argument : arguments) call.Add(argument.place);
  } else {
    if (!ForwardsParameters(arguments)) {
      for (StackEntry& argument : arguments) stack_.SendHome(argument);
    }
    stack_.Emit(bytecode.opcode, {arguments[0].place}, bytecode.operand).range_words = words;
  }
  stack_.Drop(arguments.size());
  if (bytecode.result.sort == ValueKind::kUnusable) return;
  Register result = stack_.PushResult(WidthOf(bytecode.result));
  if (result_is_dropped) return;
  stack_.EmitResult(Offset(Opcode::kMoveResult, static_cast<int>(result.width)), {result});
}

void CodeGenerator::MultiNewArray(const Bytecode& bytecode) {
  std::vector<Register> lengths;
  bool may_be_negative = false;
  for (StackEntry& length : stack_.Top(bytecode.slot)) {
    may_be_negative |= length.constant.value_or(-1) < 0;
    lengths.push_back(stack_.Read(length));
  }
  // A negative length is an error even below an empty dimension, which the loops would not reach.
  for (size_t i = 0; may_be_negative && i < lengths.size(); ++i) {
    writer::Label valid = NewLabel();
    stack_.Emit(Opcode::kIfGez, {lengths[i]}, valid);
    stack_.EmitResult(Opcode::kNewArray, {stack_.PushResult(Width::kReference), lengths[i]},
                      bytecode.operand);
    stack_.Drop(1);
    Bind(valid);
  }
  Register array = NewArrays(lengths, bytecode.operand);
  stack_.Drop(lengths.size() + 1);
  stack_.EmitResult(Opcode::kMove, {stack_.PushResult(Width::kReference), array});
}

// Pushes an array of `type`, filled with arrays of the types after it.
Register CodeGenerator::NewArrays(std::span<const Register> lengths, int64_t type) {
  Register array = stack_.PushResult(Width::kReference);
  stack_.EmitResult(Opcode::kNewArray, {array, lengths[0]}, type);
  if (lengths.size() == 1) return array;
  Register index = stack_.PushResult(Width::kNarrow);
  writer::Label loop = NewLabel();
  writer::Label done = NewLabel();
  stack_.EmitResult(Opcode::kConst, {index}, 0);
  Bind(loop);
  stack_.Emit(Opcode::kIfGe, {index, lengths[0]}, done);
  stack_.Emit(Opcode::kAputObject, {NewArrays(lengths.subspan(1), type + 1), array, index});
  stack_.EmitResult(Opcode::kAddIntLit8, {index, index}, 1);
  stack_.Emit(Opcode::kGoto, {}, loop);
  Bind(done);
  stack_.Drop(2);
  return array;
}

void CodeGenerator::If(const Bytecode& bytecode) {
  size_t count = bytecode.inputs.size();
  Opcode opcode = bytecode.opcode;
  if (count == 2 && stack_.Top(1)[0].constant == 0) {
    stack_.Drop(--count);
    opcode = Offset(opcode, Steps(Opcode::kIfEq, Opcode::kIfEqz));
  }
  std::array<Register, 2> inputs;
  for (size_t i = 0; i < count; ++i) inputs[i] = stack_.Read(stack_.Top(count)[i]);
  stack_.Drop(count);
  stack_.SendAllHome();
  Operation& branch = stack_.Emit(opcode, {inputs[0]}, NodeAt(bytecode.operand));
  if (count == 2) branch.Add(inputs[1]);
}

void CodeGenerator::Switch(const Bytecode& bytecode) {
  Register key = stack_.Read(stack_.Top(1)[0]);
  stack_.Drop(1);
  stack_.SendAllHome();
  if (const auto& cases = bytecode_.switches[bytecode.slot]; !cases.empty()) {
    stack_.Emit(bytecode.opcode, {key}, std::ssize(out_->switches));
    for (writer::SwitchCase& entry : out_->switches.emplace_back(cases)) {
      entry.target = NodeAt(entry.target);
    }
  }
  GoTo(NodeAt(bytecode.operand));
}

void CodeGenerator::Return(const Bytecode& bytecode) {
  if (bytecode.must_narrow) Narrow(bytecode.inputs[0]);
  if (method_->is_synchronized) {
    stack_.SetHandlers(0, false);
    stack_.Emit(Opcode::kMonitorExit, {lock_});
  }
  Compute(bytecode);
}

void CodeGenerator::GoTo(NodeId target) {
  stack_.SendAllHome();
  // Nothing but an exception may arrive at a move-exception.
  if (target != next_node_ || frames_.nodes()[target].catches) {
    stack_.Emit(Opcode::kGoto, {}, target);
  }
}

void CodeGenerator::UseHandlersOf(uint32_t instruction) {
  const uint32_t group = flow_.HandlerGroupOf(instruction);
  std::span<const writer::Handler> handlers = flow_.HandlersOf(group);
  if (handlers.empty() && !method_->is_synchronized) return stack_.SetHandlers(0, false);
  uint16_t& list = handler_lists_[{flow_.ContextOf(node_), group}];
  if (list == 0) list = AddHandlerList(handlers);
  stack_.SetHandlers(list, !handlers.empty());
}

uint16_t CodeGenerator::AddHandlerList(std::span<const writer::Handler> handlers) {
  std::vector<writer::Handler> list(handlers.begin(), handlers.end());
  for (writer::Handler& handler : list) handler.target = CatchLabel(NodeAt(handler.target));
  if (method_->is_synchronized && (list.empty() || list.back().type)) {
    if (!unlock_label_) unlock_label_ = NewLabel();
    list.push_back({std::nullopt, *unlock_label_});
  }
  auto& lists = out_->handler_lists;
  const size_t index = std::ranges::find(lists, list) - lists.begin();
  if (index == lists.size()) {
    handler_bytes_ += kMaxHandlerBytes * (list.size() + 1);
    if (handler_bytes_ > UINT16_MAX) throw CodeFault{0, "Too many exception handlers for DEX"};
    lists.push_back(std::move(list));
  }
  return index + 1;
}

}  // namespace morula::translator
