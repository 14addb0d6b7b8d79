// What one class refers to, before it has a place in a DEX file.
//
// A DEX file's indices depend on every class in it, so a class is built against a table of its own.
// The table only appends; equal entries are merged when the class is added to a DexWriter.
#pragma once

#include <cstdint>
#include <forward_list>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "dexfmt/dex_format.h"
#include "dexfmt/encoded_value.h"

namespace morula::writer {

enum class StringRef : uint32_t {};
enum class TypeRef : uint32_t {};
enum class TypeListRef : uint32_t {};
enum class ProtoRef : uint32_t {};
enum class FieldRef : uint32_t {};
enum class MethodRef : uint32_t {};
enum class MethodHandleRef : uint32_t {};
enum class CallSiteRef : uint32_t {};

template <typename Ref>
constexpr uint32_t Raw(Ref ref) {
  return static_cast<uint32_t>(ref);
}

// An encoded value. An annotation is one too: its payload is its type, and its items have names.
struct Value {
  static Value Null() { return {ValueType::kNull}; }
  static Value Int(int32_t value) { return {ValueType::kInt, static_cast<uint64_t>(value)}; }
  static Value Byte(int8_t value) { return {ValueType::kByte, static_cast<uint64_t>(value)}; }
  static Value Of(StringRef ref) { return {ValueType::kString, Raw(ref)}; }
  static Value Of(TypeRef ref) { return {ValueType::kType, Raw(ref)}; }
  static Value Of(ProtoRef ref) { return {ValueType::kMethodType, Raw(ref)}; }
  static Value Of(MethodRef ref) { return {ValueType::kMethod, Raw(ref)}; }
  static Value Of(MethodHandleRef ref) { return {ValueType::kMethodHandle, Raw(ref)}; }
  // A dynamic constant among bootstrap arguments; see dexfmt/extension_annotations.h.
  static Value Of(CallSiteRef ref) { return {ValueType::kChar, Raw(ref), {}, {}, true}; }
  static Value Array(std::vector<Value> items) { return {ValueType::kArray, 0, std::move(items)}; }

  ValueType type = ValueType::kNull;
  uint64_t payload = 0;  // A sign-extended integer, the bits of a float or double, or a reference.
  std::vector<Value> items;
  StringRef name{};
  bool is_call_site = false;
};

class Symbols {
 public:
  struct TypeList {
    uint32_t first;
    uint32_t size;
  };
  struct Proto {
    StringRef shorty;
    TypeRef return_type;
    TypeListRef parameters;
  };
  struct Field {
    TypeRef owner;
    StringRef name;
    TypeRef type;
  };
  struct Method {
    TypeRef owner;
    StringRef name;
    ProtoRef proto;
  };
  struct MethodHandle {
    MethodHandleKind type;
    uint32_t member;  // A FieldRef or a MethodRef.
  };

  // `text` is modified UTF-8, and must outlive this table.
  StringRef AddString(std::string_view text) { return Append<StringRef>(strings_, text); }
  StringRef AddOwnedString(std::string text) {
    return AddString(owned_.emplace_front(std::move(text)));
  }
  TypeRef AddType(StringRef descriptor) { return Append<TypeRef>(types_, descriptor); }
  TypeListRef AddTypeList(std::span<const TypeRef> types) {
    TypeList list{static_cast<uint32_t>(listed_types_.size()), static_cast<uint32_t>(types.size())};
    listed_types_.insert(listed_types_.end(), types.begin(), types.end());
    return Append<TypeListRef>(type_lists_, list);
  }
  ProtoRef Add(Proto proto) { return Append<ProtoRef>(protos_, proto); }
  FieldRef Add(Field field) { return Append<FieldRef>(fields_, field); }
  MethodRef Add(Method method) { return Append<MethodRef>(methods_, method); }
  MethodHandleRef Add(MethodHandle handle) { return Append<MethodHandleRef>(handles_, handle); }
  // The values come later, since they may refer to the call site itself.
  CallSiteRef AddCallSite() { return Append<CallSiteRef>(call_sites_, Value()); }
  void SetCallSite(CallSiteRef ref, Value array) { call_sites_[Raw(ref)] = std::move(array); }

  std::string_view Text(StringRef ref) const { return strings_[Raw(ref)]; }
  std::string_view Text(TypeRef ref) const { return Text(types_[Raw(ref)]); }
  std::span<const TypeRef> Get(TypeList list) const {
    return std::span(listed_types_).subspan(list.first, list.size);
  }
  std::span<const TypeRef> Get(TypeListRef ref) const { return Get(type_lists_[Raw(ref)]); }
  const Proto& Get(ProtoRef ref) const { return protos_[Raw(ref)]; }
  const Field& Get(FieldRef ref) const { return fields_[Raw(ref)]; }
  const Method& Get(MethodRef ref) const { return methods_[Raw(ref)]; }

  std::span<const std::string_view> strings() const { return strings_; }
  std::span<const StringRef> types() const { return types_; }
  std::span<const TypeList> type_lists() const { return type_lists_; }
  std::span<const Proto> protos() const { return protos_; }
  std::span<const Field> fields() const { return fields_; }
  std::span<const Method> methods() const { return methods_; }
  std::span<const MethodHandle> method_handles() const { return handles_; }
  std::span<const Value> call_sites() const { return call_sites_; }

 private:
  template <typename Ref, typename T>
  static Ref Append(std::vector<T>& table, T entry) {
    table.push_back(std::move(entry));
    return static_cast<Ref>(table.size() - 1);
  }

  std::forward_list<std::string> owned_;
  std::vector<std::string_view> strings_;
  std::vector<StringRef> types_;
  std::vector<TypeRef> listed_types_;
  std::vector<TypeList> type_lists_;
  std::vector<Proto> protos_;
  std::vector<Field> fields_;
  std::vector<Method> methods_;
  std::vector<MethodHandle> handles_;
  std::vector<Value> call_sites_;
};

}  // namespace morula::writer
