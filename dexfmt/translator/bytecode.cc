// Decodes a method's JVM instructions, and checks what each one can show by itself.
#include "dexfmt/translator/bytecode.h"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <map>

#include "dexfmt/descriptors.h"
#include "dexfmt/translator/bytecode_table.h"

namespace morula::translator {
namespace {

using classfile::Tag;
using writer::Raw;

constexpr uint16_t kFirstVersionWithoutJsr = 51;
constexpr uint8_t kFirstElementCode = 4;

// A shorty letter for each dimension that multianewarray can take.
constexpr auto kDimensionLetters = [] {
  std::array<char, UINT8_MAX> letters{};
  letters.fill('I');
  return letters;
}();

// The declared descriptor of a signature-polymorphic instance method (JVMS 2.9.3), or else "".
std::string_view PolymorphicDescriptor(std::string_view owner, std::string_view name) {
  constexpr std::string_view kReturnsObject = "([Ljava/lang/Object;)Ljava/lang/Object;";
  if (owner == "java/lang/invoke/MethodHandle") {
    return name == "invoke" || name == "invokeExact" || name == "invokeBasic" ? kReturnsObject : "";
  }
  if (owner != "java/lang/invoke/VarHandle") return "";
  for (const std::string_view order : {"Volatile", "Acquire", "Release", "Opaque"}) {
    if (name.ends_with(order)) name.remove_suffix(order.size());
  }
  if (name == "get" || name.starts_with("getAnd") || name == "compareAndExchange") {
    return kReturnsObject;
  }
  if (name == "set") return "([Ljava/lang/Object;)V";
  if (name == "compareAndSet" || name.starts_with("weakCompareAndSet")) {
    return "([Ljava/lang/Object;)Z";
  }
  return "";
}

class Decoder {
 public:
  Decoder(const MethodInfo& method, const classfile::Code& code, SymbolPool& pool,
          MethodBytecode& out)
      : method_(method), code_(code), pool_(pool), out_(out), in_(code.bytecode) {}

  void Run() {
    while (!in_.empty()) {
      pc_ = code_.bytecode.size() - in_.rest().size();
      out_.index_at_pc[pc_] = out_.instructions.size();
      DecodeOne(out_.instructions.emplace_back());
    }
    out_.index_at_pc.back() = out_.instructions.size();
    ResolveTargets();
    AssignLines();
  }

 private:
  [[noreturn]] void Fault(std::string message) const { throw CodeFault{pc_, std::move(message)}; }

  // The next bytes of the instruction.
  classfile::ClassBytes& Need(size_t size) {
    if (in_.rest().size() < size) Fault("Instruction runs past the end of the code");
    return in_;
  }
  uint8_t U1() { return Need(1).U1(); }
  uint16_t U2() { return Need(2).U2(); }
  int32_t S4() { return static_cast<int32_t>(Need(4).U4()); }

  uint16_t Checked(uint16_t index, std::initializer_list<Tag> tags) const {
    if (std::ranges::find(tags, pool_.constants().tag(index)) == tags.end()) {
      Fault(fmt::format("Illegal type at constant pool entry {}", index));
    }
    return index;
  }

  uint32_t Target(int32_t distance) const {
    int64_t target = int64_t{pc_} + distance;
    if (target < 0 || target >= std::ssize(code_.bytecode))
      Fault("Illegal target of jump or branch");
    return target;
  }

  void DecodeOne(Bytecode& out);
  void DecodeImmediates(Immediates immediates, bool wide, Bytecode& out);
  void DecodeSwitch(Bytecode& out);
  void DecodeConstant(uint16_t index, bool wide, Bytecode& out);
  void DecodeField(Bytecode& out);
  void DecodeMethod(Bytecode& out);
  void DecodeCallSite(Bytecode& out);
  void DecodeClass(writer::TypeRef type, Bytecode& out);
  void DecodeMultiNewArray(Bytecode& out);
  void SetSignature(writer::ProtoRef proto, Bytecode& out);
  bool Declares(const classfile::Reference& method) const;
  void CheckLocal(const Bytecode& bytecode);
  void CheckReturn(Bytecode& bytecode) const;
  void ResolveTargets();
  void AssignLines();

  const MethodInfo& method_;
  const classfile::Code& code_;
  SymbolPool& pool_;
  MethodBytecode& out_;
  classfile::ClassBytes in_;
  uint16_t pc_ = 0;
};

void Decoder::DecodeOne(Bytecode& out) {
  const BytecodeInfo* info = &InfoOfBytecode(U1());
  bool wide = info->immediates == Immediates::kWide;
  if (wide) {
    info = &InfoOfBytecode(U1());
    if (info->immediates != Immediates::kLocal && info->action != Action::kIncrement) {
      Fault("Bad wide instruction");
    }
  }
  out = {.action = info->action,
         .opcode = info->opcode,
         .pc = pc_,
         .slot = info->slot,
         .result = info->result,
         .inputs = info->inputs,
         .operand = info->operand};
  if (info->immediates != Immediates::kNone) DecodeImmediates(info->immediates, wide, out);
  switch (out.action) {
    case Action::kConstant:
      if (out.result.sort == ValueKind::kInt) out.result = ValueKind::OfInt(out.operand);
      break;
    case Action::kLoad:
    case Action::kStore:
    case Action::kIncrement:
    case Action::kRet:
      CheckLocal(out);
      break;
    case Action::kJsr:
      if (pool_.file().major_version >= kFirstVersionWithoutJsr) Fault("Bad instruction: jsr");
      break;
    case Action::kReturn:
      CheckReturn(out);
      break;
    default:
      break;
  }
}

void Decoder::DecodeImmediates(Immediates immediates, bool wide, Bytecode& out) {
  constexpr std::string_view kPrimitiveArrays[] = {"[Z", "[C", "[F", "[D", "[B", "[S", "[I", "[J"};
  switch (immediates) {
    case Immediates::kByte:
      out.operand = static_cast<int8_t>(U1());
      return;
    case Immediates::kShort:
      out.operand = static_cast<int16_t>(U2());
      return;
    case Immediates::kLocal:
      out.slot = wide ? U2() : U1();
      return;
    case Immediates::kLocalAndIncrement:
      out.slot = wide ? U2() : U1();
      return DecodeImmediates(wide ? Immediates::kShort : Immediates::kByte, false, out);
    case Immediates::kBranch:
    case Immediates::kFarBranch:
      out.operand = Target(immediates == Immediates::kBranch ? static_cast<int16_t>(U2()) : S4());
      return;
    case Immediates::kTableSwitch:
    case Immediates::kLookupSwitch:
      return DecodeSwitch(out);
    case Immediates::kShortConstant:
      return DecodeConstant(U1(), false, out);
    case Immediates::kConstant:
    case Immediates::kWideConstant:
      return DecodeConstant(U2(), immediates == Immediates::kWideConstant, out);
    case Immediates::kField:
      return DecodeField(out);
    case Immediates::kMethod:
    case Immediates::kInterfaceMethod:
      return DecodeMethod(out);
    case Immediates::kCallSite:
      return DecodeCallSite(out);
    case Immediates::kClass:
      return DecodeClass(pool_.Class(Checked(U2(), {Tag::kClass})), out);
    case Immediates::kElementClass:
      return DecodeClass(pool_.ArrayOfClass(Checked(U2(), {Tag::kClass})), out);
    case Immediates::kElementCode:
      if (size_t i = U1() - kFirstElementCode; i < std::size(kPrimitiveArrays)) {
        return DecodeClass(pool_.TypeOf(kPrimitiveArrays[i]), out);
      }
      Fault("Illegal primitive array type");
    case Immediates::kClassAndDimensions:
      return DecodeMultiNewArray(out);
    default:
      Fault(fmt::format("Bad instruction: {:x}", code_.bytecode[pc_]));
  }
}

void Decoder::DecodeSwitch(Bytecode& out) {
  for (int pc = pc_ + 1; pc % 4 != 0; ++pc) U1();
  out.operand = Target(S4());
  out.slot = out_.switches.size();
  std::vector<writer::SwitchCase>& cases = out_.switches.emplace_back();
  if (out.opcode == Opcode::kPackedSwitch) {
    int64_t low = S4();
    int64_t high = S4();
    if (low > high) Fault("low must be less than or equal to high in tableswitch");
    for (int64_t key = low; key <= high; ++key) {
      cases.push_back({static_cast<int32_t>(key), Target(S4())});
    }
    return;
  }
  for (auto count = static_cast<uint32_t>(S4()); count > 0; --count) {
    int32_t key = S4();
    if (!cases.empty() && key <= cases.back().key) Fault("Bad lookupswitch instruction");
    cases.push_back({key, Target(S4())});
  }
}

void Decoder::DecodeConstant(uint16_t index, bool wide, Bytecode& out) {
  Checked(index, {Tag::kInteger, Tag::kFloat, Tag::kLong, Tag::kDouble, Tag::kString, Tag::kClass,
                  Tag::kMethodType, Tag::kMethodHandle, Tag::kDynamic});
  out.operand = static_cast<int64_t>(pool_.Constant(index).payload);
  auto load = [&](Opcode opcode) {
    out.action = Action::kCompute;
    out.opcode = opcode;
    return "L";
  };
  std::string_view type;
  switch (Tag tag = pool_.constants().tag(index)) {
    case Tag::kInteger:
    case Tag::kFloat:
      type = tag == Tag::kInteger ? "I" : "F";
      out.operand = static_cast<int32_t>(out.operand);
      break;
    case Tag::kLong:
    case Tag::kDouble:
      type = tag == Tag::kLong ? "J" : "D";
      break;
    case Tag::kString:
    case Tag::kClass:
      type = load(tag == Tag::kString ? Opcode::kConstString : Opcode::kConstClass);
      break;
    case Tag::kMethodType:
    case Tag::kMethodHandle:
      type = load(tag == Tag::kMethodType ? Opcode::kConstMethodType : Opcode::kConstMethodHandle);
      break;
    default:
      out.action = Action::kInvoke;
      out.opcode = Opcode::kInvokeCustom;
      type = pool_.symbols().Text(
          pool_.FieldType(pool_.constants().GetReference(index, tag).descriptor));
  }
  out.result = ValueKind::OfDescriptor(type);
  if (out.result.IsWide() != wide) Fault("Invalid type in ldc");
}

void Decoder::DecodeField(Bytecode& out) {
  writer::FieldRef field = pool_.Field(Checked(U2(), {Tag::kFieldref}));
  std::string_view type = pool_.symbols().Text(pool_.symbols().Get(field).type);
  out.has_receiver = out.opcode == Opcode::kIget || out.opcode == Opcode::kIput;
  out.opcode = AccessOpcode(out.opcode, type[0]);
  out.operand = Raw(field);
  if (out.action == Action::kPut) {
    out.inputs = type.substr(0, 1);
  } else {
    out.result = ValueKind::OfDescriptor(type);
  }
}

void Decoder::SetSignature(writer::ProtoRef proto, Bytecode& out) {
  const writer::Symbols& symbols = pool_.symbols();
  out.inputs = pool_.Shorty(proto).substr(1);
  out.result = ValueKind::OfDescriptor(symbols.Text(symbols.Get(proto).return_type));
}

bool Decoder::Declares(const classfile::Reference& method) const {
  const classfile::ConstantPool& constants = pool_.constants();
  if (constants.ClassName(method.owner) != pool_.file().name) return false;
  std::string_view name = constants.Utf8(method.name);
  return std::ranges::any_of(pool_.file().methods, [&](const classfile::Member& member) {
    return constants.Utf8(member.name) == name &&
           constants.Utf8(member.descriptor) == constants.Utf8(method.descriptor);
  });
}

void Decoder::DecodeMethod(Bytecode& out) {
  const classfile::ConstantPool& constants = pool_.constants();
  uint16_t index = U2();
  Checked(index,
          {out.opcode == Opcode::kInvokeInterface ? Tag::kInterfaceMethodref : Tag::kMethodref,
           out.opcode == Opcode::kInvokeVirtual ? Tag::kMethodref : Tag::kInterfaceMethodref});
  classfile::Reference method = constants.GetReference(index, constants.tag(index));
  std::string_view name = constants.Utf8(method.name);
  writer::ProtoRef proto = pool_.Proto(method.descriptor);
  SetSignature(proto, out);
  out.has_receiver = out.opcode != Opcode::kInvokeStatic;
  size_t words = WordsOf(out.inputs) + out.has_receiver;
  if (words > kMaxParameterWords) Fault("Too many arguments in method signature");

  if (out.opcode == Opcode::kInvokeSuper) {
    if (name == "<init>" || Declares(method)) out.opcode = Opcode::kInvokeDirect;
  } else if (name.starts_with('<')) {
    Fault("Illegal call to internal method");
  } else if (out.opcode == Opcode::kInvokeInterface) {
    if (U1() != words || U1() != 0) Fault("Inconsistent args count operand in invokeinterface");
  } else if (out.opcode == Opcode::kInvokeVirtual) {
    std::string_view declared = PolymorphicDescriptor(constants.ClassName(method.owner), name);
    if (!declared.empty()) {
      out.opcode = Opcode::kInvokePolymorphic;
      out.operand =
          int64_t{Raw(proto)} << 32 |
          Raw(pool_.symbols().Add(writer::Symbols::Method{
              pool_.Class(method.owner), pool_.String(method.name), pool_.ProtoOf(declared)}));
      return;
    }
  }
  out.operand = Raw(pool_.Method(index));
}

void Decoder::DecodeCallSite(Bytecode& out) {
  uint16_t index = Checked(U2(), {Tag::kInvokeDynamic});
  if (U2() != 0) Fault("Third and fourth operand bytes of invokedynamic must be zero");
  SetSignature(pool_.Proto(pool_.constants().GetReference(index, Tag::kInvokeDynamic).descriptor),
               out);
  out.operand = Raw(pool_.NewCallSite(index));
}

void Decoder::DecodeClass(writer::TypeRef type, Bytecode& out) {
  std::string_view descriptor = pool_.symbols().Text(type);
  if (out.opcode == Opcode::kNewInstance && descriptor[0] == '[') Fault("Illegal new instruction");
  if (out.result.IsReference()) out.result = ValueKind::OfDescriptor(descriptor);
  out.operand = Raw(type);
}

void Decoder::DecodeMultiNewArray(Bytecode& out) {
  std::string_view descriptor = pool_.constants().ClassName(Checked(U2(), {Tag::kClass}));
  out.slot = U1();
  if (out.slot == 0 || out.slot > descriptor.find_first_not_of('[')) {
    Fault("Illegal dimension in multianewarray instruction");
  }
  out.inputs = {kDimensionLetters.data(), out.slot};
  DecodeClass(pool_.TypeOf(descriptor), out);
  for (size_t level = 1; level < out.slot; ++level) pool_.TypeOf(descriptor.substr(level));
}

void Decoder::CheckLocal(const Bytecode& bytecode) {
  size_t end = bytecode.slot + std::max<size_t>(WordsOf(bytecode.inputs), 1);
  if (end > code_.max_locals) Fault("Illegal local variable number");
  out_.local_count = std::max<size_t>(out_.local_count, end);
  out_.writes_slot_zero |= bytecode.slot == 0 && bytecode.action != Action::kLoad;
}

void Decoder::CheckReturn(Bytecode& bytecode) const {
  std::string_view declared = method_.shorty.substr(0, 1);
  if (bytecode.inputs.empty()) {
    if (declared != "V") Fault("Method expects a return value");
  } else if (ValueKind::OfDescriptor(declared).Matches(bytecode.inputs[0])) {
    bytecode.inputs = declared;
  } else {
    Fault(declared == "V" ? "Method does not expect a return value" : "Bad return type");
  }
}

void Decoder::ResolveTargets() {
  auto resolve = [&](auto& target) {
    target = out_.index_at_pc[target];
    if (target == MethodBytecode::kNoInstruction) Fault("Illegal target of jump or branch");
  };
  for (Bytecode& bytecode : out_.instructions) {
    if (!bytecode.HasTarget()) continue;
    pc_ = bytecode.pc;
    resolve(bytecode.operand);
    if (bytecode.action != Action::kSwitch) continue;
    for (writer::SwitchCase& entry : out_.switches[bytecode.slot]) resolve(entry.target);
  }
}

// Of several entries for one pc, HotSpot takes the first at that pc and the last beyond it.
void Decoder::AssignLines() {
  std::span<const classfile::LineNumber> lines = code_.lines;
  std::vector<classfile::LineNumber> sorted;
  if (!std::ranges::is_sorted(lines, {}, &classfile::LineNumber::start_pc)) {
    std::multimap<uint16_t, uint16_t> by_pc;
    for (auto [pc, line] : lines) by_pc.emplace(pc, line);
    for (auto [pc, line] : by_pc) sorted.push_back({pc, line});
    lines = sorted;
  }
  uint16_t line = 0;
  auto next = lines.begin();
  for (Bytecode& bytecode : out_.instructions) {
    for (; next != lines.end() && next->start_pc < bytecode.pc; ++next) line = next->line;
    bytecode.line = next != lines.end() && next->start_pc == bytecode.pc ? next->line : line;
  }
}

}  // namespace

void MethodBytecode::Decode(const MethodInfo& method, const classfile::Code& code,
                            SymbolPool& pool) {
  if (method.parameter_words > code.max_locals) {
    classfile::RefuseFormat("Arguments can't fit into locals");
  }
  instructions.clear();
  switches.clear();
  index_at_pc.assign(code.bytecode.size() + 1, kNoInstruction);
  local_count = method.parameter_words;
  writes_slot_zero = false;
  Decoder(method, code, pool, *this).Run();
}

}  // namespace morula::translator
