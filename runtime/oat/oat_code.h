// An OAT file whose code is mapped for running, with this process's slots and counters below it.
#pragma once

#include <cstddef>
#include <memory>

#include "dexfmt/oat/oat_file.h"
#include "runtime/jit/code_unit.h"
#include "runtime/jit/object_file.h"
#include "runtime/runtime.h"

namespace morula {

// Where the slots and the counters lie, counted from the start of the code.
TableOffsets OatTableOffsets(size_t slot_count, size_t counter_count);

class OatCode final : public CodeUnit {
 public:
  // Stack walks may meet it at any time, so it is never unmapped.
  static Result<OatCode*> Map(Runtime& runtime, OatFile file);

  const OatFile& file() const { return file_; }
  AddressRange code() const { return code_; }
  AddressRange tables() const { return tables_; }

  // Gives each of the class's methods that is still interpreted the code that the file has for it.
  void Bind(Class& klass, const oat::ClassRecord& record) const;
  // Sends every method that has code of this file back to the interpreter.
  void Unbind() const;
  // Null if it is not loaded.
  Class* LoadedClass(const oat::ClassRecord& record) const;
  MayThrow<Class*> LoadClass(Thread* self, const oat::ClassRecord& record) const;

  // Fills the slots whose values are at hand, so that a zygote's children need not write to them.
  void FillKnownSlots(Thread* self);

  Method* MethodOf(const InlinePosition& position) const override;
  MayThrow<uint32_t> FillSlot(Thread* self, uint32_t slot) override;

 private:
  OatCode(Runtime& runtime, OatFile file, AddressRange tables);

  const oat::ClassRecord& ClassOf(const oat::SymbolRecord& record) const;
  Symbol SymbolOf(const oat::SymbolRecord& record, const Class& klass) const;

  Runtime& runtime_;
  const OatFile file_;
  const AddressRange tables_;
  uint32_t* const slots_;
};

}  // namespace morula
