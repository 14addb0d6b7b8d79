// A run of machine code with the tables that say which Java code each of its calls belongs to: one
// method from the JIT, or a whole OAT file. OAT files hold the tables' records as they are.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "runtime/jit/symbol.h"

namespace morula {

// A place in a method that may be inlined into another.
struct InlinePosition {
  enum class Role : uint32_t {
    kCall,
    // The others are exits, which hand the method and its inlined callers to the interpreter.
    // Here is something that the profile did not show.
    kExit,
    // A check that was moved in front of this loop has failed.
    kExitBeforeLoop,
    // This loop of OAT code is hot.
    kExitForProfile,
  };
  static constexpr uint32_t kNoCaller = UINT32_MAX;

  // See SlotAssigner::NumberOf.
  uint32_t method;
  uint32_t dex_pc : 30;
  Role role : 2;
  // The position of the inlined call.
  uint32_t caller;
};

// One value that an exit hands over: a DEX register, or a field of an object that the compiler did
// away with and the exit must make.
struct ExitValue {
  enum class Source : uint8_t {
    kConstant,
    kRegister,
    // At `operand` from the address in `machine_register`.
    kMemory,
    // The object whose `owner` is `operand`.
    kObject,
  };
  static constexpr uint16_t kFirstObject = 64;

  // A frame, counted from the outermost, or from kFirstObject an object.
  uint16_t owner;
  // A DEX register or a byte offset. An object's lock word says how often it is locked.
  uint16_t place;
  uint8_t size;
  Source source;
  // As DWARF numbers them.
  uint16_t machine_register;
  int32_t operand;
};

struct ReturnSite {
  uint32_t return_offset;
  uint32_t position;
  // Its exit values end where those of the next site begin.
  uint32_t first_value;
};

struct CodeTables {
  // In ascending order.
  std::vector<ReturnSite> call_sites;
  std::vector<InlinePosition> positions;
  std::vector<ExitValue> exit_values;
};

class CodeUnit {
 public:
  virtual ~CodeUnit() = default;

  uintptr_t begin() const { return code_.begin; }
  bool Contains(uintptr_t return_address) const {
    return return_address > code_.begin && return_address <= code_.end;
  }

  // Null if no call that can walk the stack returns there.
  const InlinePosition* PositionAt(uintptr_t return_address) const;
  const InlinePosition* CallerOf(const InlinePosition& position) const {
    return position.caller == InlinePosition::kNoCaller ? nullptr : &positions_[position.caller];
  }
  std::span<const ExitValue> ExitValuesAt(uintptr_t return_address) const;

  // It takes no lock and loads nothing: a method that is running has been loaded.
  virtual Method* MethodOf(const InlinePosition& position) const = 0;
  // The slot's value, which it also stores there if it is lasting.
  virtual MayThrow<uint32_t> FillSlot(Thread* self, uint32_t slot) = 0;
  // The code is about to leave for the interpreter. It must not throw.
  virtual void OnExit(Thread* self, const InlinePosition& position);

 protected:
  static MayThrow<uint32_t> Fill(Thread* self, uint32_t& slot, const Symbol& symbol);

  AddressRange code_{};
  std::span<const ReturnSite> call_sites_;
  std::span<const InlinePosition> positions_;
  std::span<const ExitValue> exit_values_;

 private:
  const ReturnSite* SiteAt(uintptr_t return_address) const;
};

}  // namespace morula
