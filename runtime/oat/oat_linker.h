// Gathers the compiler's objects into one OAT file, and turns the addresses by which they name
// classes and methods into the numbers of the file's records.
#pragma once

#include <cstdint>
#include <map>
#include <mutex>
#include <span>
#include <unordered_map>
#include <vector>

#include "dexfmt/oat/oat_file.h"
#include "runtime/jit/compiler.h"
#include "runtime/runtime.h"

namespace morula {

// Methods that are compiled together, and what came of them.
struct OatBatch {
  std::vector<CompileTask> tasks;
  Result<ObjectCode> object;
};

class OatLinker final : public SlotAssigner {
 public:
  explicit OatLinker(const Runtime& runtime) : runtime_(runtime) {}

  // Several compilers may call these at once.
  uint32_t SlotOf(const Symbol& symbol) override;
  uint32_t NumberOf(Method* method) override;
  uint32_t NewCounter() override;
  bool CanDependOn(const Class& klass) override;

  // Makes the file depend on the class, and record its status. Gives its number.
  uint32_t AddClass(const Class& klass);

  // Fills in all but the header's keys and filter.
  Result<OatContents> Link(std::span<const OatBatch> batches);

 private:
  uint32_t AddMethod(const Method& method);
  Result<> WriteClasses();

  const Runtime& runtime_;
  std::mutex mutex_;
  std::map<Symbol, uint32_t> slots_;
  std::unordered_map<const Class*, uint32_t> class_numbers_;
  std::unordered_map<const Method*, uint32_t> method_numbers_;
  // By class number.
  std::vector<const Class*> classes_;
  std::vector<std::vector<oat::Entry>> entries_;
  OatContents contents_;
};

}  // namespace morula
