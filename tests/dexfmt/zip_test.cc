#include <gtest/gtest.h>

#include "dexfmt/zip_archive.h"
#include "dexfmt/zip_writer.h"
#include "tests/dexfmt/sample_class.h"

namespace morula {
namespace {

const std::map<std::string, std::string> kZipContents = {
    {"deflated", std::string(300, 'a')}, {"empty", ""}, {"stored", "as it is"}};

std::vector<uint8_t> SampleZip() {
  ZipWriter zip;
  for (const auto& [name, text] : kZipContents) EXPECT_TRUE(zip.Add(name, AsBytes(text)));
  return std::move(zip).Finish();
}

TEST(Zip, ReadsWhatWasWrittenAlsoAfterAScript) {
  for (const size_t prefix : {0, 33}) {
    std::vector<uint8_t> bytes(prefix, '#');
    AppendBytes(bytes, SampleZip());
    const ZipArchive zip = ZipArchive::Open(SharedBytes(bytes), "a.zip").value();
    for (const auto& [name, text] : kZipContents) {
      EXPECT_EQ(zip.Extract(*zip.Find(name)).value().text(), text);
    }
    EXPECT_EQ(zip.Find("store"), nullptr);
  }
}

TEST(Zip, HoldsMoreEntriesThanSixteenBitsCount) {
  ZipWriter writer;
  for (int i = 0; i < 66000; ++i) {
    ASSERT_TRUE(writer.Add(std::to_string(i), {}, ZipWriter::Compression::kStore));
  }
  const auto zip = ZipArchive::Open(SharedBytes(std::move(writer).Finish()), "a.zip");
  EXPECT_EQ(zip.value().entries().size(), 66000U);
}

TEST(Zip, EveryTruncationIsRefused) {
  const std::vector<uint8_t> bytes = SampleZip();
  for (size_t size = 0; size < bytes.size(); ++size) {
    const auto zip = ZipArchive::Open(SharedBytes::CopyOf({bytes.data(), size}), "a.zip");
    ASSERT_FALSE(zip) << size;
    EXPECT_TRUE(zip.error().message.starts_with("a.zip: "));
  }
}

TEST(Zip, DamageNeverGivesOtherContents) {
  const std::vector<uint8_t> bytes = SampleZip();
  for (uint32_t seed = 0; seed < 3000; ++seed) {
    const auto zip = ZipArchive::Open(SharedBytes(Damaged(bytes, seed)), "a.zip");
    for (const auto& [name, text] : kZipContents) {
      const ZipEntry* entry = zip ? zip->Find(name) : nullptr;
      if (entry == nullptr) continue;
      const Result<SharedBytes> contents = zip->Extract(*entry);
      ASSERT_TRUE(!contents || contents->text() == text) << seed;
    }
  }
}

}  // namespace
}  // namespace morula
