// The constant pool of a class file. Every accessor checks the index and the tag.
#pragma once

#include <cstdint>
#include <string_view>
#include <vector>

#include "dexfmt/classfile/class_bytes.h"

namespace morula::classfile {

enum class Tag : uint8_t {
  kUnusable = 0,  // Index 0, the slot after a long or double, and any index out of range.
  kUtf8 = 1,
  kInteger = 3,
  kFloat = 4,
  kLong = 5,
  kDouble = 6,
  kClass = 7,
  kString = 8,
  kFieldref = 9,
  kMethodref = 10,
  kInterfaceMethodref = 11,
  kNameAndType = 12,
  kMethodHandle = 15,
  kMethodType = 16,
  kDynamic = 17,
  kInvokeDynamic = 18,
  kModule = 19,
  kPackage = 20,
};

enum class ReferenceKind : uint8_t {
  kGetField = 1,
  kGetStatic,
  kPutField,
  kPutStatic,
  kInvokeVirtual,
  kInvokeStatic,
  kInvokeSpecial,
  kNewInvokeSpecial,
  kInvokeInterface,
};

// A field or method reference, a dynamic constant or a call site.
struct Reference {
  uint16_t owner;  // A CONSTANT_Class, or an index into the bootstrap methods.
  uint16_t name;
  uint16_t descriptor;
};

struct NameAndType {
  uint16_t name;
  uint16_t descriptor;
};

struct MethodHandleConstant {
  ReferenceKind kind;
  uint16_t member;
};

class ConstantPool {
 public:
  void Read(ClassBytes& in, uint16_t major_version);

  size_t size() const { return entries_.size(); }
  Tag tag(uint16_t index) const { return index < size() ? entries_[index].tag : Tag::kUnusable; }

  std::string_view Utf8(uint16_t index) const {
    const Entry& entry = Get(index, Tag::kUtf8);
    return {reinterpret_cast<const char*>(entry.data), entry.size};
  }

  // The index that a CONSTANT_Class, String or MethodType holds.
  uint16_t TextIndex(uint16_t index, Tag expected) const { return Body(index, expected).U2(); }
  std::string_view ClassName(uint16_t index) const { return Utf8(TextIndex(index, Tag::kClass)); }

  // The bits of an integer, float, long or double.
  uint64_t Bits(uint16_t index, Tag expected) const;
  NameAndType GetNameAndType(uint16_t index) const;
  Reference GetReference(uint16_t index, Tag expected) const;
  MethodHandleConstant GetMethodHandle(uint16_t index) const;

 private:
  struct Entry {
    const uint8_t* data = nullptr;
    uint16_t size = 0;
    Tag tag = Tag::kUnusable;
  };

  const Entry& Get(uint16_t index, Tag expected) const {
    if (tag(index) != expected) [[unlikely]] {
      RefuseIndex(index);
    }
    return entries_[index];
  }
  ClassBytes Body(uint16_t index, Tag expected) const {
    const Entry& entry = Get(index, expected);
    return ClassBytes({entry.data, entry.size});
  }
  [[noreturn]] static void RefuseIndex(uint16_t index);
  void CheckEntry(uint16_t index) const;
  void CheckMethodHandle(uint16_t index) const;

  std::vector<Entry> entries_;
};

}  // namespace morula::classfile
