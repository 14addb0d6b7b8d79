#include "runtime/jdk/invoke/class_builder.h"

#include <algorithm>

#include "classlinker/access_check.h"
#include "runtime/jdk/loading/class_definition.h"
#include "runtime/runtime.h"

namespace morula {
namespace {

constexpr uint8_t kUtf8Tag = 1;
constexpr uint8_t kClassTag = 7;
constexpr uint8_t kStringTag = 8;
constexpr uint8_t kFieldTag = 9;
constexpr uint8_t kMethodTag = 10;
constexpr uint8_t kInterfaceMethodTag = 11;
constexpr uint8_t kNameAndTypeTag = 12;
constexpr int kClassFileVersion = 59;
constexpr uint16_t kClassFlags = kAccFinal | kAccSynthetic;

std::string U2(size_t value) { return {static_cast<char>(value >> 8), static_cast<char>(value)}; }
std::string U4(size_t value) { return U2(value >> 16) + U2(value); }

// Typed instructions come in runs: int, long, float, double, reference.
Bytecode Typed(Bytecode int_form, JavaType type) {
  const size_t position = std::string_view("JFDL").find(static_cast<char>(type));
  return static_cast<Bytecode>(static_cast<size_t>(int_form) +
                               (position == std::string_view::npos ? 0 : position + 1));
}

}  // namespace

std::string_view InternalName(const Class& klass) {
  return DescriptorToInternalName(klass.descriptor());
}

std::string_view WrapperName(JavaType type) {
  static constexpr std::string_view kNames[] = {
      "java/lang/Boolean", "java/lang/Byte", "java/lang/Character", "java/lang/Short",
      "java/lang/Integer", "java/lang/Long", "java/lang/Float",     "java/lang/Double"};
  return kNames[std::string_view("ZBCSIJFD").find(static_cast<char>(type))];
}

int WordCount(std::span<Class* const> types) {
  int words = 0;
  for (const Class* type : types) words += IsWide(type->type) ? 2 : 1;
  return words;
}

ClassBuilder::ClassBuilder(std::string name, std::span<Class* const> interfaces)
    : name_(std::move(name)) {
  header_ = U2(kClassFlags) + U2(ClassConstant(name_));
  header_ += U2(ClassConstant("java/lang/Object")) + U2(interfaces.size());
  for (const Class* interface : interfaces) header_ += U2(ClassConstant(InternalName(*interface)));
}

uint16_t ClassBuilder::Constant(uint8_t tag, const Bytes& contents) {
  Bytes entry = static_cast<char>(tag) + contents;
  const size_t index = std::ranges::find(constants_, entry) - constants_.begin();
  if (index == constants_.size()) constants_.push_back(std::move(entry));
  return static_cast<uint16_t>(index + 1);
}

uint16_t ClassBuilder::Utf8(std::string_view text) {
  return Constant(kUtf8Tag, U2(text.size()).append(text));
}

uint16_t ClassBuilder::ClassConstant(std::string_view name) {
  return Constant(kClassTag, U2(Utf8(name)));
}

uint16_t ClassBuilder::Member(uint8_t tag, std::string_view owner, std::string_view name,
                              std::string_view descriptor) {
  const uint16_t name_and_type = Constant(kNameAndTypeTag, U2(Utf8(name)) + U2(Utf8(descriptor)));
  return Constant(tag, U2(ClassConstant(owner)) + U2(name_and_type));
}

void ClassBuilder::AddField(uint16_t flags, std::string_view name, std::string_view descriptor) {
  fields_ += U2(flags) + U2(Utf8(name)) + U2(Utf8(descriptor)) + U2(0);
  ++field_count_;
}

void ClassBuilder::BeginMethod(uint16_t flags, std::string_view name, std::string_view signature,
                               int words) {
  methods_ += U2(flags) + U2(Utf8(name)) + U2(Utf8(signature));
  ++method_count_;
  local_words_ = words;
  code_.clear();
}

void ClassBuilder::EndMethod(int stack_words) {
  // The code ends with empty tables of handlers and attributes.
  const Bytes code = U2(stack_words) + U2(local_words_) + U4(code_.size()) + code_ + U4(0);
  methods_ += U2(1) + U2(Utf8("Code")) + U4(code.size()) + code;
}

void ClassBuilder::Emit(Bytecode opcode) { code_ += static_cast<char>(opcode); }

void ClassBuilder::EmitWithOperand(Bytecode opcode, int operand) {
  Emit(opcode);
  code_ += U2(operand);
}

void ClassBuilder::EmitWithClass(Bytecode opcode, std::string_view class_name) {
  EmitWithOperand(opcode, ClassConstant(class_name));
}

void ClassBuilder::EmitWithField(Bytecode opcode, std::string_view owner, std::string_view name,
                                 std::string_view descriptor) {
  EmitWithOperand(opcode, Member(kFieldTag, owner, name, descriptor));
}

void ClassBuilder::Invoke(Bytecode opcode, std::string_view owner, std::string_view name,
                          std::string_view signature) {
  EmitWithOperand(opcode, Member(kMethodTag, owner, name, signature));
}

void ClassBuilder::InvokeInterfaceMethod(Bytecode opcode, std::string_view owner,
                                         std::string_view name, std::string_view signature,
                                         int words) {
  EmitWithOperand(opcode, Member(kInterfaceMethodTag, owner, name, signature));
  if (opcode == Bytecode::kInvokeInterface) code_ += U2(static_cast<size_t>(words) << 8);
}

void ClassBuilder::Load(JavaType type, int slot) {
  Emit(Typed(Bytecode::kLoadInt, type));
  code_ += static_cast<char>(slot);
}

void ClassBuilder::LoadAll(std::span<Class* const> types, int first_slot) {
  for (const Class* type : types) {
    Load(type->type, first_slot);
    first_slot += IsWide(type->type) ? 2 : 1;
  }
}

void ClassBuilder::PushInt(int value) { EmitWithOperand(Bytecode::kPushShort, value); }

void ClassBuilder::PushString(std::string_view text) {
  EmitWithOperand(Bytecode::kLoadConstant, Constant(kStringTag, U2(Utf8(text))));
}

void ClassBuilder::Return(JavaType type) {
  Emit(type == JavaType::kVoid ? Bytecode::kReturnVoid : Typed(Bytecode::kReturnInt, type));
}

void ClassBuilder::ReturnUnless(Bytecode condition, int result) {
  constexpr int kLengthOfAllThree = 7;
  EmitWithOperand(condition, kLengthOfAllThree);
  PushInt(result);
  Return(JavaType::kInt);
}

MayThrow<Class*> ClassBuilder::Define(Thread* self, Class& host) const {
  Bytes file = U4(0xcafe'babe) + U4(kClassFileVersion) + U2(constants_.size() + 1);
  for (const Bytes& constant : constants_) file += constant;
  file += header_ + U2(field_count_) + fields_ + U2(method_count_) + methods_ + U2(0);

  ClassLinker& linker = *self->runtime->linker;
  const std::string source = host.Name();
  const DefineOptions options{.protection_domain = MirrorOf(&host)->protection_domain,
                              .traits = kTraitHidden | kTraitHiddenFrames,
                              .trusted = true,
                              .nest_host = TRY(NestHostOf(self, linker, host)),
                              .source = source};
  const std::span bytes(reinterpret_cast<const uint8_t*>(file.data()), file.size());
  Class* klass = TRY(DefineClassFromBytes(self, *host.loader, bytes, name_, options));
  TRY(linker.EnsureInitialized(self, klass));
  return klass;
}

}  // namespace morula
