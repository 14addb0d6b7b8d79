// The tables of strings, types, prototypes, fields, methods and method handles.
#include <algorithm>
#include <tuple>

#include "dexfmt/check/dex_check.h"
#include "dexfmt/check/item_reader.h"
#include "dexfmt/descriptors.h"
#include "dexfmt/mutf8.h"

namespace morula::dex_check {
namespace {

class IdChecker {
 public:
  explicit IdChecker(ItemReader& reader)
      : reader_(reader),
        dex_(reader.dex()),
        is_field_name_(dex_.num_strings()),
        is_method_name_(dex_.num_strings()) {}

  void Run() {
    ForEach("string", dex_.num_strings(), &IdChecker::CheckString);
    ForEach("type", dex_.num_types(), &IdChecker::CheckType);
    ForEach("prototype", dex_.num_protos(), &IdChecker::CheckProto);
    ForEach("field id", dex_.num_fields(), &IdChecker::CheckField);
    ForEach("method id", dex_.num_methods(), &IdChecker::CheckMethod);
    ForEach("method handle", dex_.num_method_handles(), &IdChecker::CheckMethodHandle);
  }

 private:
  void ForEach(std::string_view name, uint32_t count, void (IdChecker::*check)(uint32_t)) {
    for (uint32_t i = 0; i < count; ++i) Within(name, i, [&] { (this->*check)(i); });
  }

  static void CheckOrder(bool ascends) {
    if (!ascends) Reject("it is out of order, or a duplicate");
  }

  void CheckString(uint32_t i) {
    const uint32_t offset = dex_.At<uint32_t>(dex_.header().string_ids.offset)[i];
    reader_.Visit(MapItemType::kStringData, offset, [](Cursor& cursor) {
      const uint32_t claimed = cursor.Uleb128();
      const std::optional<size_t> length = ValidateMutf8(cursor.TakeText());
      if (!length) Reject("it is not modified UTF-8");
      if (*length != claimed) Reject("it has {} characters, and claims {}", *length, claimed);
    });
    if (i == 0) return;
    CheckOrder(CompareMutf8(dex_.String(StringIndex(i - 1)), dex_.String(StringIndex(i))) < 0);
  }

  std::string_view CheckedName(StringIndex index) const {
    reader_.CheckString(index.value);
    const std::string_view name = dex_.String(index);
    if (name.size() > kMaxNameLength) {
      Reject("its name is longer than the limit of {} bytes", kMaxNameLength);
    }
    return name;
  }

  void CheckType(uint32_t i) {
    const StringIndex string = dex_.DescriptorIndex(TypeIndex(i));
    const std::string_view descriptor = CheckedName(string);
    if (!IsValidDescriptor(descriptor)) Reject("'{}' is not a descriptor", descriptor);
    if (i > 0) CheckOrder(dex_.DescriptorIndex(TypeIndex(i - 1)).value < string.value);
  }

  void CheckProto(uint32_t i) {
    const ProtoId& id = dex_.GetProtoId(ProtoIndex(i));
    reader_.CheckType(id.return_type.value);
    const TypeList parameters = reader_.CheckTypeList(id.parameters_offset);
    std::string shorty(1, ShortyOf(dex_.Descriptor(id.return_type)));
    signature_bytes_ += dex_.Descriptor(id.return_type).size();
    for (const TypeIndex parameter : parameters) {
      const std::string_view descriptor = dex_.Descriptor(parameter);
      if (descriptor == "V") Reject("a parameter is void");
      shorty += ShortyOf(descriptor);
      signature_bytes_ += descriptor.size();
    }
    if (CountArgumentWords(shorty) > kMaxParameterWords) {
      Reject("its parameters take more than the limit of {} registers", kMaxParameterWords);
    }
    if (signature_bytes_ > kMaxSignatureBytes) {
      Reject("the file's signatures are longer together than the limit of 256 MiB");
    }
    if (CheckedName(id.shorty) != shorty) Reject("its shorty should be {}", shorty);
    if (i > 0) CheckOrder(ProtoPrecedes(ProtoIndex(i - 1), ProtoIndex(i)));
  }

  bool ProtoPrecedes(ProtoIndex first, ProtoIndex second) const {
    if (dex_.ReturnType(first) != dex_.ReturnType(second)) {
      return dex_.ReturnType(first).value < dex_.ReturnType(second).value;
    }
    constexpr auto kValue = &ShortIndex<TypeIndex>::value;
    return std::ranges::lexicographical_compare(dex_.Parameters(first), dex_.Parameters(second), {},
                                                kValue, kValue);
  }

  void CheckMemberName(StringIndex index, std::vector<bool>& known_good,
                       bool (*is_valid)(std::string_view)) const {
    reader_.CheckString(index.value);
    if (known_good[index.value]) return;
    if (!is_valid(CheckedName(index))) Reject("'{}' is not a member's name", dex_.String(index));
    known_good[index.value] = true;
  }

  void CheckField(uint32_t i) {
    const auto key = [this](uint32_t index) {
      const FieldId& field = dex_.GetFieldId(FieldIndex(index));
      return std::tuple(field.owner.value, field.name.value, field.type.value);
    };
    const FieldId& id = dex_.GetFieldId(FieldIndex(i));
    reader_.CheckClassType(id.owner, "owner");
    reader_.CheckType(id.type.value);
    if (dex_.Descriptor(id.type) == "V") Reject("its type is void");
    CheckMemberName(id.name, is_field_name_, IsValidFieldName);
    if (i > 0) CheckOrder(key(i - 1) < key(i));
  }

  void CheckMethod(uint32_t i) {
    const auto key = [this](uint32_t index) {
      const MethodId& method = dex_.GetMethodId(MethodIndex(index));
      return std::tuple(method.owner.value, method.name.value, method.proto.value);
    };
    const MethodId& id = dex_.GetMethodId(MethodIndex(i));
    reader_.CheckType(id.owner.value);
    if (!IsReferenceDescriptor(dex_.Descriptor(id.owner))) Reject("its owner is a primitive type");
    CheckIndex(id.proto.value, dex_.num_protos(), "prototype");
    CheckMemberName(id.name, is_method_name_, IsValidMethodName);
    if (i > 0) CheckOrder(key(i - 1) < key(i));
  }

  void CheckMethodHandle(uint32_t i) {
    const MethodHandleItem& handle = dex_.GetMethodHandle(MethodHandleIndex(i));
    if (handle.kind > MethodHandleKind::kInvokeInterface) {
      Reject("its kind {} is unknown", static_cast<unsigned>(handle.kind));
    }
    if (handle.IsField()) return CheckIndex(handle.member, dex_.num_fields(), "field");
    CheckIndex(handle.member, dex_.num_methods(), "method");
    const std::string_view name = dex_.MethodName(handle.method());
    const bool constructs = handle.kind == MethodHandleKind::kInvokeConstructor;
    if (constructs ? name != "<init>" : name[0] == '<') Reject("its kind does not suit {}", name);
  }

  // Prototypes share their descriptors, so a small file could spell out enormous signatures.
  static constexpr uint64_t kMaxSignatureBytes = uint64_t{256} << 20;

  ItemReader& reader_;
  const DexFile& dex_;
  std::vector<bool> is_field_name_;
  std::vector<bool> is_method_name_;
  uint64_t signature_bytes_ = 0;
};

}  // namespace

void CheckIds(ItemReader& reader) { IdChecker(reader).Run(); }

}  // namespace morula::dex_check
