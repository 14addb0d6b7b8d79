#include "runtime/compiler/code_tables.h"

#include <llvm/Object/StackMapParser.h>

#include <algorithm>
#include <cstring>

#include "runtime/jit/helpers.h"

namespace morula::compiler {
namespace {

using StackMaps = llvm::StackMapParser<llvm::endianness::little>;

struct Site {
  uint32_t return_offset;
  uint32_t position;
  std::vector<ExitValue> values;
};

void AddConstant(ExitValue value, uint64_t bits, std::vector<ExitValue>& values) {
  value.source = ExitValue::Source::kConstant;
  value.operand = static_cast<int32_t>(bits);
  if (value.size < sizeof bits || static_cast<int64_t>(bits) == value.operand) {
    return values.push_back(value);
  }
  value.size = sizeof(uint32_t);
  values.push_back(value);
  value.place += value.owner < ExitValue::kFirstObject ? 1 : sizeof(uint32_t);
  value.operand = static_cast<int32_t>(bits >> 32);
  values.push_back(value);
}

std::vector<ExitValue> LocateValues(const Unit::Exit& exit, const StackMaps& maps,
                                    const StackMaps::RecordAccessor& record) {
  std::vector<ExitValue> values;
  unsigned next = 0;
  for (ExitValue value : exit.values) {
    if (value.source == ExitValue::Source::kObject) {
      values.push_back(value);
      continue;
    }
    const StackMaps::LocationAccessor location = record.getLocation(next++);
    const StackMaps::LocationKind kind = location.getKind();
    if (kind == StackMaps::LocationKind::Constant) {
      AddConstant(value, static_cast<int32_t>(location.getSmallConstant()), values);
    } else if (kind == StackMaps::LocationKind::ConstantIndex) {
      AddConstant(value, maps.getConstant(location.getConstantIndex()).getValue(), values);
    } else {
      const bool in_register = kind == StackMaps::LocationKind::Register;
      value.source = in_register ? ExitValue::Source::kRegister : ExitValue::Source::kMemory;
      value.machine_register = location.getDwarfRegNum();
      value.operand = in_register ? 0 : location.getOffset();
      values.push_back(value);
    }
  }
  return values;
}

void WriteExitCall(uint8_t* place) {
  constexpr uint8_t kCallThroughAddress[] = {0xff, 0x14, 0x25};
  constexpr auto kAddress = static_cast<uint32_t>(AddressOfHelperPointer(Helper::kExit));
  static_assert(sizeof kCallThroughAddress + sizeof kAddress == kExitCallBytes);
  std::memcpy(std::ranges::copy(kCallThroughAddress, place).out, &kAddress, sizeof kAddress);
}

void AddExits(const Unit& unit, const ObjectContents& contents, std::span<uint8_t> code,
              std::vector<Site>& sites) {
  if (contents.stack_maps.empty()) return;
  const StackMaps maps({contents.stack_maps.data(), contents.stack_maps.size()});
  unsigned next = 0;
  for (unsigned function = 0; function < maps.getNumFunctions(); ++function) {
    for (uint64_t left = maps.getFunction(function).getRecordCount(); left > 0; --left) {
      const StackMaps::RecordAccessor record = maps.getRecord(next++);
      const uint32_t offset = contents.mapped_functions[function] + record.getInstructionOffset();
      const Unit::Exit& exit = unit.exits[record.getID()];
      WriteExitCall(&code[offset]);
      sites.push_back({offset + kExitCallBytes, exit.position, LocateValues(exit, maps, record)});
    }
  }
}

// Keeps the positions that some site needs.
class PositionTable {
 public:
  PositionTable(const Unit& unit, std::vector<InlinePosition>& kept)
      : unit_(unit), kept_(kept), numbers_(unit.positions.size(), InlinePosition::kNoCaller) {}

  uint32_t Keep(uint32_t index) {
    if (index == InlinePosition::kNoCaller) return index;
    if (numbers_[index] != InlinePosition::kNoCaller) return numbers_[index];
    const Unit::Position& position = unit_.positions[index];
    const uint32_t caller = Keep(position.caller);
    kept_.push_back(
        {unit_.slots.NumberOf(position.method), position.dex_pc, position.role, caller});
    return numbers_[index] = static_cast<uint32_t>(kept_.size() - 1);
  }

 private:
  const Unit& unit_;
  std::vector<InlinePosition>& kept_;
  std::vector<uint32_t> numbers_;
};

}  // namespace

CodeTables FinishCode(const Unit& unit, const ObjectContents& contents, std::span<uint8_t> code) {
  std::vector<Site> sites;
  for (const ObjectContents::Label& label : contents.returns)
    sites.push_back({label.offset, label.index});
  AddExits(unit, contents, code, sites);
  std::ranges::sort(sites, {}, &Site::return_offset);
  CodeTables tables;
  PositionTable positions(unit, tables.positions);
  for (const Site& site : sites) {
    tables.call_sites.push_back({site.return_offset, positions.Keep(site.position),
                                 static_cast<uint32_t>(tables.exit_values.size())});
    tables.exit_values.insert(tables.exit_values.end(), site.values.begin(), site.values.end());
  }
  return tables;
}

}  // namespace morula::compiler
