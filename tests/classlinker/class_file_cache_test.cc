#include "classlinker/class_file_cache.h"

#include <gmock/gmock.h>

#include <filesystem>
#include <fstream>
#include <thread>

#include "classlinker/cache_files.h"
#include "tests/dexfmt/class_file_builder.h"

namespace morula {
namespace {

class Packs : public testing::Test {
 protected:
  ~Packs() override { std::filesystem::remove_all(folder_); }

  static std::string NewFolder() {
    std::string name = testing::TempDir() + "morula-packs-XXXXXX";
    return mkdtemp(name.data());
  }

  // It returns an A as an int[], which only inference finds.
  static std::vector<uint8_t> IllTyped(const std::string& name) {
    return ClassFileBuilder(name).Method("f", "(LA;)[I", "2a b0").Bytes();
  }

  // One run of a program, which defines the classes C`first` to C`end - 1`. Gives how many of them
  // came from the pack.
  int Run(int first, int end, std::string_view program = "Main") {
    ClassFileCache cache(store_);
    int stored = 0;
    for (int i = first; i < end; ++i) {
      const std::string name = "C" + std::to_string(i);
      const IndexedDex dex = cache.Translate(IllTyped(name), name, program).value();
      const std::string descriptor = 'L' + name + ';';
      EXPECT_EQ(dex.Find(descriptor, HashDescriptor(descriptor)), ClassDefIndex(0));
      EXPECT_EQ(dex.key, ClassFileCache::KeyOf(IllTyped(name)));
      EXPECT_EQ(dex.verdicts.Text(dex.verdicts.FindingsOf(ClassDefIndex(0))[0].found).substr(0, 14),
                "expected int[]");
      stored += IsMappedFromCache(dex.verdicts.bytes().data());
    }
    cache.Save();
    return stored;
  }

  bool IsMappedFromCache(const void* pointer) const {
    const auto address = reinterpret_cast<uintptr_t>(pointer);
    std::ifstream maps("/proc/self/maps");
    for (std::string line; std::getline(maps, line);) {
      if (address >= std::stoull(line, nullptr, 16) &&
          address < std::stoull(line.substr(line.find('-') + 1), nullptr, 16)) {
        return line.find(folder_) != std::string::npos;
      }
    }
    return false;
  }

  const std::string folder_ = NewFolder();
  const CacheStore store_{folder_};
};

TEST_F(Packs, GiveTheNextRunItsClassesAndTheirVerdicts) {
  EXPECT_EQ(Run(0, 10), 0);
  EXPECT_EQ(Run(0, 10), 10);
  EXPECT_EQ(Run(0, 10, "Other"), 0);
}

TEST_F(Packs, KeepWhatOtherRunsUsed) {
  EXPECT_EQ(Run(0, 10), 0);
  EXPECT_EQ(Run(5, 15), 5);
  EXPECT_EQ(Run(0, 15), 15);
}

TEST_F(Packs, AreNotWrittenAgainForVeryLittle) {
  EXPECT_EQ(Run(100, 200), 0);
  EXPECT_EQ(Run(100, 201), 100);
  EXPECT_EQ(Run(100, 205), 100);
  EXPECT_EQ(Run(100, 205), 105);
}

TEST_F(Packs, AreMadeAgainWhenDamaged) {
  EXPECT_EQ(Run(0, 10), 0);
  std::fstream(ListCacheFiles(folder_).at(0).path).seekp(20).put('x');
  EXPECT_EQ(Run(0, 10), 0);
  EXPECT_EQ(Run(0, 10), 10);
}

TEST_F(Packs, HoldNoClassFileThatWasRefused) {
  ClassFileCache cache(store_);
  const std::vector<uint8_t> junk(10);
  EXPECT_THAT(cache.Translate(junk, "a/B", "Main").error().message, testing::HasSubstr("a/B"));
  cache.Save();
  EXPECT_THAT(ListCacheFiles(folder_), testing::IsEmpty());
}

TEST_F(Packs, AreFilledByRacingThreads) {
  ClassFileCache cache(store_);
  {
    std::vector<std::jthread> threads(4);
    for (std::jthread& thread : threads) {
      thread = std::jthread([&] {
        for (int i = 0; i < 30; ++i) {
          EXPECT_TRUE(cache.Translate(IllTyped("C" + std::to_string(i)), "", "Main"));
        }
      });
    }
  }
  cache.Save();
  EXPECT_EQ(Run(0, 30), 30);
}

}  // namespace
}  // namespace morula
