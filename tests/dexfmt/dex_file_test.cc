#include "dexfmt/dex_file.h"

#include <gmock/gmock.h>

#include <cstring>

#include "dexfmt/hash.h"
#include "dexfmt/lookup_table.h"
#include "tests/dexfmt/sample_class.h"

namespace morula {
namespace {

class DexCheck : public testing::Test {
 protected:
  // The error once `value` is written over `field`, which lies in the sample.
  template <typename T>
  std::string ErrorWith(const T& field, std::type_identity_t<T> value) const {
    std::vector<uint8_t> bytes(dex.bytes().span().begin(), dex.bytes().span().end());
    std::memcpy(&bytes[dex.OffsetOf(&field)], &value, sizeof value);
    const auto opened = DexFile::Open(SharedBytes(WithDexChecksum(std::move(bytes))), "a.dex");
    return opened ? "none" : opened.error().message;
  }

  const DexFile dex = SampleClass().Dex();
};

TEST_F(DexCheck, FindsStringsTypesAndClasses) {
  EXPECT_EQ(dex.String(dex.FindString("seven")), "seven");
  EXPECT_EQ(dex.Descriptor(dex.FindType("[[Z")), "[[Z");
  EXPECT_FALSE(dex.FindType("seven").IsValid());
  const LookupTable table = LookupTable::Build(dex);
  EXPECT_TRUE(table.Find(dex, "Lp/Sample;", HashDescriptor("Lp/Sample;")).IsValid());
  EXPECT_FALSE(table.Find(dex, "Lp/Part;", HashDescriptor("Lp/Sample;")).IsValid());
}

TEST_F(DexCheck, EveryTruncationIsRefused) {
  for (size_t size = 0; size < dex.bytes().size(); ++size) {
    ASSERT_FALSE(DexFile::Open(SharedBytes::CopyOf(dex.bytes().span().first(size)), "a.dex"));
  }
}

TEST_F(DexCheck, NamesEachKindOfDamage) {
  const DexHeader& header = dex.header();
  const ClassDef& def = dex.class_defs()[0];
  const CodeItem& code = *dex.GetCode(dex.GetClassData(def).NextMethod().code_offset);
  const char& letter = dex.String(dex.FindString("seven"))[0];
  const std::pair<std::string, const char*> cases[] = {
      {ErrorWith(header.endian_tag, 0x78563412), "byte order"},
      {ErrorWith(header.map_offset, 0xfffffff0), "end beyond the file"},
      {ErrorWith(header.type_ids.size, 0x10001), "more than a DEX file can hold"},
      {ErrorWith(header.method_ids.offset, header.method_ids.offset + 2), "bad offset"},
      {ErrorWith(header.string_ids.size, header.string_ids.size - 1), "disagree"},
      {ErrorWith(letter, 'A'), "out of order"},
      {ErrorWith(letter, '\xff'), "not modified UTF-8"},
      {ErrorWith(dex.GetProtoId(ProtoIndex(0)).shorty, dex.FindString("seven")), "shorty"},
      {ErrorWith(dex.GetFieldId(FieldIndex(0)).name, StringIndex(999)), "out of range"},
      {ErrorWith(def.superclass, dex.FindType("I")), "is not a class"},
      {ErrorWith(def.type, dex.FindType("Lp/Part;")), "belongs to another class"},
      {ErrorWith(def.class_data_offset, 8), "outside its section"},
      {ErrorWith(code.ins_size, 99), "more arguments than registers"},
      {ErrorWith(code.insns_size, 0x7fffffff), "ends beyond its section"},
  };
  for (const auto& [error, words] : cases) {
    EXPECT_THAT(error, testing::AllOf(testing::StartsWith("a.dex: "), testing::HasSubstr(words)));
  }
}

}  // namespace
}  // namespace morula
