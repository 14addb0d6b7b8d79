// Turns constant-pool entries into DEX symbols.
#include "dexfmt/translator/symbol_pool.h"

#include <fmt/core.h>

#include <algorithm>

#include "dexfmt/descriptors.h"

namespace morula::translator {
namespace {

using classfile::ReferenceKind;
using classfile::RefuseFormat;
using classfile::Tag;
using writer::Symbols;
using writer::Value;

// Each call site has its own copy of the arguments, so a small file could ask for very many.
constexpr size_t kMaxBootstrapValues = 1 << 20;

MethodHandleKind HandleTypeOf(ReferenceKind kind) {
  constexpr MethodHandleKind kTypes[] = {
      MethodHandleKind::kInstanceGet,    MethodHandleKind::kStaticGet,
      MethodHandleKind::kInstancePut,    MethodHandleKind::kStaticPut,
      MethodHandleKind::kInvokeInstance, MethodHandleKind::kInvokeStatic,
      MethodHandleKind::kInvokeDirect,   MethodHandleKind::kInvokeConstructor,
      MethodHandleKind::kInvokeInterface};
  return kTypes[static_cast<int>(kind) - 1];
}

}  // namespace

size_t WordsOf(std::string_view letters) {
  return letters.size() + std::ranges::count_if(letters, IsWideShorty);
}

SymbolPool::SymbolPool(const classfile::ClassFile& file, Symbols& symbols)
    : file_(file), symbols_(symbols), made_(file.pool.size(), {kUnset, kUnset, kUnset}) {
  primitives_.fill(kUnset);
}

template <typename Make>
auto SymbolPool::Memoize(uint16_t index, Tag tag, Use use, Make make) {
  if (constants().tag(index) != tag) {
    RefuseFormat(fmt::format("Invalid constant pool index {}", index));
  }
  uint32_t& made = made_[index][use];
  if (made == kUnset) made = writer::Raw(make());
  return static_cast<decltype(make())>(made);
}

writer::StringRef SymbolPool::String(uint16_t index) {
  return Memoize(index, Tag::kUtf8, kPlain,
                 [&] { return symbols_.AddString(constants().Utf8(index)); });
}

writer::StringRef SymbolPool::FieldName(uint16_t index) {
  const std::string_view name = constants().Utf8(index);
  if (!IsValidFieldName(name)) RefuseFormat(fmt::format("Illegal field name \"{}\"", name));
  return String(index);
}

writer::StringRef SymbolPool::MethodName(uint16_t index) {
  const std::string_view name = constants().Utf8(index);
  if (!IsValidMethodName(name)) RefuseFormat(fmt::format("Illegal method name \"{}\"", name));
  return String(index);
}

writer::TypeRef SymbolPool::TypeOf(std::string_view descriptor) {
  if (descriptor.size() > 1) return symbols_.AddType(symbols_.AddString(descriptor));
  uint32_t& made = primitives_[descriptor[0] - 'A'];
  if (made == kUnset) made = writer::Raw(symbols_.AddType(symbols_.AddString(descriptor)));
  return static_cast<writer::TypeRef>(made);
}

writer::TypeRef SymbolPool::FieldType(uint16_t index) {
  return Memoize(index, Tag::kUtf8, kAsType, [&] {
    std::string_view descriptor = constants().Utf8(index);
    if (!IsValidFieldDescriptor(descriptor)) {
      RefuseFormat(fmt::format("Illegal field signature \"{}\"", descriptor));
    }
    return TypeOf(descriptor);
  });
}

std::optional<writer::ProtoRef> SymbolPool::ParseProto(std::string_view descriptor) {
  if (!descriptor.starts_with('(')) return std::nullopt;
  std::string_view rest = descriptor.substr(1);
  std::string shorty = "V";
  parameters_.clear();
  while (!rest.starts_with(')')) {
    size_t length = FieldDescriptorLength(rest);
    if (length == 0) return std::nullopt;
    shorty += ShortyOf(rest);
    parameters_.push_back(TypeOf(rest.substr(0, length)));
    rest.remove_prefix(length);
  }
  rest.remove_prefix(1);
  if (!IsValidDescriptor(rest)) return std::nullopt;
  if (WordsOf(shorty) - 1 > kMaxParameterWords) {
    RefuseFormat("Too many arguments in method signature");
  }
  shorty[0] = ShortyOf(rest);
  return symbols_.Add(Symbols::Proto{symbols_.AddOwnedString(std::move(shorty)), TypeOf(rest),
                                     symbols_.AddTypeList(parameters_)});
}

writer::ProtoRef SymbolPool::ProtoOf(std::string_view descriptor) {
  std::optional<writer::ProtoRef> proto = ParseProto(descriptor);
  if (!proto) RefuseFormat(fmt::format("Illegal method signature \"{}\"", descriptor));
  return *proto;
}

writer::ProtoRef SymbolPool::Proto(uint16_t index) {
  return Memoize(index, Tag::kUtf8, kAsProto, [&] { return ProtoOf(constants().Utf8(index)); });
}

writer::TypeRef SymbolPool::Class(uint16_t index) {
  return Memoize(index, Tag::kClass, kPlain, [&] {
    std::string_view name = constants().ClassName(index);
    if (name.starts_with('[')) return TypeOf(name);
    std::string descriptor;
    descriptor.reserve(name.size() + 2);
    descriptor.append("L").append(name).append(";");
    return symbols_.AddType(symbols_.AddOwnedString(std::move(descriptor)));
  });
}

writer::TypeRef SymbolPool::ArrayOfClass(uint16_t index) {
  return Memoize(index, Tag::kClass, kAsType, [&] {
    std::string descriptor = std::string("[").append(symbols_.Text(Class(index)));
    if (!IsValidFieldDescriptor(descriptor)) RefuseFormat("Array with too many dimensions");
    return symbols_.AddType(symbols_.AddOwnedString(std::move(descriptor)));
  });
}

writer::FieldRef SymbolPool::Field(uint16_t index) {
  return Memoize(index, Tag::kFieldref, kPlain, [&] {
    auto [owner, name, descriptor] = constants().GetReference(index, Tag::kFieldref);
    if (constants().ClassName(owner).starts_with('[')) RefuseFormat("Field of an array type");
    return symbols_.Add(Symbols::Field{Class(owner), FieldName(name), FieldType(descriptor)});
  });
}

writer::MethodRef SymbolPool::Method(uint16_t index) {
  Tag tag = constants().tag(index) == Tag::kMethodref ? Tag::kMethodref : Tag::kInterfaceMethodref;
  return Memoize(index, tag, kPlain, [&] {
    auto [owner, name, descriptor] = constants().GetReference(index, tag);
    std::string_view text = constants().Utf8(name);
    writer::ProtoRef proto = Proto(descriptor);
    if (text == "<clinit>" || (text == "<init>" && Shorty(proto)[0] != 'V')) {
      RefuseFormat(fmt::format("Illegal method name \"{}\"", text));
    }
    return symbols_.Add(Symbols::Method{Class(owner), MethodName(name), proto});
  });
}

writer::MethodHandleRef SymbolPool::MethodHandle(uint16_t index) {
  return Memoize(index, Tag::kMethodHandle, kPlain, [&] {
    auto [kind, member] = constants().GetMethodHandle(index);
    bool field = kind <= ReferenceKind::kPutStatic;
    return symbols_.Add(Symbols::MethodHandle{
        HandleTypeOf(kind), field ? writer::Raw(Field(member)) : writer::Raw(Method(member))});
  });
}

writer::CallSiteRef SymbolPool::NewCallSite(uint16_t index) {
  return call_sites_.emplace_back(symbols_.AddCallSite(), index).first;
}

writer::CallSiteRef SymbolPool::DynamicConstant(uint16_t index) {
  return Memoize(index, Tag::kDynamic, kPlain, [&] { return NewCallSite(index); });
}

Value SymbolPool::Constant(uint16_t index) {
  switch (Tag tag = constants().tag(index)) {
    case Tag::kInteger:
      return Value::Int(static_cast<int32_t>(constants().Bits(index, tag)));
    case Tag::kFloat:
      return {ValueType::kFloat, constants().Bits(index, tag)};
    case Tag::kLong:
      return {ValueType::kLong, constants().Bits(index, tag)};
    case Tag::kDouble:
      return {ValueType::kDouble, constants().Bits(index, tag)};
    case Tag::kString:
      return Value::Of(String(constants().TextIndex(index, tag)));
    case Tag::kMethodType:
      return Value::Of(Proto(constants().TextIndex(index, tag)));
    case Tag::kMethodHandle:
      return Value::Of(MethodHandle(index));
    case Tag::kDynamic:
      return Value::Of(DynamicConstant(index));
    default:
      return Value::Of(Class(index));
  }
}

Value SymbolPool::CallSiteValues(uint16_t index) {
  Tag tag = constants().tag(index);
  auto [bootstrap, name, descriptor] = constants().GetReference(index, tag);
  if (bootstrap >= file_.bootstrap_methods.size()) {
    RefuseFormat(fmt::format("Invalid bootstrap method index {}", bootstrap));
  }
  const classfile::BootstrapMethod& method = file_.bootstrap_methods[bootstrap];
  std::vector<Value> values = {Value::Of(MethodHandle(method.method_handle)),
                               Value::Of(String(name))};
  if (tag == Tag::kDynamic) {
    writer::TypeRef type = FieldType(descriptor);
    writer::StringRef shorty = symbols_.AddOwnedString({ShortyOf(symbols_.Text(type))});
    values.push_back(
        Value::Of(symbols_.Add(Symbols::Proto{shorty, type, symbols_.AddTypeList({})})));
    values.push_back(Value::Null());
  } else {
    values.push_back(Value::Of(Proto(descriptor)));
  }
  for (classfile::ClassBytes in(method.arguments); !in.empty();) {
    values.push_back(Constant(in.U2()));
  }
  return Value::Array(std::move(values));
}

void SymbolPool::FinishCallSites() {
  size_t total = 0;
  while (!call_sites_.empty()) {
    auto [call_site, index] = call_sites_.back();
    call_sites_.pop_back();
    Value values = CallSiteValues(index);
    total += values.items.size();
    if (total > kMaxBootstrapValues) RefuseFormat("Too many bootstrap arguments");
    symbols_.SetCallSite(call_site, std::move(values));
  }
}

}  // namespace morula::translator
