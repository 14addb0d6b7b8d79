#include "dexfmt/oat/oat_file.h"

#include <fmt/core.h>

#include <algorithm>
#include <bit>
#include <cstring>

#include "dexfmt/descriptors.h"
#include "dexfmt/hash.h"

namespace morula {
namespace {

constexpr size_t kSectionAlignment = 8;
// Code reaches its slots with 32-bit displacements.
constexpr size_t kMaxOatBytes = size_t{1} << 30;

bool LiesWithin(uint64_t first, uint64_t count, uint64_t size) { return first + count <= size; }

template <typename Records>
oat::Section AppendSection(std::vector<uint8_t>& out, const Records& records,
                           size_t alignment = kSectionAlignment) {
  out.resize((out.size() + alignment - 1) / alignment * alignment);
  const oat::Section section{static_cast<uint32_t>(out.size()),
                             static_cast<uint32_t>(records.size())};
  AppendBytes(
      out, {reinterpret_cast<const uint8_t*>(records.data()), records.size() * sizeof(records[0])});
  return section;
}

std::vector<uint32_t> BuildOatLookup(std::span<const oat::ClassRecord> classes) {
  std::vector<uint32_t> table(std::bit_ceil(2 * classes.size() + 1), oat::kNone);
  for (uint32_t number = 0; number < classes.size(); ++number) {
    size_t probe = classes[number].descriptor_hash;
    while (table[probe % table.size()] != oat::kNone) ++probe;
    table[probe % table.size()] = number;
  }
  return table;
}

}  // namespace

bool OatFile::HasMagic(std::span<const uint8_t> bytes) {
  return bytes.size() >= oat::kMagic.size() &&
         std::memcmp(bytes.data(), oat::kMagic.data(), oat::kMagic.size()) == 0;
}

Result<OatFile> OatFile::Open(SharedBytes bytes, std::string location) {
  const auto fail = [&](std::string_view cause) {
    return Fail(fmt::format("{}: {}", location, cause));
  };
  if (!HasMagic(bytes.span())) return fail("not an OAT file");
  if (bytes.size() < sizeof(oat::Header)) return fail("the OAT header is cut short");
  const auto header = LoadUnaligned<oat::Header>(bytes.data());
  if (header.version != oat::kVersion) {
    return fail(fmt::format("OAT version {}, and not {}", header.version, oat::kVersion));
  }
  const struct {
    const char* name;
    oat::Section section;
    uint64_t record_size;
  } sections[] = {
      {"text", header.text, 1},
      {"lookup table", header.lookup, sizeof(uint32_t)},
      {"class table", header.classes, sizeof(oat::ClassRecord)},
      {"table of code offsets", header.entries, sizeof(oat::Entry)},
      {"method table", header.methods, sizeof(oat::MethodRecord)},
      {"symbol table", header.symbols, sizeof(oat::SymbolRecord)},
      {"position table", header.positions, sizeof(oat::Position)},
      {"call-site table", header.call_sites, sizeof(oat::CallSite)},
      {"table of exit values", header.exit_values, sizeof(oat::ExitValue)},
      {"list of names", header.names, 1},
      {"code", header.code, 1},
  };
  uint64_t end = sizeof(oat::Header);
  for (const auto& [name, section, record_size] : sections) {
    if (section.offset < end || section.offset % kSectionAlignment != 0 ||
        !LiesWithin(section.offset, section.count * record_size, bytes.size())) {
      return fail(fmt::format("the {} is misplaced or cut short", name));
    }
    end = section.offset + section.count * record_size;
  }
  if (end > kMaxOatBytes ||
      header.counter_count > header.entries.count + uint64_t{header.code.count} ||
      header.code.offset % oat::kCodeAlignment != 0 || !std::has_single_bit(header.lookup.count) ||
      header.filter > oat::Filter::kSpeed) {
    return fail("the OAT header is damaged");
  }
  return OatFile(std::move(bytes), std::move(location));
}

Result<> OatFile::CheckRecords() const {
  const oat::Header& head = header();
  const auto is_class = [&](uint32_t number) { return number < head.classes.count; };
  const auto is_method = [&](uint32_t number) { return number < head.methods.count; };
  const char* damaged = nullptr;
  const auto check = [&](const char* table, const auto& records, const auto& is_valid) {
    if (!damaged && !std::ranges::all_of(records, is_valid)) damaged = table;
  };
  check("lookup table", At<uint32_t>(head.lookup),
        [&](uint32_t number) { return number == oat::kNone || is_class(number); });
  uint64_t entries_end = 0;
  uint64_t text_end = 0;
  check("class table", classes(), [&](const oat::ClassRecord& record) {
    if (record.first_entry != entries_end || record.descriptor_offset != text_end) return false;
    entries_end += record.entry_count;
    text_end += record.descriptor_length;
    return entries_end <= head.entries.count && text_end <= head.text.count &&
           record.loader <= oat::Loader::kApp && IsValidDescriptor(Descriptor(record)) &&
           record.descriptor_hash == HashDescriptor(Descriptor(record));
  });
  check("table of code offsets", entries(), [&](const oat::Entry& entry) {
    return LiesWithin(entry.code_offset, entry.code_size, head.code.count) &&
           entry.name_offset < head.names.count;
  });
  check("method table", methods(),
        [&](const oat::MethodRecord& method) { return is_class(method.owner); });
  check("symbol table", symbols(), [&](const oat::SymbolRecord& symbol) {
    return symbol.is_owned_by_method ? is_method(symbol.owner) : is_class(symbol.owner);
  });
  check("position table", positions(), [&](const oat::Position& position) {
    return is_method(position.method) &&
           (position.caller == oat::kNone || position.caller < &position - positions().data());
  });
  oat::CallSite previous{};
  check("call-site table", call_sites(), [&](const oat::CallSite& site) {
    const oat::CallSite before = std::exchange(previous, site);
    return before.return_offset <= site.return_offset && before.first_value <= site.first_value &&
           site.first_value <= head.exit_values.count && site.return_offset <= head.code.count &&
           site.position < head.positions.count;
  });
  if (damaged) return Fail(fmt::format("{}: the {} is damaged", location_, damaged));
  return {};
}

const oat::ClassRecord* OatFile::Find(std::string_view descriptor, uint32_t hash) const {
  const std::span<const uint32_t> table = At<uint32_t>(header().lookup);
  for (size_t probe = 0; probe < table.size(); ++probe) {
    const uint32_t number = table[(hash + probe) & (table.size() - 1)];
    if (number >= header().classes.count) break;
    const oat::ClassRecord& record = classes()[number];
    if (record.descriptor_hash == hash && Descriptor(record) == descriptor) return &record;
  }
  return nullptr;
}

Result<std::vector<uint8_t>> OatContents::Encode() const {
  oat::Header head = header;
  head.magic = oat::kMagic;
  head.version = oat::kVersion;
  std::vector<uint8_t> out(sizeof head);
  head.text = AppendSection(out, text);
  head.lookup = AppendSection(out, BuildOatLookup(classes));
  head.classes = AppendSection(out, classes);
  head.entries = AppendSection(out, entries);
  head.methods = AppendSection(out, methods);
  head.symbols = AppendSection(out, symbols);
  head.positions = AppendSection(out, positions);
  head.call_sites = AppendSection(out, call_sites);
  head.exit_values = AppendSection(out, exit_values);
  head.names = AppendSection(out, names);
  head.code = AppendSection(out, code, oat::kCodeAlignment);
  if (out.size() > kMaxOatBytes) return Fail("the OAT file would pass the limit of 1 GiB");
  std::memcpy(out.data(), &head, sizeof head);
  return out;
}

}  // namespace morula
