#include "dexfmt/disassembler.h"

#include <fmt/format.h>

#include <vector>

#include "dexfmt/access_flags.h"
#include "dexfmt/annotations.h"
#include "dexfmt/check/instruction_check.h"
#include "dexfmt/debug_info.h"
#include "dexfmt/instruction.h"
#include "dexfmt/mutf8.h"

namespace morula {
namespace {

struct FlagName {
  uint32_t flag;
  std::string_view name;
};

constexpr FlagName kCommonFlags[] = {
    {kAccPublic, "public"},       {kAccPrivate, "private"},       {kAccProtected, "protected"},
    {kAccStatic, "static"},       {kAccFinal, "final"},           {kAccNative, "native"},
    {kAccInterface, "interface"}, {kAccAbstract, "abstract"},     {kAccStrict, "strictfp"},
    {kAccSynthetic, "synthetic"}, {kAccAnnotation, "annotation"}, {kAccEnum, "enum"},
};
constexpr FlagName kFieldFlags[] = {{kAccVolatile, "volatile"}, {kAccTransient, "transient"}};
constexpr FlagName kMethodFlags[] = {
    {kAccSynchronized, "synchronized"},
    {kAccBridge, "bridge"},
    {kAccVarargs, "varargs"},
    {kAccConstructor, "constructor"},
    {kAccDeclaredSynchronized, "declared-synchronized"},
};

// Each word is followed by a space.
std::string DescribeFlags(uint32_t flags, std::span<const FlagName> own = {}) {
  std::string text;
  for (const std::span<const FlagName> names : {std::span<const FlagName>(kCommonFlags), own}) {
    for (const auto& [flag, name] : names) {
      if ((flags & flag) != 0) text += std::string(name) + ' ';
    }
  }
  return text;
}

std::string Quoted(std::string_view mutf8) {
  std::string text = "\"";
  for (const char c : PrintableText(mutf8)) {
    if (c == '"') text += '\\';
    text += c;
  }
  return text + '"';
}

std::string DescribeType(const DexFile& dex, TypeIndex type) {
  return PrintableText(dex.Descriptor(type));
}

std::string DescribeHandle(const DexFile& dex, MethodHandleIndex index) {
  constexpr std::string_view kKinds[] = {"static-put",         "static-get",    "instance-put",
                                         "instance-get",       "invoke-static", "invoke-instance",
                                         "invoke-constructor", "invoke-direct", "invoke-interface"};
  const MethodHandleItem& handle = dex.GetMethodHandle(index);
  return fmt::format(
      "{}@{}", kKinds[static_cast<size_t>(handle.kind)],
      handle.IsField() ? DescribeField(dex, handle.field()) : DescribeMethod(dex, handle.method()));
}

std::string DescribeValue(const DexFile& dex, const EncodedValue& value);

std::string DescribeValues(const DexFile& dex, EncodedArray values) {
  std::vector<std::string> parts;
  while (values.HasNext()) parts.push_back(DescribeValue(dex, values.Next()));
  return fmt::format("{{{}}}", fmt::join(parts, ", "));
}

std::string DescribeAnnotation(const DexFile& dex, EncodedAnnotation annotation) {
  std::vector<std::string> parts;
  while (annotation.HasNext()) {
    const auto [name, value] = annotation.Next();
    parts.push_back(PrintableText(dex.String(name)) + " = " + DescribeValue(dex, value));
  }
  return fmt::format("{}({})", DescribeType(dex, annotation.type()), fmt::join(parts, ", "));
}

std::string DescribeValue(const DexFile& dex, const EncodedValue& value) {
  // clang-format off
  switch (value.type) {
    using enum ValueType;
    case kByte: case kShort: case kChar: case kInt: return std::to_string(value.AsInt());
    case kLong: return fmt::format("{}L", value.AsLong());
    case kFloat: return fmt::format("{}f", value.AsFloat());
    case kDouble: return fmt::format("{}d", value.AsDouble());
    case kMethodType: return PrintableText(dex.Signature(value.AsMethodType()));
    case kMethodHandle: return DescribeHandle(dex, value.AsMethodHandle());
    case kString: return Quoted(dex.String(value.AsString()));
    case kType: return DescribeType(dex, value.AsType());
    case kField: case kEnum: return DescribeField(dex, value.AsField());
    case kMethod: return DescribeMethod(dex, value.AsMethod());
    case kArray: return DescribeValues(dex, value.AsArray());
    case kAnnotation: return '@' + DescribeAnnotation(dex, value.AsAnnotation());
    case kBoolean: return value.bits != 0 ? "true" : "false";
    case kNull: break;
  }
  // clang-format on
  return "null";
}

std::string DescribeIndex(const DexFile& dex, const Instruction& instruction) {
  const uint32_t index = instruction.index;
  // clang-format off
  switch (instruction.info().index_kind) {
    using enum IndexKind;
    case kString: return Quoted(dex.String(StringIndex(index)));
    case kType: return DescribeType(dex, TypeIndex(index));
    case kField: return DescribeField(dex, FieldIndex(index));
    case kMethod: return DescribeMethod(dex, MethodIndex(index));
    case kMethodAndProto:
      return DescribeMethod(dex, MethodIndex(index)) + ", " +
             PrintableText(dex.Signature(ProtoIndex(instruction.proto_index)));
    case kCallSite:
      return fmt::format("call_site_{}{}", index, DescribeValues(
          dex, EncodedArray(dex.At<uint8_t>(dex.CallSiteOffset(CallSiteIndex(index))))));
    case kMethodHandle: return DescribeHandle(dex, MethodHandleIndex(index));
    case kProto: return PrintableText(dex.Signature(ProtoIndex(index)));
    case kNone: break;
  }
  // clang-format on
  return {};
}

std::string DescribeArguments(const Instruction& instruction) {
  const uint32_t count = instruction.argument_count;
  if (instruction.is_range && count > 1) {
    return fmt::format("{{v{} .. v{}}}", instruction.Argument(0), instruction.Argument(count - 1));
  }
  std::string text;
  for (uint32_t i = 0; i < count; ++i) {
    text += fmt::format("{}v{}", i == 0 ? "" : ", ", instruction.Argument(i));
  }
  return '{' + text + '}';
}

// The table of a switch or of fill-array-data.
std::string DescribePayload(const uint16_t* payload, uint32_t pc) {
  std::vector<std::string> parts;
  if (*payload == kArrayDataSignature) {
    const ArrayDataPayload data(payload);
    for (size_t i = 0; i < data.size(); ++i) {
      uint64_t bits = 0;
      __builtin_memcpy(&bits, &data.bytes()[i * data.element_size()], data.element_size());
      parts.push_back(fmt::format("{:#x}", bits));
    }
  } else {
    const SwitchPayload cases(payload);
    for (uint32_t i = 0; i < cases.size(); ++i) {
      parts.push_back(fmt::format("{} -> {:04x}", cases.Key(i), pc + cases.Offset(i)));
    }
  }
  return fmt::format("{{{}}}", fmt::join(parts, ", "));
}

bool HasLiteral(Format format) {
  using enum Format;
  return format == k11n || format == k21s || format == k21h || format == k22b || format == k22s ||
         format == k31i || format == k51l;
}

class ClassPrinter {
 public:
  ClassPrinter(const DexFile& dex, const ClassDef& def) : dex_(dex), def_(def) {}

  std::string Print() && {
    Line(".class {}{}", DescribeFlags(def_.access_flags), DescribeType(dex_, def_.type));
    if (def_.superclass.IsValid()) Line(".super {}", DescribeType(dex_, def_.superclass));
    for (const TypeIndex type : dex_.Interfaces(def_)) {
      Line(".implements {}", DescribeType(dex_, type));
    }
    if (def_.source_file.IsValid()) Line(".source {}", Quoted(dex_.String(def_.source_file)));
    PrintAnnotations(ClassAnnotations(dex_, def_), "");
    ClassData data = dex_.GetClassData(def_);
    EncodedArray values = StaticValues(dex_, def_);
    if (data.HasNextField()) Line("");
    while (data.HasNextField()) PrintField(data.NextField(), values);
    while (data.HasNextMethod()) PrintMethod(data.NextMethod());
    return std::move(text_);
  }

 private:
  template <typename... Args>
  void Line(fmt::string_view format, const Args&... arguments) {
    text_ += fmt::vformat(format, fmt::make_format_args(arguments...));
    text_ += '\n';
  }

  void PrintAnnotations(const AnnotationSet& set, std::string_view prefix) {
    constexpr std::string_view kVisibilities[] = {"build", "runtime", "system"};
    for (size_t i = 0; i < set.size(); ++i) {
      Line("{}.annotation {} {}", prefix, kVisibilities[static_cast<size_t>(set[i].visibility)],
           DescribeAnnotation(dex_, set[i].annotation));
    }
  }

  void PrintField(EncodedField field, EncodedArray& values) {
    Line(".field {}{}:{}{}", DescribeFlags(field.access_flags, kFieldFlags),
         PrintableText(dex_.FieldName(field.index)), PrintableText(dex_.FieldType(field.index)),
         values.HasNext() ? " = " + DescribeValue(dex_, values.Next()) : "");
    PrintAnnotations(FieldAnnotations(dex_, def_, field.index), "  ");
  }

  void PrintMethod(EncodedMethod method) {
    Line("\n.method {}{}{}", DescribeFlags(method.access_flags, kMethodFlags),
         PrintableText(dex_.MethodName(method.index)),
         PrintableText(dex_.Signature(dex_.GetMethodId(method.index).proto)));
    PrintAnnotations(MethodAnnotations(dex_, def_, method.index), "  ");
    size_t number = 0;
    for (const AnnotationSet& set : ParameterAnnotations(dex_, def_, method.index)) {
      PrintAnnotations(set, fmt::format("  .param {} ", number++));
    }
    if (const CodeItem* code = dex_.GetCode(method.code_offset)) PrintCode(*code);
  }

  void PrintCode(const CodeItem& code) {
    Line("  .registers {}, of which {} are arguments", code.registers_size, code.ins_size);
    if (const std::optional<CodeFault> fault = CheckInstructions(dex_, code)) {
      Line("  # bad code at {:04x}: {}", fault->pc, fault->message);
      Line("  .units {:04x}", fmt::join(std::span(code.insns(), code.insns_size), " "));
      return;
    }
    std::vector<SourcePosition> positions;
    ForEachSourcePosition(dex_, code, [&](SourcePosition position) {
      positions.push_back(position);
      return true;
    });
    auto position = positions.begin();
    for (uint32_t pc = 0; pc < code.insns_size; pc += InstructionSize(code.insns() + pc)) {
      for (; position != positions.end() && position->pc <= pc; ++position) {
        Line("  .line {}", position->line);
      }
      Line("  {:04x}: {}", pc, DisassembleInstruction(dex_, code, pc));
    }
    for (const TryItem& range : code.tries()) {
      for (const CatchHandler& handler : code.HandlersOf(range)) {
        Line("  .catch{} {{{:04x} .. {:04x}}} {:04x}",
             handler.type.IsValid() ? ' ' + DescribeType(dex_, handler.type) : "all",
             range.start_pc, range.start_pc + range.length, handler.pc);
      }
    }
  }

  const DexFile& dex_;
  const ClassDef& def_;
  std::string text_;
};

}  // namespace

std::string PrintableText(std::string_view mutf8) {
  const std::u16string units = Mutf8ToUtf16(mutf8);
  std::string text;
  for (size_t i = 0; i < units.size(); ++i) {
    const char16_t unit = units[i];
    if (unit >> 10 == 0xd800 >> 10 && units[i + 1] >> 10 == 0xdc00 >> 10) {
      text += Utf16ToUtf8({&units[i++], 2});
    } else if (unit == '\n' || unit == '\\') {
      text += unit == '\n' ? "\\n" : "\\\\";
    } else if (unit < ' ' || (unit >= 0x7f && unit < 0xa0) || unit >> 11 == 0xd800 >> 11) {
      text += fmt::format("\\u{:04x}", static_cast<unsigned>(unit));
    } else {
      text += Utf16ToUtf8({&unit, 1});
    }
  }
  return text;
}

std::string DescribeMethod(const DexFile& dex, MethodIndex method) {
  const MethodId& id = dex.GetMethodId(method);
  return PrintableText(fmt::format("{}->{}{}", dex.Descriptor(id.owner), dex.String(id.name),
                                   dex.Signature(id.proto)));
}

std::string DescribeField(const DexFile& dex, FieldIndex field) {
  const FieldId& id = dex.GetFieldId(field);
  return PrintableText(fmt::format("{}->{}:{}", dex.Descriptor(id.owner), dex.String(id.name),
                                   dex.Descriptor(id.type)));
}

std::string DisassembleInstruction(const DexFile& dex, const CodeItem& code, uint32_t pc) {
  const uint16_t* at = code.insns() + pc;
  if (IsPayload(at)) return fmt::format(".table of {} code units", InstructionSize(at));
  const Instruction instruction = DecodeInstruction(at);
  const OpcodeInfo& info = instruction.info();
  std::vector<std::string> operands;
  for (const auto& [kind, number] :
       {std::pair(info.a, instruction.a), {info.b, instruction.b}, {info.c, instruction.c}}) {
    if (kind != Operand::kNone) operands.push_back(fmt::format("v{}", number));
  }
  if (info.HasArguments()) operands.push_back(DescribeArguments(instruction));
  if (info.index_kind != IndexKind::kNone) operands.push_back(DescribeIndex(dex, instruction));
  if (HasLiteral(info.format)) operands.push_back(std::to_string(instruction.literal));
  if (info.IsBranch()) operands.push_back(fmt::format("{:04x}", pc + instruction.offset));
  if (info.format == Format::k31t) operands.push_back(DescribePayload(at + instruction.offset, pc));
  if (operands.empty()) return info.mnemonic;
  return fmt::format("{} {}", info.mnemonic, fmt::join(operands, ", "));
}

std::string DisassembleClass(const DexFile& dex, const ClassDef& def) {
  return ClassPrinter(dex, def).Print();
}

}  // namespace morula
