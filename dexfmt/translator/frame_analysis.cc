// Abstract interpretation of JVM bytecode over value kinds.
#include "dexfmt/translator/frame_analysis.h"

#include <fmt/core.h>

#include <algorithm>

namespace morula::translator {
namespace {

// Counted in values kept and merged. They bound memory and time, far above what real code needs.
constexpr size_t kMaxFrameValues = 1 << 26;
constexpr size_t kMaxSteps = 1 << 28;

constexpr const char* kBadStack = "Bad type on operand stack";
constexpr const char* kBadLocal = "Bad local variable type";

bool IsBooleanPut(Opcode opcode) {
  return opcode == Opcode::kIputBoolean || opcode == Opcode::kSputBoolean;
}

}  // namespace

void FrameAnalysis::Fault(std::string message) const { throw CodeFault{pc_, std::move(message)}; }

void FrameAnalysis::Run(const MethodInfo& method, const classfile::Code& code,
                        const writer::Symbols& symbols, MethodBytecode& bytecode,
                        ControlFlow& flow) {
  bytecode_ = &bytecode;
  flow_ = &flow;
  max_stack_ = code.max_stack;
  deepest_ = 1;  // For a caught exception.
  steps_ = pc_ = 0;
  nodes_.assign(flow.node_count(), {});
  frames_.clear();
  // A fault in the method before leaves nodes here.
  while (!work_.empty()) work_.pop();

  locals_.assign(bytecode.local_count, {});
  size_t slot = 0;
  if (!method.is_static) locals_[slot++] = {ValueKind::kReference};
  for (writer::TypeRef type : symbols.Get(symbols.Get(method.proto).parameters)) {
    locals_[slot] = ValueKind::OfDescriptor(symbols.Text(type));
    slot += locals_[slot].Words();
  }
  Flow(0, {});
  while (!work_.empty()) {
    NodeId id = work_.top();
    work_.pop();
    Visit(id);
  }
}

void FrameAnalysis::Flow(NodeId target, std::span<const ValueKind> stack, bool by_exception) {
  steps_ += locals_.size() + stack.size() + 1;
  if (steps_ > kMaxSteps || frames_.size() > kMaxFrameValues) Fault("Method is too complex");
  Node& node = nodes_[target];
  bool changed = !node.reached();
  if (changed) {
    node.frame = frames_.size();
    node.stack_size = stack.size();
    frames_.insert(frames_.end(), locals_.begin(), locals_.end());
    frames_.insert(frames_.end(), stack.begin(), stack.end());
  } else {
    if (node.stack_size != stack.size()) {
      Fault(fmt::format("Inconsistent stack height {} != {}", stack.size(), node.stack_size));
    }
    ValueKind* known = frames_.data() + node.frame;
    auto merge = [&](ValueKind kind) {
      ValueKind merged = *known == kind ? kind : known->Merge(kind);
      changed |= merged != *known;
      return *known++ = merged;
    };
    for (ValueKind kind : locals_) merge(kind);
    for (ValueKind kind : stack) {
      if (merge(kind).sort == ValueKind::kUnusable) Fault("Mismatched stack types");
    }
  }
  (by_exception ? node.catches : node.entered) = true;
  if (changed && !std::exchange(node.queued, true)) work_.push(target);
}

void FrameAnalysis::Visit(NodeId id) {
  nodes_[id].queued = false;
  std::copy_n(frames_.begin() + nodes_[id].frame, locals_.size(), locals_.begin());
  auto [first, end] = flow_->InstructionsOf(id);
  pc_ = bytecode_->instructions[first].pc;
  stack_.clear();
  depth_ = 0;
  for (ValueKind kind : StackOf(id)) Push(kind);
  steps_ += end - first;

  uint32_t group = 0;
  locals_changed_ = true;
  for (uint32_t i = first; i < end; ++i) {
    Bytecode& bytecode = bytecode_->instructions[i];
    pc_ = bytecode.pc;
    if (bytecode.MayThrow() && (locals_changed_ || group != flow_->HandlerGroupOf(i))) {
      group = flow_->HandlerGroupOf(i);
      locals_changed_ = false;
      const ValueKind exception{ValueKind::kReference};
      for (const writer::Handler& handler : flow_->HandlersOf(group)) {
        Flow(flow_->NodeAt(handler.target, flow_->ContextOf(id)), {&exception, 1}, true);
      }
    }
    Execute(bytecode);
  }
  Leave(id, end - 1);
}

void FrameAnalysis::Leave(NodeId id, uint32_t last) {
  const Bytecode& bytecode = bytecode_->instructions[last];
  ContextId context = flow_->ContextOf(id);
  auto flow_to = [&](uint32_t instruction) { Flow(flow_->NodeAt(instruction, context), stack_); };
  if (bytecode.action == Action::kJsr) {
    context = flow_->Call(last, context);
    nodes_.resize(flow_->node_count());
    Push({ValueKind::kReturnAddress, context});
    nodes_[id].jump = flow_->NodeAt(bytecode.operand, context);
  } else if (bytecode.action == Action::kRet) {
    ValueKind address = locals_[bytecode.slot];
    if (address.sort != ValueKind::kReturnAddress)
      Fault("Register does not contain return address");
    nodes_[id].jump = flow_->ReturnFrom(address.detail);
    Flow(nodes_[id].jump, stack_);
  } else if (bytecode.action == Action::kSwitch) {
    for (const writer::SwitchCase& entry : bytecode_->switches[bytecode.slot])
      flow_to(entry.target);
  }
  if (bytecode.HasTarget()) flow_to(bytecode.operand);
  if (!bytecode.EndsBlock() || bytecode.action == Action::kIf) flow_to(last + 1);
}

void FrameAnalysis::Execute(Bytecode& bytecode) {
  switch (bytecode.action) {
    case Action::kLoad:
      return Push(Expect(locals_[bytecode.slot], bytecode.inputs[0], kBadLocal));
    case Action::kStore: {
      ValueKind kind = Pop();
      bool address = kind.sort == ValueKind::kReturnAddress && bytecode.inputs == "L";
      return Store(bytecode.slot, address ? kind : Expect(kind, bytecode.inputs[0], kBadStack));
    }
    case Action::kIncrement:
      Expect(locals_[bytecode.slot], 'I', kBadLocal);
      return Store(bytecode.slot, {ValueKind::kInt});
    case Action::kPop:
    case Action::kDuplicate:
    case Action::kSwap:
      return Shuffle(bytecode);
    default:
      return Compute(bytecode);
  }
}

void FrameAnalysis::Compute(Bytecode& bytecode) {
  ValueKind first;
  ValueKind last;
  for (size_t i = bytecode.inputs.size(); i > 0; --i) {
    first = Expect(Pop(), bytecode.inputs[i - 1], kBadStack);
    if (i == bytecode.inputs.size()) last = first;
  }
  if (bytecode.has_receiver) Expect(Pop(), 'L', kBadStack);

  ValueKind result = bytecode.result;
  Opcode opcode = bytecode.opcode;
  if (opcode == Opcode::kAgetObject) {
    result = first.Element();
  } else if (opcode == Opcode::kAgetByte) {
    CheckByteArray(bytecode, first);
    if (first.sort != ValueKind::kByteArray) result = ValueKind::OfDescriptor("Z");
  } else if (opcode == Opcode::kAputByte) {
    CheckByteArray(bytecode, first);
    bytecode.must_narrow |= bytecode.on_booleans && !last.Fits('Z');
  } else if (opcode == Opcode::kAget || opcode == Opcode::kAgetWide) {
    CheckNumberArray(first, result);
  } else if (opcode == Opcode::kAput || opcode == Opcode::kAputWide) {
    CheckNumberArray(first, last);
  } else if (opcode >= Opcode::kAndInt && opcode <= Opcode::kXorInt) {
    result = first.Merge(last);
  } else if (opcode == Opcode::kReturn || IsBooleanPut(opcode)) {
    bytecode.must_narrow |= !last.Fits(bytecode.inputs[0]);
  }
  if (result.sort != ValueKind::kUnusable) Push(result);
}

void FrameAnalysis::CheckByteArray(Bytecode& bytecode, ValueKind array) {
  if (array.sort == ValueKind::kNull) return;
  (array.sort == ValueKind::kBooleanArray ? bytecode.on_booleans : bytecode.on_bytes) = true;
  if (array.detail != 1 || array.sort > ValueKind::kBooleanArray ||
      (bytecode.on_booleans && bytecode.on_bytes)) {
    Fault(
        fmt::format("{} in {}", kBadStack, bytecode.action == Action::kPut ? "bastore" : "baload"));
  }
}

void FrameAnalysis::CheckNumberArray(ValueKind array, ValueKind element) const {
  const bool is_floating = element.sort == ValueKind::kFloat || element.sort == ValueKind::kDouble;
  if (array.sort == (is_floating ? ValueKind::kIntegralArray : ValueKind::kFloatingArray)) {
    Fault(fmt::format("{}: expected an array of {}, found another", kBadStack, element.Name()));
  }
}

// How many entries make up `words` words, after the top `skipped` entries.
size_t FrameAnalysis::EntriesIn(size_t skipped, int words) const {
  size_t count = 0;
  for (; words > 0; ++count) {
    if (skipped + count == stack_.size()) Fault("Operand stack underflow");
    words -= stack_[stack_.size() - 1 - skipped - count].Words();
  }
  if (words < 0) Fault("Attempt to split long or double on the stack");
  return count;
}

void FrameAnalysis::Shuffle(const Bytecode& bytecode) {
  size_t top = EntriesIn(0, bytecode.operand);
  size_t under = EntriesIn(top, bytecode.slot);
  if (bytecode.action == Action::kPop) {
    for (size_t i = 0; i < top; ++i) Pop();
    return;
  }
  size_t size = stack_.size();
  if (bytecode.action == Action::kDuplicate) {
    for (size_t i = size - top; i < size; ++i) Push(stack_[i]);
  }
  auto end = stack_.begin() + size;
  std::rotate(end - top - under, end - top, end);
}

void FrameAnalysis::Push(ValueKind kind) {
  depth_ += kind.Words();
  if (depth_ > max_stack_) Fault("Operand stack overflow");
  deepest_ = std::max(deepest_, depth_);
  stack_.push_back(kind);
}

ValueKind FrameAnalysis::Pop() {
  if (stack_.empty()) Fault("Operand stack underflow");
  ValueKind kind = stack_.back();
  stack_.pop_back();
  depth_ -= kind.Words();
  return kind;
}

ValueKind FrameAnalysis::Expect(ValueKind kind, char letter, const char* problem) const {
  if (!kind.Matches(letter)) {
    Fault(fmt::format("{}: expected {}, found {}", problem,
                      ValueKind::OfDescriptor({&letter, 1}).Name(), kind.Name()));
  }
  return kind;
}

void FrameAnalysis::Store(uint16_t slot, ValueKind kind) {
  if (slot > 0 && locals_[slot - 1].IsWide()) locals_[slot - 1] = {};
  if (kind.IsWide()) locals_[slot + 1] = {};
  locals_[slot] = kind;
  locals_changed_ = true;
}

}  // namespace morula::translator
