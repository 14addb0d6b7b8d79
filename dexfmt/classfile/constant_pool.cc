// Reads a constant pool and checks that its entries refer to entries of the right kinds.
#include "dexfmt/classfile/constant_pool.h"

#include <fmt/core.h>

#include "dexfmt/descriptors.h"
#include "dexfmt/mutf8.h"

namespace morula::classfile {
namespace {

struct TagInfo {
  uint8_t size;
  uint8_t since_version;
};

TagInfo InfoOf(Tag tag) {
  switch (tag) {
    case Tag::kUtf8:
      return {0, 0};
    case Tag::kClass:
    case Tag::kString:
      return {2, 0};
    case Tag::kInteger:
    case Tag::kFloat:
    case Tag::kFieldref:
    case Tag::kMethodref:
    case Tag::kInterfaceMethodref:
    case Tag::kNameAndType:
      return {4, 0};
    case Tag::kLong:
    case Tag::kDouble:
      return {8, 0};
    case Tag::kMethodHandle:
      return {3, 51};
    case Tag::kMethodType:
      return {2, 51};
    case Tag::kInvokeDynamic:
      return {4, 51};
    case Tag::kModule:
    case Tag::kPackage:
      return {2, 53};
    case Tag::kDynamic:
      return {4, 55};
    default:
      RefuseFormat(fmt::format("Unknown constant tag {}", static_cast<int>(tag)));
  }
}

}  // namespace

void ConstantPool::Read(ClassBytes& in, uint16_t major_version) {
  uint16_t count = in.U2();
  if (count == 0) RefuseFormat("Illegal constant pool size 0");
  entries_.resize(count);
  for (uint16_t index = 1; index < count; ++index) {
    auto tag = static_cast<Tag>(in.U1());
    TagInfo info = InfoOf(tag);
    if (major_version < info.since_version) {
      RefuseFormat(fmt::format("Class file version does not support constant tag {}",
                               static_cast<int>(tag)));
    }
    uint16_t size = tag == Tag::kUtf8 ? in.U2() : info.size;
    entries_[index] = {in.Take(size).data(), size, tag};
    if ((tag == Tag::kLong || tag == Tag::kDouble) && ++index == count) RefuseIndex(index);
  }
  for (uint16_t index = 1; index < count; ++index) CheckEntry(index);
}

void ConstantPool::CheckEntry(uint16_t index) const {
  switch (Tag kind = tag(index)) {
    case Tag::kUtf8:
      if (!ValidateMutf8(Utf8(index))) RefuseFormat("Illegal UTF8 string in constant pool");
      break;
    case Tag::kClass:
      if (!IsValidInternalName(ClassName(index))) {
        RefuseFormat(fmt::format("Illegal class name \"{}\"", ClassName(index)));
      }
      break;
    case Tag::kString:
    case Tag::kMethodType:
      Get(TextIndex(index, kind), Tag::kUtf8);
      break;
    case Tag::kFieldref:
    case Tag::kMethodref:
    case Tag::kInterfaceMethodref:
      Get(GetReference(index, kind).owner, Tag::kClass);
      break;
    case Tag::kNameAndType:
      Get(GetNameAndType(index).name, Tag::kUtf8);
      Get(GetNameAndType(index).descriptor, Tag::kUtf8);
      break;
    case Tag::kDynamic:
    case Tag::kInvokeDynamic:
      GetReference(index, kind);
      break;
    case Tag::kMethodHandle:
      CheckMethodHandle(index);
      break;
    default:
      break;
  }
}

void ConstantPool::CheckMethodHandle(uint16_t index) const {
  auto [kind, member] = GetMethodHandle(index);
  if (kind < ReferenceKind::kGetField || kind > ReferenceKind::kInvokeInterface) {
    RefuseFormat(fmt::format("Bad method handle kind at constant pool index {}", index));
  }
  if (kind <= ReferenceKind::kPutStatic) {
    Get(member, Tag::kFieldref);
    return;
  }
  bool either = kind == ReferenceKind::kInvokeStatic || kind == ReferenceKind::kInvokeSpecial;
  bool interface = kind == ReferenceKind::kInvokeInterface ||
                   (either && tag(member) == Tag::kInterfaceMethodref);
  std::string_view name =
      Utf8(GetReference(member, interface ? Tag::kInterfaceMethodref : Tag::kMethodref).name);
  if (kind == ReferenceKind::kNewInvokeSpecial ? name != "<init>" : name.starts_with('<')) {
    RefuseFormat(fmt::format("Bad method name at constant pool index {}", index));
  }
}

uint64_t ConstantPool::Bits(uint16_t index, Tag expected) const {
  ClassBytes body = Body(index, expected);
  uint64_t bits = body.U4();
  return body.empty() ? bits : bits << 32 | body.U4();
}

NameAndType ConstantPool::GetNameAndType(uint16_t index) const {
  ClassBytes body = Body(index, Tag::kNameAndType);
  return {body.U2(), body.U2()};
}

Reference ConstantPool::GetReference(uint16_t index, Tag expected) const {
  ClassBytes body = Body(index, expected);
  uint16_t owner = body.U2();
  auto [name, descriptor] = GetNameAndType(body.U2());
  return {owner, name, descriptor};
}

MethodHandleConstant ConstantPool::GetMethodHandle(uint16_t index) const {
  ClassBytes body = Body(index, Tag::kMethodHandle);
  return {static_cast<ReferenceKind>(body.U1()), body.U2()};
}

void ConstantPool::RefuseIndex(uint16_t index) {
  RefuseFormat(fmt::format("Invalid constant pool index {}", index));
}

}  // namespace morula::classfile
