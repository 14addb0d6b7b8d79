#include "dexfmt/hash.h"

#include <gtest/gtest.h>

namespace morula {
namespace {

// Lookup tables in the cache store these values, so they must be XXH3's own.
TEST(Hash, IsXxh3) {
  EXPECT_EQ(HashText(""), 0x2d06800538d394c2U);
  EXPECT_EQ(HashDescriptor(""), 0x38d394c2U);
}

}  // namespace
}  // namespace morula
