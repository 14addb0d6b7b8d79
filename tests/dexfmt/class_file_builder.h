// Writes small class files for tests and benchmarks.
#pragma once

#include <cstdint>
#include <map>
#include <string>
#include <string_view>
#include <vector>

#include "dexfmt/dex_file.h"

namespace morula {

// Of version 49, which needs no stack maps. Code is hexadecimal text, in which spaces do not count.
class ClassFileBuilder {
 public:
  explicit ClassFileBuilder(std::string_view name, std::string_view super = "java/lang/Object");

  // These give the index of a constant as four digits.
  std::string Type(std::string_view name);
  std::string String(std::string_view text);
  std::string Member(std::string_view owner, std::string_view name, std::string_view descriptor);

  // A static method with four local variables. `handlers` is its exception table, with the count.
  ClassFileBuilder& Method(std::string_view name, std::string_view descriptor,
                           std::string_view code, std::string_view handlers = "0000");

  std::vector<uint8_t> Bytes() const;
  // Translated and checked.
  DexFile Dex() const;

 private:
  std::string Constant(const std::string& entry);
  std::string Text(std::string_view text);

  std::map<std::string, std::string> indices_;
  std::string pool_;
  std::string types_;
  std::string methods_;
  size_t method_count_ = 0;
};

}  // namespace morula
