// Translates a class's header and members, and records the order in which they were declared.
#include "dexfmt/translator/class_translator.h"

#include <fmt/core.h>

#include <algorithm>
#include <numeric>

#include "dexfmt/access_flags.h"
#include "dexfmt/descriptors.h"
#include "dexfmt/extension_annotations.h"
#include "dexfmt/mutf8.h"
#include "dexfmt/translator/annotation_reader.h"
#include "dexfmt/translator/class_attributes.h"

namespace morula::translator {
namespace {

using classfile::Attribute;
using classfile::Member;
using classfile::RefuseFormat;
using classfile::Tag;
using writer::Symbols;
using writer::Value;

Tag ConstantTagFor(std::string_view descriptor) {
  if (descriptor == "Ljava/lang/String;") return Tag::kString;
  if (descriptor.size() > 1) RefuseFormat("Bad string initial value");
  constexpr Tag kTags[] = {Tag::kLong, Tag::kFloat, Tag::kDouble};
  const size_t index = std::string_view("JFD").find(descriptor[0]);
  return index < std::size(kTags) ? kTags[index] : Tag::kInteger;
}

Value InitialValue(uint16_t index, std::string_view descriptor, SymbolPool& pool) {
  const Tag tag = ConstantTagFor(descriptor);
  if (pool.constants().tag(index) != tag) RefuseFormat("Inconsistent constant value type");
  Value value = pool.Constant(index);
  if (tag != Tag::kInteger) return value;
  const auto bits = static_cast<int32_t>(value.payload);
  return IntegralValue(descriptor[0], descriptor == "Z" ? bits & 1 : bits);
}

writer::FieldDefinition TranslateField(const Member& field, writer::TypeRef owner,
                                       SymbolPool& pool) {
  const writer::TypeRef type = pool.FieldType(field.descriptor);
  writer::FieldDefinition out{
      pool.symbols().Add(Symbols::Field{owner, pool.String(field.name), type}), field.access_flags};
  if (auto in = field.attributes.Find(Attribute::kConstantValue);
      in && (field.access_flags & kAccStatic)) {
    out.initial_value = InitialValue(in->U2(), pool.symbols().Text(type), pool);
  }
  out.annotations = AnnotationReader(pool).CommonSet(field.attributes);
  return out;
}

writer::MethodDefinition TranslateMethod(const Member& method, writer::TypeRef owner,
                                         SymbolPool& pool, MethodTranslator& translator) {
  const writer::ProtoRef proto = pool.Proto(method.descriptor);
  const std::string_view shorty = pool.Shorty(proto);
  const bool is_static = method.access_flags & kAccStatic;
  const size_t words = WordsOf(shorty.substr(1)) + (is_static ? 0 : 1);
  if (words > kMaxParameterWords) RefuseFormat("Too many arguments in method signature");

  writer::MethodDefinition out{
      pool.symbols().Add(Symbols::Method{owner, pool.String(method.name), proto}),
      method.access_flags};
  if (const std::string_view name = pool.constants().Utf8(method.name); name.starts_with('<')) {
    if (shorty[0] != 'V' || (is_static && words != 0)) {
      RefuseFormat(fmt::format("Method \"{}\" has illegal signature \"{}\"", name,
                               pool.constants().Utf8(method.descriptor)));
    }
    out.access_flags |= kAccConstructor;
  }
  const bool locks = (method.access_flags & (kAccSynchronized | kAccNative)) == kAccSynchronized;
  if (locks) out.access_flags ^= kAccSynchronized | kAccDeclaredSynchronized;
  if (auto code = method.attributes.Find(Attribute::kCode)) {
    out.code = translator.Translate(
        {method, proto, shorty, is_static, locks, static_cast<uint16_t>(words)}, *code, pool);
  }
  out.annotations = AnnotationsOfMethod(method, pool);
  out.parameter_annotations = AnnotationReader(pool).ParameterSets(method.attributes);
  return out;
}

// These two compare members of one class as DEX will.
int Compare(const Symbols& symbols, const writer::FieldDefinition& a,
            const writer::FieldDefinition& b) {
  const Symbols::Field& x = symbols.Get(a.field);
  const Symbols::Field& y = symbols.Get(b.field);
  const int order = CompareMutf8(symbols.Text(x.name), symbols.Text(y.name));
  return order != 0 ? order : CompareMutf8(symbols.Text(x.type), symbols.Text(y.type));
}

int Compare(const Symbols& symbols, const writer::MethodDefinition& a,
            const writer::MethodDefinition& b) {
  auto compare = [&](auto x, auto y) { return CompareMutf8(symbols.Text(x), symbols.Text(y)); };
  if (int order = compare(symbols.Get(a.method).name, symbols.Get(b.method).name)) return order;
  const Symbols::Proto& x = symbols.Get(symbols.Get(a.method).proto);
  const Symbols::Proto& y = symbols.Get(symbols.Get(b.method).proto);
  if (int order = compare(x.return_type, y.return_type)) return order;
  std::span<const writer::TypeRef> xs = symbols.Get(x.parameters);
  std::span<const writer::TypeRef> ys = symbols.Get(y.parameters);
  for (size_t i = 0; i < std::min(xs.size(), ys.size()); ++i) {
    if (int order = compare(xs[i], ys[i])) return order;
  }
  return static_cast<int>(xs.size()) - static_cast<int>(ys.size());
}

// The place of each member in the class data, where those with one of `first_flags` come first.
// Nothing if that is the declared order. It also refuses duplicates.
template <typename Definition>
std::optional<Value> MemberPositions(const std::vector<Definition>& members,
                                     std::span<const Member> declared, uint32_t first_flags,
                                     const char* kind, const SymbolPool& pool) {
  std::vector<uint32_t> order(members.size());
  std::iota(order.begin(), order.end(), 0);
  auto compare = [&](uint32_t a, uint32_t b) {
    return Compare(pool.symbols(), members[a], members[b]);
  };
  std::ranges::sort(order, [&](uint32_t a, uint32_t b) { return compare(a, b) < 0; });
  auto twice = std::ranges::adjacent_find(order, std::not_fn(compare));
  if (twice != order.end()) {
    RefuseFormat(fmt::format("Duplicate {} name \"{}\" with signature \"{}\"", kind,
                             pool.constants().Utf8(declared[*twice].name),
                             pool.constants().Utf8(declared[*twice].descriptor)));
  }
  std::vector<Value> positions(members.size());
  int32_t next = 0;
  for (bool first : {true, false}) {
    for (uint32_t i : order) {
      if (((members[i].access_flags & first_flags) != 0) == first)
        positions[i] = Value::Int(next++);
    }
  }
  if (std::ranges::is_sorted(positions, {}, &Value::payload)) return std::nullopt;
  return Value::Array(std::move(positions));
}

void AddMemberOrder(SymbolPool& pool, writer::ClassDefinition& out) {
  auto fields = MemberPositions(out.fields, pool.file().fields, kAccStatic, "field", pool);
  auto methods = MemberPositions(out.methods, pool.file().methods,
                                 kAccStatic | kAccPrivate | kAccConstructor, "method", pool);
  if (!fields && !methods) return;
  AnnotationReader reader(pool);
  Value order = reader.NewAnnotation(annotation::kMemberOrder);
  if (fields) reader.AddElement(order, "fields", std::move(*fields));
  if (methods) reader.AddElement(order, "methods", std::move(*methods));
  AddSystemAnnotation(out.annotations, std::move(order));
}

writer::ClassDefinition Translate(const classfile::ClassFile& file, MethodTranslator& methods) {
  writer::ClassDefinition out;
  SymbolPool pool(file, out.symbols);
  out.type = pool.Class(file.this_class);
  out.access_flags = file.access_flags;
  if (file.super_class != 0) out.superclass = pool.Class(file.super_class);
  std::vector<writer::TypeRef> interfaces;
  for (uint16_t index : file.interfaces) interfaces.push_back(pool.Class(index));
  out.interfaces = out.symbols.AddTypeList(interfaces);
  if (auto in = file.attributes.Find(Attribute::kSourceFile))
    out.source_file = pool.String(in->U2());

  out.fields.reserve(file.fields.size());
  for (const Member& field : file.fields)
    out.fields.push_back(TranslateField(field, out.type, pool));
  out.methods.reserve(file.methods.size());
  for (const Member& method : file.methods) {
    out.methods.push_back(TranslateMethod(method, out.type, pool, methods));
  }
  out.annotations = AnnotationsOfClass(pool);
  AddMemberOrder(pool, out);
  pool.FinishCallSites();
  return out;
}

}  // namespace

ClassResult<writer::ClassDefinition> TranslateDefinition(classfile::Bytes bytes,
                                                         std::string_view name,
                                                         MethodTranslator& methods) {
  classfile::ClassFile file{.name = name};
  try {
    file.Read(bytes);
    return Translate(file, methods);
  } catch (ClassError& error) {
    if (error.kind == ClassError::Kind::kClassFormat &&
        error.message != classfile::kTruncatedMessage) {
      error.message += fmt::format(" in class file {}", file.name);
    }
    return tl::unexpected(std::move(error));
  }
}

}  // namespace morula::translator
