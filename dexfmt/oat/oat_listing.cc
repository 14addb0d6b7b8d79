#include "dexfmt/oat/oat_listing.h"

#include <fmt/core.h>

#include "dexfmt/disassembler.h"

namespace morula {

std::string ListOatHeader(const OatFile& file) {
  const oat::Header& header = file.header();
  return fmt::format(
      "# {}: OAT {}, filter {}, {} classes, {} compiled methods, {} bytes of code\n"
      "# platform key {:016x}, class-path key {:016x}\n"
      "# lookup table of {}, {} slots, {} counters, {} call sites, {} positions, {} exit values\n",
      file.location(), header.version, oat::kFilterNames[static_cast<size_t>(header.filter)],
      header.classes.count, header.entries.count, header.code.count, header.platform_key,
      header.class_path_key, header.lookup.count, header.symbols.count, header.counter_count,
      header.call_sites.count, header.positions.count, header.exit_values.count);
}

std::string ListOatClass(const OatFile& file, const oat::ClassRecord& record) {
  constexpr std::array kLoaderNames = {"boot", "platform", "app"};
  std::string text = fmt::format("{} {} loader, {}\n", PrintableText(file.Descriptor(record)),
                                 kLoaderNames[static_cast<size_t>(record.loader)],
                                 record.is_verified ? "verified" : "named only");
  for (const oat::Entry& entry : file.EntriesOf(record)) {
    text += fmt::format("  {:#010x} {:>6} bytes  {}\n", entry.code_offset, entry.code_size,
                        PrintableText(file.NameOf(entry)));
  }
  return text;
}

}  // namespace morula
