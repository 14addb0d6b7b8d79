// Class definitions and their members.
#include <algorithm>
#include <bit>
#include <set>

#include "dexfmt/access_flags.h"
#include "dexfmt/check/item_reader.h"
#include "dexfmt/encoded_value.h"

namespace morula::dex_check {
namespace {

// The first letter of the descriptor of a field that can have such a value; 0 if none can.
char FieldKindFor(ValueType type) {
  // clang-format off
  switch (type) {
    using enum ValueType;
    case kBoolean: return 'Z';
    case kByte: return 'B';
    case kShort: return 'S';
    case kChar: return 'C';
    case kInt: return 'I';
    case kLong: return 'J';
    case kFloat: return 'F';
    case kDouble: return 'D';
    case kNull: case kString: case kType: return 'L';
    default: return 0;
  }
  // clang-format on
}

class ClassChecker {
 public:
  explicit ClassChecker(ItemReader& reader)
      : reader_(reader),
        dex_(reader.dex()),
        defined_types_(dex_.num_types()),
        defined_fields_(dex_.num_fields()),
        defined_methods_(dex_.num_methods()) {}

  void Check(const ClassDef& def) {
    reader_.CheckClassType(def.type, "defined type");
    Define(defined_types_, def.type.value, dex_.Descriptor(def.type));
    if (def.superclass.IsValid()) reader_.CheckClassType(def.superclass, "superclass");
    if (def.source_file.IsValid()) reader_.CheckString(def.source_file.value);
    CheckInterfaces(def.interfaces_offset);
    CheckAnnotationsDirectory(reader_, def.annotations_offset);
    bool is_first_user = false;
    reader_.VisitOptional(MapItemType::kClassData, def.class_data_offset, [&](Cursor& cursor) {
      is_first_user = true;
      CheckClassData(def, cursor);
    });
    const ClassData data = dex_.GetClassData(def);
    if (!is_first_user && data.num_fields() + data.num_methods() != 0) {
      Reject("it has the members of another class");
    }
    CheckStaticValues(def);
  }

 private:
  static void Define(std::vector<bool>& defined, uint32_t index, std::string_view name) {
    if (defined[index]) Reject("{} is defined twice", name);
    defined[index] = true;
  }

  void CheckInterfaces(uint32_t offset) {
    if (offset == 0 || !interface_lists_.insert(offset).second) return;
    std::vector<uint32_t> types;
    for (const TypeIndex type : reader_.CheckTypeList(offset)) {
      reader_.CheckClassType(type, "interface");
      types.push_back(type.value);
    }
    std::ranges::sort(types);
    if (std::ranges::adjacent_find(types) != types.end()) Reject("it lists an interface twice");
  }

  // Reads one of the four lists of members, and calls `check(index, access flags)` for each.
  template <typename CheckMember>
  static void CheckMembers(Cursor& cursor, uint32_t count, uint32_t ids, CheckMember check) {
    uint64_t index = 0;
    for (uint32_t i = 0; i < count; ++i) {
      index += cursor.Uleb128();
      CheckIndex(index, std::min<uint32_t>(ids, UINT16_MAX + 1), "member");
      const uint32_t flags = cursor.Uleb128();
      if (std::popcount(flags & kAccVisibilityMask) > 1) {
        Reject("a member is more than one of public, protected and private");
      }
      check(static_cast<uint32_t>(index), flags);
    }
  }

  void CheckClassData(const ClassDef& def, Cursor& cursor) {
    uint32_t counts[4];
    for (uint32_t& count : counts) count = cursor.Uleb128();
    for (const bool is_static : {true, false}) {
      CheckMembers(cursor, counts[is_static ? 0 : 1], dex_.num_fields(),
                   [&](uint32_t index, uint32_t flags) {
                     CheckField(def, {FieldIndex(index), flags}, is_static);
                   });
    }
    for (const bool is_direct : {true, false}) {
      CheckMembers(cursor, counts[is_direct ? 2 : 3], dex_.num_methods(),
                   [&](uint32_t index, uint32_t flags) {
                     CheckMethod(def, {MethodIndex(index), flags, cursor.Uleb128()}, is_direct);
                   });
    }
  }

  void CheckField(const ClassDef& def, EncodedField field, bool listed_as_static) {
    const std::string_view name = dex_.FieldName(field.index);
    if (dex_.GetFieldId(field.index).owner.get() != def.type) {
      Reject("the field {} belongs to another class", name);
    }
    Define(defined_fields_, field.index.value, name);
    if (((field.access_flags & kAccStatic) != 0) != listed_as_static) {
      Reject("the field {} is in the wrong list for its static flag", name);
    }
    if ((def.access_flags & kAccInterface) != 0 && !listed_as_static) {
      Reject("the interface has the instance field {}", name);
    }
  }

  void CheckMethod(const ClassDef& def, EncodedMethod method, bool listed_as_direct) {
    const std::string_view name = dex_.MethodName(method.index);
    const auto has = [&](uint32_t flags) { return (method.access_flags & flags) != 0; };
    if (dex_.GetMethodId(method.index).owner.get() != def.type) {
      Reject("the method {} belongs to another class", name);
    }
    Define(defined_methods_, method.index.value, name);
    const bool is_constructor = name[0] == '<';
    const bool is_direct = is_constructor || has(kAccStatic | kAccPrivate);
    if (is_direct != listed_as_direct) Reject("the method {} is in the wrong list", name);
    if (has(kAccAbstract) && (is_direct || has(kAccNative | kAccFinal))) {
      Reject("the method {} cannot be abstract", name);
    }
    if (has(kAccAbstract | kAccNative) == (method.code_offset != 0)) {
      Reject("the method {} must have code exactly if it is neither abstract nor native", name);
    }
    if (is_constructor) {
      const std::string_view shorty = dex_.MethodShorty(method.index);
      const bool fits = name == "<init>" ? !has(kAccStatic | kAccNative) && shorty[0] == 'V'
                                         : has(kAccStatic) && shorty == "V";
      if (!fits) Reject("{} has the wrong flags or prototype", name);
    } else if (has(kAccConstructor)) {
      Reject("the method {} is marked as a constructor", name);
    }
    if (method.code_offset != 0) CheckCodeItem(reader_, method.code_offset);
  }

  void CheckStaticValues(const ClassDef& def) {
    if (def.static_values_offset == 0) return;
    CheckEncodedArray(reader_, def.static_values_offset);
    ClassData data = dex_.GetClassData(def);
    EncodedArray values = StaticValues(dex_, def);
    if (values.size() > data.num_static_fields()) {
      Reject("it has more static values than static fields");
    }
    while (values.HasNext()) {
      const FieldIndex field = data.NextField().index;
      const char kind = dex_.FieldType(field)[0];
      if (FieldKindFor(values.Next().type) != (kind == '[' ? 'L' : kind)) {
        Reject("the value of the static field {} is not of its type", dex_.FieldName(field));
      }
    }
  }

  ItemReader& reader_;
  const DexFile& dex_;
  std::vector<bool> defined_types_;
  std::vector<bool> defined_fields_;
  std::vector<bool> defined_methods_;
  std::set<uint32_t> interface_lists_;
};

}  // namespace

void CheckClasses(ItemReader& reader) {
  ClassChecker checker(reader);
  uint32_t number = 0;
  for (const ClassDef& def : reader.dex().class_defs()) {
    Within("class", number++, [&] { checker.Check(def); });
  }
}

}  // namespace morula::dex_check
