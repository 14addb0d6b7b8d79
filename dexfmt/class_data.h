// Reads the fields and methods that a class declares.
#pragma once

#include <cstdint>

#include "dexfmt/indices.h"
#include "dexfmt/leb128.h"

namespace morula {

struct EncodedField {
  FieldIndex index;
  uint32_t access_flags;
};

struct EncodedMethod {
  MethodIndex index;
  uint32_t access_flags;
  uint32_t code_offset;  // Zero for abstract and native methods.
};

// A cursor over static fields, instance fields, direct methods and virtual methods, in that order.
// Within each of the four lists the indices ascend.
class ClassData {
 public:
  // `data` is null for a class without members.
  explicit ClassData(const uint8_t* data) : cursor_(data) {
    if (data == nullptr) return;
    static_fields_ = ReadUleb128(cursor_);
    instance_fields_ = ReadUleb128(cursor_);
    direct_methods_ = ReadUleb128(cursor_);
    virtual_methods_ = ReadUleb128(cursor_);
  }

  uint32_t num_static_fields() const { return static_fields_; }
  uint32_t num_instance_fields() const { return instance_fields_; }
  uint32_t num_direct_methods() const { return direct_methods_; }
  uint32_t num_virtual_methods() const { return virtual_methods_; }
  uint32_t num_fields() const { return static_fields_ + instance_fields_; }
  uint32_t num_methods() const { return direct_methods_ + virtual_methods_; }

  bool HasNextField() const { return fields_read_ < num_fields(); }
  bool HasNextMethod() const { return methods_read_ < num_methods(); }

  EncodedField NextField() {
    if (fields_read_++ == static_fields_) field_index_ = 0;
    field_index_ += ReadUleb128(cursor_);
    return {FieldIndex(field_index_), ReadUleb128(cursor_)};
  }

  // Skips any fields that were not read.
  EncodedMethod NextMethod() {
    while (HasNextField()) NextField();
    if (methods_read_++ == direct_methods_) method_index_ = 0;
    method_index_ += ReadUleb128(cursor_);
    const uint32_t access_flags = ReadUleb128(cursor_);
    return {MethodIndex(method_index_), access_flags, ReadUleb128(cursor_)};
  }

 private:
  const uint8_t* cursor_;
  uint32_t static_fields_ = 0;
  uint32_t instance_fields_ = 0;
  uint32_t direct_methods_ = 0;
  uint32_t virtual_methods_ = 0;
  uint32_t fields_read_ = 0;
  uint32_t methods_read_ = 0;
  uint32_t field_index_ = 0;
  uint32_t method_index_ = 0;
};

}  // namespace morula
