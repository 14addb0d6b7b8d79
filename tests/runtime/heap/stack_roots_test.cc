// The conservative scan, on a made-up stack and in a heap so large that a reference beside a small
// int looks like a pointer into it. Only the objects' own pages are touched.
#include "runtime/heap/stack_roots.h"

#include <gtest/gtest.h>

#include "runtime/heap/object_shape.h"
#include "runtime/heap/reservation.h"
#include "runtime/threads/thread_control.h"

namespace morula {
namespace {

constexpr size_t kMebibyte = size_t{1} << 20;

class StackRootsTest : public testing::Test {
 protected:
  void SetUp() override {
    ASSERT_TRUE(space_) << space_.error().message;
    ASSERT_TRUE(class_page_);
    auto* klass = new (reinterpret_cast<void*>(class_page_->range().begin)) Class{};
    klass->instance_size = Space::kLineSize;
    for (int i = 0; i < 4; ++i) {
      objects_.push_back(ObjectAt(Claim(Space::kLineSize)));
      objects_.back()->klass = klass;
      Claim(600 * kMebibyte);
    }
  }

  uintptr_t Claim(size_t bytes) {
    return space_->Claim(bytes, bytes, space_->range().end).range.begin;
  }

  std::vector<Object*> RootsOf(uintptr_t stack_word) {
    ThreadControl control{.native_stack = {AddressOf(&stack_word), AddressOf(&stack_word + 1)}};
    control.thread.control = &control;
    StackRoots roots(*space_, false);
    roots.AddRunningThread(control.thread, AddressOf(&stack_word));
    return roots.FindObjects();
  }

  Result<Space> space_ = Space::Create(0, 3000 * kMebibyte);
  // A header has 32 bits for its class.
  std::optional<Reservation> class_page_ = Reservation::Make(kLowMemoryRange.end, kPageSize);
  std::vector<Object*> objects_;
};

TEST_F(StackRootsTest, FindsAReferenceInEitherHalfOfAWord) {
  int words_like_pointers = 0;
  for (Object* object : objects_) {
    const uintptr_t reference = Ref(object).bits();
    for (uintptr_t neighbour = 0; neighbour < 10; ++neighbour) {
      for (const uintptr_t word : {neighbour << 32 | reference, reference << 32 | neighbour}) {
        EXPECT_EQ(RootsOf(word), std::vector{object}) << std::hex << word;
        words_like_pointers += space_->active().Contains(ObjectAt(word));
      }
    }
  }
  EXPECT_GT(words_like_pointers, 0);
}

TEST_F(StackRootsTest, FindsAPointerIntoAnObjectAndNoneBeyondIt) {
  for (Object* object : objects_) {
    EXPECT_EQ(RootsOf(AddressOf(object)), std::vector{object});
    EXPECT_EQ(RootsOf(AddressOf(object) + Space::kLineSize - 1), std::vector{object});
    EXPECT_TRUE(RootsOf(AddressOf(object) + Space::kLineSize).empty());
  }
}

}  // namespace
}  // namespace morula
