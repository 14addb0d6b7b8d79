// Stands in for libFuzzer in ordinary builds: runs a target on each file of the given folders.
#include "dexfmt/mapped_file.h"
#include "tests/fuzz/fuzz_target.h"

int main(int argc, char** argv) {
  using namespace std::string_literals;
  for (int i = 1; i < argc; ++i) {
    const std::vector<std::string> names = morula::ListFolder(argv[i]);
    morula::Require(!names.empty(), argv[i] + " holds no inputs"s);
    for (const std::string& name : names) {
      std::fprintf(stderr, "%s\n", name.c_str());
      const auto file = morula::MapFile(argv[i] + "/"s + name);
      morula::Require(file.has_value(), "it cannot be read");
      // A sanitizer sees a read beyond a buffer, but not one beyond a mapped file.
      const auto copy = morula::SharedBytes::CopyOf(file->span());
      LLVMFuzzerTestOneInput(copy.data(), copy.size());
    }
  }
}
