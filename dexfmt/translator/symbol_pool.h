// Turns constant-pool entries into DEX symbols, each when first needed, and checks their spelling.
#pragma once

#include <array>
#include <cstdint>
#include <string_view>
#include <vector>

#include "dexfmt/classfile/class_file.h"
#include "dexfmt/writer/symbols.h"

namespace morula::translator {

// The registers, or JVM slots, that values with these shorty letters take.
size_t WordsOf(std::string_view letters);

class SymbolPool {
 public:
  SymbolPool(const classfile::ClassFile& file, writer::Symbols& symbols);

  const classfile::ClassFile& file() const { return file_; }
  const classfile::ConstantPool& constants() const { return file_.pool; }
  writer::Symbols& symbols() const { return symbols_; }

  // From a CONSTANT_Utf8.
  writer::StringRef String(uint16_t index);
  writer::StringRef FieldName(uint16_t index);
  writer::StringRef MethodName(uint16_t index);
  writer::TypeRef FieldType(uint16_t index);
  writer::ProtoRef Proto(uint16_t index);

  // From a CONSTANT_Class.
  writer::TypeRef Class(uint16_t index);
  writer::TypeRef ArrayOfClass(uint16_t index);

  writer::FieldRef Field(uint16_t index);
  writer::MethodRef Method(uint16_t index);
  writer::MethodHandleRef MethodHandle(uint16_t index);
  writer::CallSiteRef DynamicConstant(uint16_t index);
  writer::CallSiteRef NewCallSite(uint16_t index);
  // Anything that ldc can load.
  writer::Value Constant(uint16_t index);

  // From text that is known to be well formed, and outlives the symbols.
  writer::TypeRef TypeOf(std::string_view descriptor);
  writer::ProtoRef ProtoOf(std::string_view descriptor);

  std::string_view Shorty(writer::ProtoRef proto) const {
    return symbols_.Text(symbols_.Get(proto).shorty);
  }

  // Fills in the call sites. It is a last step so that chains of constants need no recursion.
  void FinishCallSites();

 private:
  // A CONSTANT_Utf8 may serve as a string and as a descriptor; a class, as an array's element.
  enum Use : uint8_t { kPlain, kAsType, kAsProto, kUseCount };
  static constexpr uint32_t kUnset = UINT32_MAX;

  template <typename Make>
  auto Memoize(uint16_t index, classfile::Tag tag, Use use, Make make);
  std::optional<writer::ProtoRef> ParseProto(std::string_view descriptor);
  writer::Value CallSiteValues(uint16_t index);

  const classfile::ClassFile& file_;
  writer::Symbols& symbols_;
  std::vector<std::array<uint32_t, kUseCount>> made_;
  std::array<uint32_t, 'Z' - 'A' + 1> primitives_;
  std::vector<writer::TypeRef> parameters_;
  std::vector<std::pair<writer::CallSiteRef, uint16_t>> call_sites_;
};

}  // namespace morula::translator
