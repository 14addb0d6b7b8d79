// Assembles a method's instructions into a code item and its debug information.
#pragma once

#include <cstdint>
#include <vector>

#include "dexfmt/writer/class_definition.h"
#include "dexfmt/writer/id_tables.h"
#include "dexfmt/writer/section.h"

namespace morula::writer {

// Writes debug information for `code`, whose instructions lie at `addresses`, if it has any.
std::optional<Section::Item> WriteDebugInfo(const MethodCode& code, size_t parameter_count,
                                            std::span<const uint32_t> addresses,
                                            const IndexMap& indices, Section& out);

class CodeWriter {
 public:
  CodeWriter(Section& code_items, Section& debug_info)
      : out_(code_items), debug_info_(debug_info) {}

  Section::Item Write(const MethodCode& code, size_t parameter_count, const IndexMap& indices);

  // The lowest DEX version that has every opcode written so far.
  int version() const { return version_; }

 private:
  struct Try {
    uint32_t start;
    uint32_t end;
    uint16_t handlers;
  };

  void LayOut();
  uint8_t SizeOfBranch(size_t index) const;
  int32_t Distance(size_t from, Label to) const;
  uint32_t IndexOf(const Instruction& instruction) const;
  void WriteInstruction(size_t index);
  void WriteBranch(size_t index);
  void WriteCall(const Instruction& instruction);
  void WritePayload(size_t index);
  std::vector<Try> FindTries() const;
  void WriteTries(std::span<const Try> tries);
  void WriteHandlers(std::span<const Handler> handlers);

  Section& out_;
  Section& debug_info_;
  int version_ = 35;

  // Of the method being written. Sizes and addresses count code units.
  const MethodCode* code_ = nullptr;
  const IndexMap* indices_ = nullptr;
  std::vector<uint8_t> sizes_;
  std::vector<uint32_t> addresses_;  // One more than there are instructions.
  uint32_t next_payload_ = 0;
};

}  // namespace morula::writer
