// Encoded values, and what is made of them: annotations and call sites.
#include "dexfmt/annotations.h"
#include "dexfmt/check/dex_check.h"
#include "dexfmt/check/item_reader.h"

namespace morula::dex_check {
namespace {

class ValueChecker {
 public:
  ValueChecker(const ItemReader& reader, Cursor& cursor)
      : reader_(reader), dex_(reader.dex()), cursor_(cursor) {}

  void CheckArray(uint32_t depth) {
    for (uint32_t count = cursor_.Uleb128(); count > 0; --count) CheckValue(depth);
  }

  void CheckAnnotation(uint32_t depth) {
    reader_.CheckClassType(TypeIndex(cursor_.Uleb128()), "annotation type");
    int64_t previous = -1;
    for (uint32_t count = cursor_.Uleb128(); count > 0; --count) {
      const uint32_t name = cursor_.Uleb128();
      reader_.CheckString(name);
      if (name <= previous) Reject("its elements are out of order");
      previous = name;
      CheckValue(depth);
    }
  }

 private:
  void CheckValue(uint32_t depth) {
    if (depth > kMaxValueNesting) {
      Reject("its values nest deeper than the limit of {}", kMaxValueNesting);
    }
    const uint8_t* start = cursor_.position();
    const uint8_t tag = cursor_.Read<uint8_t>();
    const unsigned argument = tag >> 5;
    const auto check_argument = [&](unsigned most) {
      if (argument > most) Reject("a value has the bad tag {:#04x}", tag);
    };
    const auto number = [&](unsigned most_bytes) {
      check_argument(most_bytes - 1);
      cursor_.Take<uint8_t>(argument + 1);
    };
    const auto index = [&](uint32_t count, std::string_view table) {
      number(4);
      CheckIndex(ReadEncodedValue(start).bits, count, table);
    };
    // clang-format off
    switch (static_cast<ValueType>(tag & 0x1f)) {
      using enum ValueType;
      case kByte: return number(1);
      case kShort: case kChar: return number(2);
      case kInt: case kFloat: return number(4);
      case kLong: case kDouble: return number(8);
      case kMethodType: return index(dex_.num_protos(), "prototype");
      case kMethodHandle: return index(dex_.num_method_handles(), "method handle");
      case kString: return index(dex_.num_strings(), "string");
      case kType: return index(dex_.num_types(), "type");
      case kField: case kEnum: return index(dex_.num_fields(), "field");
      case kMethod: return index(dex_.num_methods(), "method");
      case kArray: check_argument(0); return CheckArray(depth + 1);
      case kAnnotation: check_argument(0); return CheckAnnotation(depth + 1);
      case kNull: return check_argument(0);
      case kBoolean: return check_argument(1);
    }
    // clang-format on
    Reject("a value has the bad tag {:#04x}", tag);
  }

  const ItemReader& reader_;
  const DexFile& dex_;
  Cursor& cursor_;
};

void CheckAnnotationSet(ItemReader& reader, uint32_t offset) {
  reader.VisitOptional(MapItemType::kAnnotationSet, offset, [&](Cursor& set) {
    int64_t previous = -1;
    for (const uint32_t item : set.TakeList<uint32_t>()) {
      reader.Visit(MapItemType::kAnnotation, item, [&](Cursor& cursor) {
        if (cursor.Read<AnnotationVisibility>() > AnnotationVisibility::kSystem) {
          Reject("its visibility is unknown");
        }
        ValueChecker(reader, cursor).CheckAnnotation(0);
      });
      const TypeIndex type = EncodedAnnotation(reader.dex().At<uint8_t>(item) + 1).type();
      if (type.value <= previous) Reject("its annotations are out of order");
      previous = type.value;
    }
  });
}

void CheckAnnotationSetList(ItemReader& reader, uint32_t offset) {
  reader.Visit(MapItemType::kAnnotationSetRefList, offset, [&](Cursor& cursor) {
    for (const uint32_t set : cursor.TakeList<uint32_t>()) CheckAnnotationSet(reader, set);
  });
}

}  // namespace

void CheckEncodedArray(ItemReader& reader, uint32_t offset) {
  reader.Visit(MapItemType::kEncodedArray, offset,
               [&](Cursor& cursor) { ValueChecker(reader, cursor).CheckArray(0); });
}

void CheckAnnotationsDirectory(ItemReader& reader, uint32_t offset) {
  reader.VisitOptional(MapItemType::kAnnotationsDirectory, offset, [&](Cursor& cursor) {
    const auto check_list = [&](uint32_t size, uint32_t members, auto check_item) {
      int64_t previous = -1;
      for (const MemberAnnotationsEntry& entry : cursor.Take<MemberAnnotationsEntry>(size)) {
        CheckIndex(entry.member, members, "member");
        if (entry.member <= previous) Reject("its members are out of order");
        previous = entry.member;
        check_item(reader, entry.offset);
      }
    };
    const auto& directory = cursor.Read<AnnotationsDirectory>();
    CheckAnnotationSet(reader, directory.class_annotations_offset);
    check_list(directory.fields_size, reader.dex().num_fields(), CheckAnnotationSet);
    check_list(directory.methods_size, reader.dex().num_methods(), CheckAnnotationSet);
    check_list(directory.parameters_size, reader.dex().num_methods(), CheckAnnotationSetList);
  });
}

void CheckCallSites(ItemReader& reader) {
  const DexFile& dex = reader.dex();
  for (uint32_t i = 0; i < dex.num_call_sites(); ++i) {
    Within("call site", i, [&] {
      const uint32_t offset = dex.CallSiteOffset(CallSiteIndex(i));
      CheckEncodedArray(reader, offset);
      EncodedArray values(dex.At<uint8_t>(offset));
      using enum ValueType;
      for (const ValueType expected : {kMethodHandle, kString, kMethodType}) {
        if (!values.HasNext() || values.Next().type != expected) {
          Reject("it does not start with a method handle, a name and a method type");
        }
      }
    });
  }
}

}  // namespace morula::dex_check
