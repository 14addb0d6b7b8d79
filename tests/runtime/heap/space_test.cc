// The heap's bitmaps and its search for holes, against plain models.
#include "runtime/heap/space.h"

#include <gtest/gtest.h>

#include <random>

namespace morula {
namespace {

constexpr size_t kLine = Space::kLineSize;

TEST(AddressBitmap, AgreesWithAVectorOfBools) {
  constexpr size_t kLines = 512;
  constexpr uintptr_t kFirst = LineBitmap::kWordSpan * 7;
  std::vector<uint64_t> table(kLines / 64);
  const LineBitmap bitmap(reinterpret_cast<uintptr_t>(table.data()), kFirst);
  std::vector<bool> model(kLines);
  std::mt19937 random(1);
  for (int step = 0; step < 3000; ++step) {
    const size_t begin = random() % kLines;
    const size_t end = begin + 1 + random() % std::min<size_t>(kLines - begin, 150);
    const AddressRange range{kFirst + begin * kLine, kFirst + end * kLine};
    const auto from = model.begin() + static_cast<ptrdiff_t>(begin);
    const auto to = model.begin() + static_cast<ptrdiff_t>(end);
    const bool value = random() % 2 == 0;
    ASSERT_EQ(bitmap.CountBytes(range), std::count(from, to, true) * kLine);
    ASSERT_EQ(bitmap.FindFirst(value, range),
              kFirst + (std::find(from, to, value) - model.begin()) * kLine);
    value ? bitmap.Set(range) : bitmap.Clear(range);
    std::fill(from, to, value);
  }
}

// Survivors are played by lines that are set between BeginCollection and EndCollection.
TEST(Space, HandsOutOnlyFreeLinesAndReusesThem) {
  constexpr size_t kHeapBytes = size_t{64} << 20;
  Result<Space> space = Space::Create(0, kHeapBytes);
  ASSERT_TRUE(space) << space.error().message;
  const uintptr_t base = space->range().begin;
  std::mt19937 random(2);
  std::vector<AddressRange> live;
  for (int collection = 0; collection < 40; ++collection) {
    for (int i = 0; i < 300; ++i) {
      const size_t least = kLine * (1 + random() % 40);
      const Space::Run run = space->Claim(least, 2 * least, space->range().end);
      ASSERT_GE(run.range.size(), least);
      ASSERT_LE(run.range.size(), 2 * least);
      live.push_back(run.range);
    }
    std::ranges::sort(live, {}, &AddressRange::begin);
    for (size_t i = 1; i < live.size(); ++i) ASSERT_LE(live[i - 1].end, live[i].begin);

    std::erase_if(live, [&](AddressRange) { return random() % 2 == 0; });
    space->BeginCollection(true);
    size_t live_bytes = 0;
    for (const AddressRange& run : live) {
      space->lines().Set(run);
      live_bytes += run.size();
    }
    space->EndCollection(true);
    ASSERT_EQ(space->old_bytes(), live_bytes);
  }
  // About 25 MiB were handed out in all.
  EXPECT_LT(space->occupied().end - base, size_t{3} << 20);
}

}  // namespace
}  // namespace morula
