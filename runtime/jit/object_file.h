// Reads and links the relocatable ELF objects that the compiler writes.
//
// All code is in one section, and function i is the symbol "f<i>". Nothing is undefined but the two
// tables of SlotAssigner, since code calls the runtime through the helper table.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "dexfmt/result.h"
#include "runtime/jit/compiler.h"

namespace morula {

inline constexpr char kFunctionSymbolPrefix = 'f';

struct ObjectContents {
  struct Function {
    uint32_t index;
    uint32_t offset;
    uint32_t size;
  };

  // In the order of their offsets in the code section.
  std::vector<Function> functions;
  // LLVM's stack map section, and the offset of each function that it lists.
  std::span<const uint8_t> stack_maps;
  std::vector<uint32_t> mapped_functions;
};

ObjectContents ReadObject(std::span<const uint8_t> elf);

// The code of any number of objects. It runs at any address that is a multiple of 64.
struct CodeImage {
  std::vector<uint8_t> bytes;
  // Their offsets count from the start of `bytes`.
  std::vector<ObjectCode::Function> functions;
  CodeTables tables;
};

// Where the tables will lie, counted from the start of the image.
struct TableOffsets {
  int64_t slots;
  int64_t counters;
};

Result<> AppendObject(const ObjectCode& object, TableOffsets tables, CodeImage& image);

}  // namespace morula
