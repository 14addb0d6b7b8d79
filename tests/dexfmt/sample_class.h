// One class with a little of everything, and seeded damage to it.
#pragma once

#include <cstdint>
#include <random>
#include <vector>

#include "tests/dexfmt/class_file_builder.h"
#include "tests/dexfmt/dex_checksum.h"

namespace morula {

inline ClassFileBuilder SampleClass() {
  ClassFileBuilder c("p/Sample");
  c.Method("count", "([I)J",
           "09 40 03 3e 1d 2a be a20010 1f 2a 1d 2e 85 61 40 840301 a7fff0 1f ad");
  c.Method("choose", "(I)Ljava/lang/Object;",
           "1a ab0000 00000017 00000001 00000007 00000013 13" + c.String("seven") + "b0 bb" +
               c.Type("p/Part") + "59 b7" + c.Member("p/Part", "<init>", "()V") + "b0");
  c.Method("guard", "(I)I", "a8000a 04 1a 6c ac 57 02 ac 4c a901",
           "0001 0003 0006 0007" + c.Type("java/lang/ArithmeticException"));
  c.Method("grid", "()V",
           "05 06 c5" + c.Type("[[Z") + "02 b3" + c.Member("p/Sample", "grid", "[[Z") + "b1");
  return c;
}

// Changes a few bytes from `first` on, mostly by a little.
inline std::vector<uint8_t> Damaged(std::span<const uint8_t> original, uint32_t seed,
                                    size_t first = 0) {
  std::mt19937 random(seed);
  std::vector<uint8_t> bytes(original.begin(), original.end());
  for (uint32_t i = 0; i <= seed % 3; ++i) {
    uint8_t& byte = bytes[first + random() % (bytes.size() - first)];
    byte = random() % 2 == 0 ? random() : byte + random() % 5 - 2;
  }
  return bytes;
}

}  // namespace morula
