// The ORC session that links the JIT's objects into the code cache.
#pragma once

#include <memory>
#include <span>
#include <string>

#include "dexfmt/result.h"
#include "runtime/jit/code_cache.h"

namespace morula::compiler {

// It starts no thread, so the process can fork.
class OrcLoader {
 public:
  explicit OrcLoader(CodeCache& cache);
  ~OrcLoader();

  // The address of the object's function, whose name no earlier one had.
  Result<uintptr_t> Load(std::span<const uint8_t> elf, const std::string& function);

 private:
  struct Session;

  std::unique_ptr<Session> session_;
};

}  // namespace morula::compiler
