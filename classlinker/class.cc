// What classes, methods and fields read from their DEX files.
#include "classlinker/class.h"

#include <algorithm>

#include "classlinker/class_loader.h"
#include "classlinker/indexed_dex.h"
#include "classlinker/member_lookup.h"
#include "dexfmt/descriptors.h"

namespace morula {

const DexFile& Class::dex() const { return indexed_dex->file; }

std::string Class::Name() const {
  std::string name = DescriptorToDotted(descriptor());
  if (InnermostElement().IsHidden()) name[name.rfind('.')] = '/';
  return name;
}

std::string Class::PrettyName() const {
  return IsArray() ? component_type->PrettyName() + "[]" : Name();
}

std::string_view Class::SourceFile() const {
  if (!indexed_dex) return {};
  const StringIndex name = dex().GetClassDef(class_def_index).source_file;
  return name.IsValid() ? dex().String(name) : std::string_view();
}

const DexFile& Method::dex() const { return declaring_class->dex(); }
ProtoIndex Method::proto() const { return dex().GetMethodId(index()).proto; }
std::string_view Method::name() const { return dex().MethodName(index()); }
std::string_view Method::shorty() const { return dex().MethodShorty(index()); }
std::string Method::Signature() const { return dex().Signature(proto()); }
const CodeItem* Method::code() const { return dex().GetCode(code_offset); }

std::string Method::PrettyName() const {
  return PrettyMethod(declaring_class->descriptor(), name(), Signature());
}

std::string Method::PrettyNameInClass() const {
  std::string text = PrettyName();
  const size_t owner_length = DescriptorToDotted(declaring_class->descriptor()).size();
  return text.erase(text.find(' ') + 1, owner_length + 1);
}

bool Method::IsStaticallyBound() const {
  return IsDirect() || (!IsCopied() && (IsFinal() || declaring_class->IsFinal()));
}

bool Method::IsSignaturePolymorphic() const {
  if (!IsNative() || !(access_flags & kAccVarargs) || !declaring_class->loader->IsBoot())
    return false;
  const std::string_view owner = declaring_class->descriptor();
  return owner == "Ljava/lang/invoke/MethodHandle;" || owner == "Ljava/lang/invoke/VarHandle;";
}

uint32_t Method::JavaModifiers() const {
  return (access_flags & kAccJavaMask) |
         (access_flags & kAccDeclaredSynchronized ? kAccSynchronized : 0);
}

Method* Method::Original() {
  if (!IsCopied()) return this;
  return &*std::ranges::find(declaring_class->virtual_methods(), dex_method_index,
                             &Method::dex_method_index);
}

int32_t Method::LineNumber(uint32_t dex_pc) const {
  if (IsNative()) return -2;
  return code_offset != 0 ? dex().LineNumber(*code(), dex_pc) : -1;
}

bool Method::HasSameNameAndSignature(const Method& other) const {
  return selector == other.selector && MethodKey(other).Matches(*this);
}

std::string_view Field::name() const { return declaring_class->dex().FieldName(index()); }
TypeIndex Field::type_index() const { return declaring_class->dex().GetFieldId(index()).type; }
std::string_view Field::type_descriptor() const {
  return declaring_class->dex().FieldType(index());
}

}  // namespace morula
