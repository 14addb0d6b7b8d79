// Gathers classes into one DEX file.
#pragma once

#include <cstdint>
#include <vector>

#include "dexfmt/writer/class_definition.h"
#include "dexfmt/writer/id_tables.h"

namespace morula::writer {

class DexWriter {
 public:
  bool empty() const { return classes_.empty(); }

  // Returns false, and adds nothing, if the file's 16-bit indices might not suffice. The class must
  // outlive this writer, and have a name that no other class in it has.
  [[nodiscard]] bool Add(const ClassDefinition& definition);

  // Returns the file, in the lowest DEX version that serves. Its signature field holds an XXH3 hash
  // where d8 puts a SHA-1; it only identifies the contents, and no reader checks it.
  std::vector<uint8_t> Finish() &&;

 private:
  IdTables ids_;
  std::vector<const ClassDefinition*> classes_;
  std::vector<IndexMap> indices_;
};

}  // namespace morula::writer
