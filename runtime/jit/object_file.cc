#include "runtime/jit/object_file.h"

#include <elf.h>

#include <algorithm>
#include <cstdlib>
#include <cstring>
#include <optional>
#include <string>

namespace morula {
namespace {

constexpr uint8_t kTrapInstruction = 0xcc;

// The bytes come straight from LLVM, so they are trusted.
class ElfView {
 public:
  explicit ElfView(std::span<const uint8_t> elf) : base_(elf.data()) {
    const auto* header = reinterpret_cast<const Elf64_Ehdr*>(base_);
    sections_ = {reinterpret_cast<const Elf64_Shdr*>(base_ + header->e_shoff), header->e_shnum};
    section_names_ = Contents<char>(sections_[header->e_shstrndx]).data();
    for (const Elf64_Shdr& section : sections_) {
      if (section.sh_type != SHT_SYMTAB) continue;
      symbols_ = Contents<Elf64_Sym>(section);
      names_ = Contents<char>(sections_[section.sh_link]).data();
    }
  }

  std::span<const Elf64_Shdr> sections() const { return sections_; }
  std::span<const Elf64_Sym> symbols() const { return symbols_; }
  const char* NameOf(const Elf64_Sym& symbol) const { return names_ + symbol.st_name; }
  bool IsStackMaps(const Elf64_Shdr& section) const {
    return std::string_view(section_names_ + section.sh_name) == ".llvm_stackmaps";
  }

  template <typename T>
  std::span<const T> Contents(const Elf64_Shdr& section) const {
    return {reinterpret_cast<const T*>(base_ + section.sh_offset), section.sh_size / sizeof(T)};
  }

 private:
  const uint8_t* base_;
  std::span<const Elf64_Shdr> sections_;
  std::span<const Elf64_Sym> symbols_;
  const char* names_ = nullptr;
  const char* section_names_ = nullptr;
};

std::optional<int64_t> TableOffset(std::string_view name, TableOffsets tables) {
  if (name == SlotAssigner::kSlotsName) return tables.slots;
  if (name == SlotAssigner::kCountersName) return tables.counters;
  return std::nullopt;
}

Result<> Relocate(const ElfView& view, const Elf64_Shdr& relocations,
                  std::span<const int64_t> placed, TableOffsets tables,
                  std::vector<uint8_t>& image) {
  for (const Elf64_Rela& relocation : view.Contents<Elf64_Rela>(relocations)) {
    const Elf64_Sym& symbol = view.symbols()[ELF64_R_SYM(relocation.r_info)];
    const std::optional<int64_t> target =
        symbol.st_shndx == SHN_UNDEF
            ? TableOffset(view.NameOf(symbol), tables)
            : placed[symbol.st_shndx] + static_cast<int64_t>(symbol.st_value);
    const auto type = ELF64_R_TYPE(relocation.r_info);
    if (!target || (type != R_X86_64_PC32 && type != R_X86_64_PLT32)) {
      return Fail(std::string("compiled code has an unsupported reference to '") +
                  view.NameOf(symbol) + "'");
    }
    const int64_t place = placed[relocations.sh_info] + static_cast<int64_t>(relocation.r_offset);
    const auto distance = static_cast<int32_t>(*target + relocation.r_addend - place);
    std::memcpy(image.data() + place, &distance, sizeof distance);
  }
  return {};
}

// Gives the offset of the code section.
Result<uint32_t> AppendSections(const ElfView& view, TableOffsets tables,
                                std::vector<uint8_t>& image) {
  std::vector<int64_t> placed(view.sections().size(), -1);
  uint32_t code_offset = 0;
  for (size_t i = 0; i < placed.size(); ++i) {
    const Elf64_Shdr& section = view.sections()[i];
    if (section.sh_type != SHT_PROGBITS || !(section.sh_flags & SHF_ALLOC)) continue;
    if (view.IsStackMaps(section)) continue;
    image.resize(AlignUp(image.size(), std::max<size_t>(section.sh_addralign, 1)),
                 kTrapInstruction);
    placed[i] = static_cast<int64_t>(image.size());
    if (section.sh_flags & SHF_EXECINSTR) code_offset = static_cast<uint32_t>(image.size());
    const std::span<const uint8_t> bytes = view.Contents<uint8_t>(section);
    image.insert(image.end(), bytes.begin(), bytes.end());
  }
  for (const Elf64_Shdr& section : view.sections()) {
    if (section.sh_type != SHT_RELA || placed[section.sh_info] < 0) continue;
    if (Result<> done = Relocate(view, section, placed, tables, image); !done) {
      return Fail(done.error());
    }
  }
  return code_offset;
}

void AppendTables(const CodeTables& from, uint32_t code_offset, CodeTables& to) {
  const auto first_position = static_cast<uint32_t>(to.positions.size());
  const auto first_value = static_cast<uint32_t>(to.exit_values.size());
  for (const ReturnSite& site : from.call_sites) {
    to.call_sites.push_back({site.return_offset + code_offset, site.position + first_position,
                             site.first_value + first_value});
  }
  for (InlinePosition position : from.positions) {
    if (position.caller != InlinePosition::kNoCaller) position.caller += first_position;
    to.positions.push_back(position);
  }
  to.exit_values.insert(to.exit_values.end(), from.exit_values.begin(), from.exit_values.end());
}

}  // namespace

ObjectContents ReadObject(std::span<const uint8_t> elf) {
  const ElfView view(elf);
  ObjectContents result;
  for (const Elf64_Sym& symbol : view.symbols()) {
    const char* name = view.NameOf(symbol);
    if (name[0] != kFunctionSymbolPrefix && name[0] != kReturnSymbolPrefix) continue;
    result.code_offset = view.sections()[symbol.st_shndx].sh_offset;
    (name[0] == kFunctionSymbolPrefix ? result.functions : result.returns)
        .push_back({static_cast<uint32_t>(std::strtoul(name + 1, nullptr, 10)),
                    static_cast<uint32_t>(symbol.st_value), static_cast<uint32_t>(symbol.st_size)});
  }
  std::ranges::sort(result.functions, {}, &ObjectContents::Label::offset);
  for (const Elf64_Shdr& section : view.sections()) {
    if (section.sh_type != SHT_RELA || !view.IsStackMaps(view.sections()[section.sh_info]))
      continue;
    result.stack_maps = view.Contents<uint8_t>(view.sections()[section.sh_info]);
    for (const Elf64_Rela& relocation : view.Contents<Elf64_Rela>(section)) {
      const Elf64_Sym& symbol = view.symbols()[ELF64_R_SYM(relocation.r_info)];
      result.mapped_functions.push_back(
          static_cast<uint32_t>(symbol.st_value + relocation.r_addend));
    }
  }
  return result;
}

Result<> AppendObject(const ObjectCode& object, TableOffsets tables, CodeImage& image) {
  const Result<uint32_t> code_offset = AppendSections(ElfView(object.elf), tables, image.bytes);
  if (!code_offset) return Fail(code_offset.error());
  AppendTables(object.tables, *code_offset, image.tables);
  for (const ObjectCode::Function& function : object.functions) {
    image.functions.emplace_back(function).offset += *code_offset;
  }
  return {};
}

}  // namespace morula
