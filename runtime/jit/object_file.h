// Reads and links the relocatable ELF objects that the compiler writes.
//
// All code is in one section. Function i is the symbol "f<i>", and a call at position i returns to
// a symbol "r<i>.<n>". Nothing is undefined but the two tables of SlotAssigner, since code calls
// the runtime through the helper table.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "dexfmt/result.h"
#include "runtime/jit/compiler.h"

namespace morula {

inline constexpr char kFunctionSymbolPrefix = 'f';
inline constexpr char kReturnSymbolPrefix = 'r';

struct ObjectContents {
  struct Label {
    uint32_t index;
    uint32_t offset;
    uint32_t size;
  };

  // Of the code section, in the file.
  size_t code_offset = 0;
  // In the order of their offsets in the code section.
  std::vector<Label> functions;
  std::vector<Label> returns;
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
