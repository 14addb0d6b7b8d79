// Reads and writes the layout of oat_format.h.
#pragma once

#include <cstdint>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "dexfmt/oat/oat_format.h"
#include "dexfmt/result.h"
#include "dexfmt/shared_bytes.h"

namespace morula {

class OatFile {
 public:
  static bool HasMagic(std::span<const uint8_t> bytes);
  // Checks the header and that each section lies in the file, and reads nothing else: enough for a
  // cache entry, whose checksum vouches for the rest. The bytes are aligned to 8.
  static Result<OatFile> Open(SharedBytes bytes, std::string location);
  // Checks every record.
  Result<> CheckRecords() const;

  const std::string& location() const { return location_; }
  const oat::Header& header() const { return *reinterpret_cast<const oat::Header*>(bytes_.data()); }

  std::span<const oat::ClassRecord> classes() const {
    return At<oat::ClassRecord>(header().classes);
  }
  std::span<const oat::Entry> entries() const { return At<oat::Entry>(header().entries); }
  std::span<const oat::MethodRecord> methods() const {
    return At<oat::MethodRecord>(header().methods);
  }
  std::span<const oat::SymbolRecord> symbols() const {
    return At<oat::SymbolRecord>(header().symbols);
  }
  std::span<const oat::Position> positions() const { return At<oat::Position>(header().positions); }
  std::span<const oat::CallSite> call_sites() const {
    return At<oat::CallSite>(header().call_sites);
  }
  std::span<const oat::ExitValue> exit_values() const {
    return At<oat::ExitValue>(header().exit_values);
  }
  std::span<const uint8_t> code() const { return At<uint8_t>(header().code); }

  std::string_view Descriptor(const oat::ClassRecord& record) const {
    return {At<char>(header().text).data() + record.descriptor_offset, record.descriptor_length};
  }
  std::span<const oat::Entry> EntriesOf(const oat::ClassRecord& record) const {
    return entries().subspan(record.first_entry, record.entry_count);
  }
  std::string_view NameOf(const oat::Entry& entry) const {
    const std::string_view rest(At<char>(header().names).data() + entry.name_offset,
                                header().names.count - entry.name_offset);
    return rest.substr(0, rest.find('\0'));
  }
  // `hash` is HashDescriptor(descriptor). Null if the file does not know the class.
  const oat::ClassRecord* Find(std::string_view descriptor, uint32_t hash) const;

 private:
  OatFile(SharedBytes bytes, std::string location)
      : bytes_(std::move(bytes)), location_(std::move(location)) {}

  template <typename T>
  std::span<const T> At(oat::Section section) const {
    return {reinterpret_cast<const T*>(bytes_.data() + section.offset), section.count};
  }

  SharedBytes bytes_;
  std::string location_;
};

// What goes into a file. Encode makes the lookup table and sets the header's sections.
struct OatContents {
  oat::Header header{};
  std::string text;
  std::vector<oat::ClassRecord> classes;
  std::vector<oat::Entry> entries;
  std::vector<oat::MethodRecord> methods;
  std::vector<oat::SymbolRecord> symbols;
  std::vector<oat::Position> positions;
  std::vector<oat::CallSite> call_sites;
  std::vector<oat::ExitValue> exit_values;
  std::string names;
  std::vector<uint8_t> code;

  Result<std::vector<uint8_t>> Encode() const;
};

}  // namespace morula
