#include "classlinker/analysis/type_rules.h"

#include <algorithm>

#include "classlinker/analysis/liveness.h"
#include "dexfmt/access_flags.h"
#include "dexfmt/check/item_reader.h"
#include "dexfmt/descriptors.h"

namespace morula {
namespace {

using dex_check::Reject;
using enum RegisterType::Kind;

constexpr std::string_view kThrowableType = "Ljava/lang/Throwable;";
constexpr std::string_view kMethodHandleType = "Ljava/lang/invoke/MethodHandle;";

// The seven forms of each array and field instruction, in the order of their opcodes.
struct AccessForm {
  std::string_view letters;  // With which a descriptor that suits it may start.
  std::string_view name;
};
constexpr AccessForm kAccessForms[] = {
    {"IF", "int or float"}, {"JD", "long or double"},
    {"L[", "reference"},    {"Z", "boolean"},
    {"B", "byte"},          {"C", "char"},
    {"S", "short"},
};

const AccessForm& FormOf(Opcode opcode) {
  const size_t number = static_cast<size_t>(opcode) - static_cast<size_t>(Opcode::kAget);
  return kAccessForms[number % std::size(kAccessForms)];
}

bool StartsWithOneOf(std::string_view descriptor, std::string_view letters) {
  return letters.find(descriptor[0]) != std::string_view::npos;
}

bool Suits(RegisterType type, Operand operand) {
  // clang-format off
  switch (operand) {
    case Operand::kNone: return true;
    case Operand::kInt: return type.IsInt();
    case Operand::kFloat: return type.IsFloat();
    case Operand::kNarrow: return type.IsNarrow();
    case Operand::kRef: return type.IsReference();
    case Operand::kIntOrRef: return type.IsInt() || type.IsReference();
    case Operand::kLong: return type == kLong || type == kWideConstant;
    case Operand::kDouble: return type == kDouble || type == kWideConstant;
    case Operand::kWide: return type.IsWide();
  }
  // clang-format on
  return false;
}

std::string_view NameOfOperand(Operand operand) {
  constexpr std::string_view kNames[] = {"nothing",      "int",         "float",
                                         "int or float", "a reference", "int or a reference",
                                         "long",         "double",      "long or double"};
  return kNames[static_cast<size_t>(operand)];
}

// The primitive types, with the operands that stand for them.
constexpr std::pair<RegisterType, Operand> kPrimitiveOperands[] = {{kInt, Operand::kInt},
                                                                   {kFloat, Operand::kFloat},
                                                                   {kLong, Operand::kLong},
                                                                   {kDouble, Operand::kDouble}};

Operand OperandFor(RegisterType type) {
  for (const auto& [primitive, operand] : kPrimitiveOperands) {
    if (primitive == type) return operand;
  }
  return type == kUndefined ? Operand::kNone : Operand::kRef;
}

RegisterType TypeFor(Operand wanted) {
  for (const auto& [primitive, operand] : kPrimitiveOperands) {
    if (operand == wanted) return primitive;
  }
  return kConflict;
}

// The form of an invoke instruction that lists its arguments.
Opcode ListFormOf(const Instruction& call) {
  if (!call.is_range) return call.opcode;
  const int distance = call.opcode > Opcode::kInvokeInterfaceRange ? 1 : 6;
  return static_cast<Opcode>(static_cast<int>(call.opcode) - distance);
}

}  // namespace

TypeRules::TypeRules(const TypingContext& context, std::span<RegisterType> frame)
    : context_(context),
      types_(context.types),
      dex_(types_.dex()),
      frame_(frame),
      own_type_(types_.Of(context.owner.type)) {}

void TypeRules::Enter() {
  const CodeItem& code = context_.code;
  const ProtoIndex proto = dex_.GetMethodId(context_.method.index).proto;
  const bool has_this = (context_.method.access_flags & kAccStatic) == 0;
  const uint32_t words = CountArgumentWords(dex_.Shorty(proto)) + (has_this ? 1 : 0);
  if (words != code.ins_size) {
    Reject("expected {} registers for the parameters, found {}", words, code.ins_size);
  }
  const bool must_construct =
      dex_.MethodName(context_.method.index) == "<init>" && context_.owner.superclass.IsValid();
  Extra(kFrameThis) = must_construct ? kUndefined : kInt;
  uint32_t reg = code.registers_size - words;
  if (has_this) Write(reg++, must_construct ? kUninitializedThis : own_type_);
  for (const TypeIndex parameter : dex_.Parameters(proto)) {
    const RegisterType type = types_.Of(parameter);
    Write(reg, type);
    reg += type.IsWide() ? 2 : 1;
  }
}

void TypeRules::Catch(uint32_t pc, TypeIndex type) {
  pc_ = pc;
  const RegisterType throwable = types_.Of(kThrowableType);
  const RegisterType caught = type.IsValid() ? types_.Of(type) : throwable;
  if (caught.kind() != kClass || !MayBeAssignable(caught, throwable)) {
    Reject("expected a handler of java.lang.Throwable, found one of {}", types_.Describe(caught));
  }
  Extra(kFrameResult) = kUndefined;
  Extra(kFrameException) = caught;
}

void TypeRules::Apply(uint32_t pc, const Instruction& instruction) {
  pc_ = pc;
  const RegisterType result = std::exchange(Extra(kFrameResult), kUndefined);
  const RegisterType exception = std::exchange(Extra(kFrameException), kUndefined);
  const TypeIndex type(instruction.index);
  const uint32_t a = instruction.a;
  // clang-format off
  switch (instruction.opcode) {
    using enum Opcode;
    case kMove: case kMoveFrom16: case kMove16:
    case kMoveWide: case kMoveWideFrom16: case kMoveWide16:
    case kMoveObject: case kMoveObjectFrom16: case kMoveObject16: return Move(instruction);
    case kMoveResult: case kMoveResultWide: case kMoveResultObject:
      return Take(instruction, result, "as the result of the instruction before");
    case kMoveException: return Take(instruction, exception, "as a caught exception");
    case kReturnVoid: case kReturn: case kReturnWide: case kReturnObject: return Return(instruction);
    case kConst4: case kConst16: case kConst: case kConstHigh16:
      return Write(a, instruction.literal == 0 ? kZero : kConstant);
    case kConstWide16: case kConstWide32: case kConstWide: case kConstWideHigh16:
      return Write(a, kWideConstant);
    case kConstString: case kConstStringJumbo: return Write(a, types_.Of("Ljava/lang/String;"));
    case kConstClass: return Write(a, types_.Of("Ljava/lang/Class;"));
    case kConstMethodHandle: return Write(a, types_.Of(kMethodHandleType));
    case kConstMethodType: return Write(a, types_.Of("Ljava/lang/invoke/MethodType;"));
    case kCheckCast: ExpectObject(a); return Write(a, ReferenceType(type));
    case kInstanceOf: ExpectObject(instruction.b); ReferenceType(type); return Write(a, kInt);
    case kArrayLength: ElementOf(instruction.b, "", "an array"); return Write(a, kInt);
    case kNewInstance: return NewInstance(instruction);
    case kNewArray: Expect(instruction.b, Operand::kInt); return Write(a, ReferenceType(type, true));
    case kFilledNewArray: case kFilledNewArrayRange:
      Extra(kFrameResult) = FilledNewArray(instruction);
      return;
    case kFillArrayData: return FillArrayData(instruction);
    case kThrow: return ExpectAssignable(a, types_.Of(kThrowableType));
    case kIfEq: case kIfNe: return Compare(instruction);
    default: break;
  }
  // clang-format on
  if (instruction.info().IsInvoke()) {
    Extra(kFrameResult) = Invoke(instruction);
  } else if (instruction.info().index_kind == IndexKind::kField) {
    AccessField(instruction);
  } else if (instruction.opcode >= Opcode::kAget && instruction.opcode <= Opcode::kAputShort) {
    AccessArray(instruction);
  } else {
    Compute(instruction);
  }
}

void TypeRules::Mismatch(uint32_t reg, std::string_view expected) const {
  Reject("expected {} in v{}, found {}", expected, reg, types_.Describe(frame_[reg]));
}

// A high half is only ever written with its low half, so a pair is whole if both look right.
void TypeRules::Write(uint32_t reg, RegisterType type) {
  frame_[reg] = type;
  if (type.IsWide()) frame_[reg + 1] = kHighHalf;
}

void TypeRules::Expect(uint32_t reg, Operand operand) const {
  if (!Suits(frame_[reg], operand)) Mismatch(reg, NameOfOperand(operand));
  if (IsWide(operand) && frame_[reg + 1] != kHighHalf) Mismatch(reg + 1, "the high half of a pair");
}

void TypeRules::ExpectObject(uint32_t reg) const {
  Expect(reg, Operand::kRef);
  if (frame_[reg].IsUninitialized()) Mismatch(reg, "an initialized object");
}

void TypeRules::ExpectAssignable(uint32_t reg, RegisterType expected) {
  if (expected.kind() != kClass) return Expect(reg, OperandFor(expected));
  const RegisterType found = frame_[reg];
  if (found == expected) return;
  const std::span<const RegisterType> classes = types_.ClassesIn(found);
  const auto fits = [&](RegisterType member) { return MayBeAssignable(member, expected); };
  if (!found.IsNull() && (classes.empty() || !std::ranges::all_of(classes, fits))) {
    Mismatch(reg, types_.Describe(expected));
  }
}

// False if names alone show that it is not. What they leave open becomes an obligation.
bool TypeRules::MayBeAssignable(RegisterType found, RegisterType expected) {
  constexpr uint64_t kCostOfCheck = 16;
  for (;;) {
    context_.budget.Spend(kCostOfCheck);
    if (found == expected || expected == types_.object()) return true;
    const std::string_view from = types_.DescriptorOf(found);
    const std::string_view to = types_.DescriptorOf(expected);
    if (from[0] != '[' && to[0] != '[') {
      context_.obligations.RequireSubclass(pc_, found, expected);
      return true;
    }
    if (to[0] != '[') return to == "Ljava/lang/Cloneable;" || to == "Ljava/io/Serializable;";
    if (from[0] != '[' || !IsReferenceDescriptor(from.substr(1)) ||
        !IsReferenceDescriptor(to.substr(1))) {
      return false;
    }
    context_.budget.Spend(from.size() + to.size());
    found = types_.Of(from.substr(1));
    expected = types_.Of(to.substr(1));
  }
}

RegisterType TypeRules::ReferenceType(TypeIndex index, bool must_be_array) {
  const std::string_view descriptor = dex_.Descriptor(index);
  if (!StartsWithOneOf(descriptor, must_be_array ? "[" : "L[")) {
    Reject("expected {} type, found {}", must_be_array ? "an array" : "a reference",
           PrettyDescriptor(descriptor));
  }
  return types_.Of(index);
}

// For the instructions that the opcode table describes in full.
void TypeRules::Compute(const Instruction& instruction) {
  const OpcodeInfo& info = instruction.info();
  if (info.ReadsA()) Expect(instruction.a, info.a);
  Expect(instruction.b, info.b);
  Expect(instruction.c, info.c);
  if (info.WritesA()) Write(instruction.a, TypeFor(info.a));
}

void TypeRules::Move(const Instruction& instruction) {
  const Operand operand = instruction.info().b;
  if (IsWide(operand) || frame_[instruction.b] != kConflict) Expect(instruction.b, operand);
  Write(instruction.a, frame_[instruction.b]);
}

void TypeRules::Take(const Instruction& instruction, RegisterType value, std::string_view origin) {
  const Operand operand = instruction.info().a;
  if (!Suits(value, operand)) {
    Reject("expected {} {}, found {}", NameOfOperand(operand), origin,
           value == kUndefined ? "none" : types_.Describe(value));
  }
  Write(instruction.a, value);
}

void TypeRules::Return(const Instruction& instruction) {
  const TypeIndex declared = dex_.ReturnType(dex_.GetMethodId(context_.method.index).proto);
  const RegisterType type = types_.Of(declared);
  const Operand operand = instruction.info().a;
  if (operand == Operand::kNone ? type != kUndefined : !Suits(type, operand)) {
    Reject("expected a return of {}, found one of {}", PrettyDescriptor(dex_.Descriptor(declared)),
           NameOfOperand(operand));
  }
  ExpectAssignable(instruction.a, type);
  if (Extra(kFrameThis) == kUndefined) {
    Reject("expected a call of super() or this() before the return, found uninitialized this");
  }
}

void TypeRules::Compare(const Instruction& instruction) const {
  const RegisterType first = frame_[instruction.a];
  Expect(instruction.a, Operand::kIntOrRef);
  Expect(instruction.b, first == kZero  ? Operand::kIntOrRef
                        : first.IsInt() ? Operand::kInt
                                        : Operand::kRef);
}

// No register can hold an earlier object of this instruction: on the first path here, none did.
void TypeRules::NewInstance(const Instruction& instruction) {
  const std::string_view descriptor = dex_.Descriptor(TypeIndex(instruction.index));
  if (descriptor[0] != 'L') Reject("expected a class, found {}", PrettyDescriptor(descriptor));
  Write(instruction.a, {kUninitialized, pc_});
}

RegisterType TypeRules::FilledNewArray(const Instruction& instruction) {
  const RegisterType array = ReferenceType(TypeIndex(instruction.index), true);
  const std::string_view element = types_.DescriptorOf(array).substr(1);
  if (!StartsWithOneOf(element, "IL[")) {
    Reject("expected an array of int or of references, found {}", types_.Describe(array));
  }
  context_.budget.Spend(instruction.argument_count + element.size());
  const RegisterType type = types_.Of(element);
  for (uint32_t i = 0; i < instruction.argument_count; ++i) {
    ExpectAssignable(instruction.Argument(i), type);
  }
  return array;
}

// The elements' descriptor must start with one of `letters`, if any are given. kUndefined for null.
RegisterType TypeRules::ElementOf(uint32_t reg, std::string_view letters,
                                  std::string_view expected) {
  const std::span<const RegisterType> arrays = types_.ClassesIn(frame_[reg]);
  if (arrays.empty() && !frame_[reg].IsNull()) Mismatch(reg, expected);
  RegisterType merged = kUndefined;
  for (const RegisterType array : arrays) {
    const std::string_view descriptor = types_.DescriptorOf(array);
    context_.budget.Spend(descriptor.size());
    if (descriptor[0] != '[') Mismatch(reg, expected);
    if (letters.empty()) continue;
    const RegisterType element = types_.Of(descriptor.substr(1));
    merged = merged == kUndefined ? element : types_.Merge(merged, element, context_.budget);
    if (!StartsWithOneOf(descriptor.substr(1), letters) || merged == kConflict) {
      Mismatch(reg, expected);
    }
  }
  return merged;
}

void TypeRules::FillArrayData(const Instruction& instruction) {
  switch (ArrayDataPayload(context_.code.insns() + pc_ + instruction.offset).element_size()) {
    case 1:
      ElementOf(instruction.a, "BZ", "byte[] or boolean[]");
      return;
    case 2:
      ElementOf(instruction.a, "CS", "char[] or short[]");
      return;
    case 4:
      ElementOf(instruction.a, "IF", "int[] or float[]");
      return;
    default:
      ElementOf(instruction.a, "JD", "long[] or double[]");
  }
}

void TypeRules::AccessArray(const Instruction& instruction) {
  constexpr std::string_view kArrays[] = {"int[] or float[]",
                                          "long[] or double[]",
                                          "an array of references",
                                          "boolean[]",
                                          "byte[]",
                                          "char[]",
                                          "short[]"};
  const AccessForm& form = FormOf(instruction.opcode);
  const Operand operand = instruction.info().a;
  const RegisterType element =
      ElementOf(instruction.b, form.letters, kArrays[&form - kAccessForms]);
  Expect(instruction.c, Operand::kInt);
  if (!instruction.info().WritesA()) {
    // Storing a reference checks its class when it runs.
    if (operand == Operand::kRef) return ExpectObject(instruction.a);
    return Expect(instruction.a, element == kUndefined ? operand : OperandFor(element));
  }
  // A load from null never completes, so its result may pass for anything of its size.
  const RegisterType anything = operand == Operand::kRef ? kNull
                                : IsWide(operand)        ? kWideConstant
                                                         : kConstant;
  Write(instruction.a, element == kUndefined ? anything : element);
}

void TypeRules::AccessField(const Instruction& instruction) {
  const FieldId& field = dex_.GetFieldId(FieldIndex(instruction.index));
  const AccessForm& form = FormOf(instruction.opcode);
  if (!StartsWithOneOf(dex_.Descriptor(field.type), form.letters)) {
    Reject("expected a field of type {}, found {}", form.name,
           PrettyDescriptor(dex_.Descriptor(field.type)));
  }
  const bool is_get = instruction.info().WritesA();
  if (instruction.info().b != Operand::kNone) {
    const bool is_early_use = frame_[instruction.b] == kUninitializedThis &&
                              (!is_get || context_.dialect == Dialect::kAndroid) &&
                              std::ranges::binary_search(context_.own_fields, instruction.index);
    const bool is_deferred = frame_[instruction.b] == own_type_ &&
                             context_.obligations.DeferOwnField(pc_, FieldIndex(instruction.index));
    if (!is_early_use && !is_deferred) ExpectReceiver(instruction, instruction.b, field.owner);
  }
  if (is_get) return Write(instruction.a, types_.Of(field.type));
  ExpectAssignable(instruction.a, types_.Of(field.type));
}

void TypeRules::ExpectReceiver(const Instruction& instruction, uint32_t reg, TypeIndex owner) {
  ExpectAssignable(reg, types_.Of(owner));
  for (const RegisterType receiver : types_.ClassesIn(frame_[reg])) {
    if (receiver == own_type_ || types_.DescriptorOf(receiver)[0] == '[') continue;
    context_.obligations.RequireReceiver(pc_, instruction, owner, receiver);
  }
}

RegisterType TypeRules::Invoke(const Instruction& instruction) {
  const Opcode kind = ListFormOf(instruction);
  const ProtoIndex proto = ProtoOfCall(dex_, instruction);
  ExpectArguments(instruction, proto,
                  kind != Opcode::kInvokeStatic && kind != Opcode::kInvokeCustom);
  const RegisterType result = types_.Of(dex_.ReturnType(proto));
  if (kind == Opcode::kInvokeCustom) return result;
  const MethodId& method = dex_.GetMethodId(MethodIndex(instruction.index));
  const std::string_view name = dex_.String(method.name);
  if (name[0] != '<') {
    if (kind != Opcode::kInvokeStatic) InvokeOnReceiver(instruction, kind, method.owner);
  } else if (name == "<init>" && kind == Opcode::kInvokeDirect && result == kUndefined) {
    Construct(instruction.Argument(0), method.owner);
  } else {
    Reject("expected an ordinary method, found {}", name);
  }
  return result;
}

void TypeRules::ExpectArguments(const Instruction& instruction, ProtoIndex proto,
                                bool has_receiver) {
  uint32_t word = has_receiver ? 1 : 0;
  const uint32_t words = word + CountArgumentWords(dex_.Shorty(proto));
  context_.budget.Spend(words);
  if (words != instruction.argument_count) {
    Reject("expected {} argument registers, found {}", words, instruction.argument_count);
  }
  for (const TypeIndex parameter : dex_.Parameters(proto)) {
    const RegisterType type = types_.Of(parameter);
    const uint32_t reg = instruction.Argument(word++);
    if (type.IsWide() && instruction.Argument(word++) != reg + 1) {
      Reject("expected the pair v{}, v{}, found v{}, v{}", reg, reg + 1, reg,
             instruction.Argument(word - 1));
    }
    ExpectAssignable(reg, type);
  }
}

void TypeRules::InvokeOnReceiver(const Instruction& instruction, Opcode kind, TypeIndex owner) {
  const uint32_t reg = instruction.Argument(0);
  // Dispatch checks the receiver's interfaces when it runs.
  if (kind == Opcode::kInvokeInterface) return ExpectObject(reg);
  if (kind == Opcode::kInvokeSuper) {
    if (!MayBeAssignable(own_type_, types_.Of(owner))) {
      Reject("expected a method of a supertype, found one of {}",
             types_.Describe(types_.Of(owner)));
    }
    return ExpectAssignable(reg, own_type_);
  }
  const std::string_view descriptor = dex_.Descriptor(owner);
  if (kind == Opcode::kInvokePolymorphic && descriptor != kMethodHandleType &&
      descriptor != "Ljava/lang/invoke/VarHandle;") {
    Reject("expected a method of MethodHandle or VarHandle, found one of {}",
           PrettyDescriptor(descriptor));
  }
  ExpectReceiver(instruction, reg, owner);
}

void TypeRules::Construct(uint32_t reg, TypeIndex owner) {
  const RegisterType object = frame_[reg];
  if (!object.IsUninitialized()) Mismatch(reg, "an uninitialized object");
  const bool is_this = object == kUninitializedThis;
  const TypeIndex actual =
      is_this ? context_.owner.type : TypeIndex(context_.code.insns()[object.detail() + 1]);
  const bool is_exact = owner == actual || (is_this && owner == context_.owner.superclass);
  if (!is_exact && (context_.dialect == Dialect::kJvm || dex_.Descriptor(owner)[0] == '[')) {
    Reject("expected a constructor of {}{}, found one of {}", types_.Describe(types_.Of(actual)),
           is_this ? " or its superclass" : "", types_.Describe(types_.Of(owner)));
  }
  if (!is_exact) context_.obligations.RequireConstructor(pc_, types_.Of(actual), types_.Of(owner));
  context_.budget.Spend(frame_.size() / 4);
  std::ranges::replace(frame_, object, types_.Of(actual));
  if (is_this) Extra(kFrameThis) = kInt;
}

}  // namespace morula
