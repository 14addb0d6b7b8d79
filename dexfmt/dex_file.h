// A DEX file in memory, of version 035 to 041.
//
// Open checks every offset, size and index once, except those within instructions, which are the
// verifier's. After that the accessors check nothing: an index that came from the file's tables is
// in range, and any other is the caller's concern.
#pragma once

#include <cstdint>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "dexfmt/class_data.h"
#include "dexfmt/code_item.h"
#include "dexfmt/dex_format.h"
#include "dexfmt/result.h"
#include "dexfmt/shared_bytes.h"

namespace morula {

enum class DexTrust : uint8_t {
  kUntrusted,  // Gets the full structural check.
  kTrusted,    // Our own output, or a file that was checked before: only its header is checked.
};

using TypeList = std::span<const ShortIndex<TypeIndex>>;

// Cheap to copy: copies share the bytes.
class DexFile {
 public:
  // `location` names the file in messages, as in "app.apk!classes2.dex". Bytes that are not aligned
  // to four are copied. `header_offset` picks one DEX file of a version 041 container.
  static Result<DexFile> Open(SharedBytes bytes, std::string location,
                              DexTrust trust = DexTrust::kUntrusted, uint32_t header_offset = 0);
  // Every DEX file in `bytes`: one, unless they are a version 041 container.
  static Result<std::vector<DexFile>> OpenAll(SharedBytes bytes, const std::string& location,
                                              DexTrust trust = DexTrust::kUntrusted);
  static bool HasMagic(std::span<const uint8_t> bytes);

  const std::string& location() const { return location_; }
  // What the file's offsets count from: for version 041, the whole container.
  const SharedBytes& bytes() const { return bytes_; }
  const DexHeader& header() const { return *header_; }
  uint32_t header_offset() const { return OffsetOf(header_); }
  uint32_t version() const;

  uint32_t num_strings() const { return header_->string_ids.size; }
  uint32_t num_types() const { return header_->type_ids.size; }
  uint32_t num_protos() const { return header_->proto_ids.size; }
  uint32_t num_fields() const { return header_->field_ids.size; }
  uint32_t num_methods() const { return header_->method_ids.size; }
  uint32_t num_class_defs() const { return header_->class_defs.size; }
  uint32_t num_call_sites() const { return static_cast<uint32_t>(call_sites_.size()); }
  uint32_t num_method_handles() const { return static_cast<uint32_t>(method_handles_.size()); }

  // Modified UTF-8. A NUL follows the view, as it does every view that is returned here.
  std::string_view String(StringIndex index) const {
    const uint8_t* cursor = At<uint8_t>(string_ids_[index.value]);
    size_t length = ReadUleb128(cursor);
    // The stored length counts UTF-16 units, which is the length in bytes for ASCII.
    const char* text = reinterpret_cast<const char*>(cursor);
    if (text[length] != '\0') length += __builtin_strlen(text + length);
    return {text, length};
  }
  uint32_t Utf16Length(StringIndex index) const {
    const uint8_t* cursor = At<uint8_t>(string_ids_[index.value]);
    return ReadUleb128(cursor);
  }

  StringIndex DescriptorIndex(TypeIndex index) const { return type_ids_[index.value]; }
  std::string_view Descriptor(TypeIndex index) const { return String(DescriptorIndex(index)); }

  const ProtoId& GetProtoId(ProtoIndex index) const { return proto_ids_[index.value]; }
  // The return type and then the parameters, a letter each, with 'L' for every reference.
  std::string_view Shorty(ProtoIndex index) const { return String(GetProtoId(index).shorty); }
  TypeIndex ReturnType(ProtoIndex index) const { return GetProtoId(index).return_type; }
  TypeList Parameters(ProtoIndex index) const {
    return ListAt<ShortIndex<TypeIndex>>(GetProtoId(index).parameters_offset);
  }
  // As in a class file: "(ILjava/lang/String;)V".
  std::string Signature(ProtoIndex index) const;
  bool SignatureEquals(ProtoIndex index, std::string_view signature) const;
  bool SignatureEquals(ProtoIndex index, const DexFile& other, ProtoIndex other_index) const;

  const FieldId& GetFieldId(FieldIndex index) const { return field_ids_[index.value]; }
  std::string_view FieldName(FieldIndex index) const { return String(GetFieldId(index).name); }
  std::string_view FieldType(FieldIndex index) const { return Descriptor(GetFieldId(index).type); }

  const MethodId& GetMethodId(MethodIndex index) const { return method_ids_[index.value]; }
  std::string_view MethodName(MethodIndex index) const { return String(GetMethodId(index).name); }
  std::string_view MethodShorty(MethodIndex index) const {
    return Shorty(GetMethodId(index).proto);
  }

  const ClassDef& GetClassDef(ClassDefIndex index) const { return class_defs_[index.value]; }
  std::span<const ClassDef> class_defs() const { return {class_defs_, num_class_defs()}; }
  TypeList Interfaces(const ClassDef& def) const {
    return ListAt<ShortIndex<TypeIndex>>(def.interfaces_offset);
  }
  ClassData GetClassData(const ClassDef& def) const {
    return ClassData(AtOrNull<uint8_t>(def.class_data_offset));
  }

  // Null for an offset of zero.
  const CodeItem* GetCode(uint32_t code_offset) const { return AtOrNull<CodeItem>(code_offset); }
  // The source line of the instruction at `pc`, or -1 when the file does not say.
  int32_t LineNumber(const CodeItem& code, uint32_t pc) const;

  // The offset of the call site's encoded array; encoded_value.h reads it.
  uint32_t CallSiteOffset(CallSiteIndex index) const { return call_sites_[index.value]; }
  const MethodHandleItem& GetMethodHandle(MethodHandleIndex index) const {
    return method_handles_[index.value];
  }

  // Binary searches. The result is invalid when the file has no such entry.
  StringIndex FindString(std::string_view mutf8) const;
  TypeIndex FindType(std::string_view descriptor) const;

  template <typename T>
  const T* At(uint32_t offset) const {
    return reinterpret_cast<const T*>(bytes_.data() + offset);
  }
  template <typename T>
  const T* AtOrNull(uint32_t offset) const {
    return offset == 0 ? nullptr : At<T>(offset);
  }
  // A 32-bit count and then the items. Empty for an offset of zero.
  template <typename T>
  std::span<const T> ListAt(uint32_t offset) const {
    if (offset == 0) return {};
    return {At<T>(offset + 4), *At<uint32_t>(offset)};
  }
  uint32_t OffsetOf(const void* inside) const {
    return static_cast<uint32_t>(static_cast<const uint8_t*>(inside) - bytes_.data());
  }

 private:
  DexFile(SharedBytes bytes, std::string location, uint32_t header_offset);

  SharedBytes bytes_;
  const DexHeader* header_;
  const uint32_t* string_ids_;
  const StringIndex* type_ids_;
  const ProtoId* proto_ids_;
  const FieldId* field_ids_;
  const MethodId* method_ids_;
  const ClassDef* class_defs_;
  std::span<const uint32_t> call_sites_;
  std::span<const MethodHandleItem> method_handles_;
  std::string location_;
};

}  // namespace morula
