// What the fuzz targets share. Each is one file that defines the function below, and has a line in
// meson.build and a source of seeds in seeds.py.
#pragma once

#include <cstddef>
#include <cstdint>
#include <cstdio>
#include <cstdlib>
#include <string>

extern "C" int LLVMFuzzerTestOneInput(const uint8_t* data, size_t size);

namespace morula {

// Ends the run, as a crash would, if a property does not hold.
inline void Require(bool holds, const std::string& otherwise) {
  if (holds) return;
  std::fprintf(stderr, "%s\n", otherwise.c_str());
  std::abort();
}

}  // namespace morula
