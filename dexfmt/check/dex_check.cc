#include "dexfmt/check/dex_check.h"

#include <zlib.h>

#include <cstddef>

#include "dexfmt/check/item_reader.h"

namespace morula {
namespace {

void CheckChecksum(const DexFile& dex) {
  constexpr size_t kStart = offsetof(DexHeader, signature);
  const auto actual = static_cast<uint32_t>(
      adler32_z(1, dex.At<uint8_t>(dex.header_offset()) + kStart, dex.header().file_size - kStart));
  if (actual != dex.header().checksum) {
    dex_check::Reject("bad checksum: the header says {:08x}, and the contents give {:08x}",
                      dex.header().checksum, actual);
  }
}

}  // namespace

Result<> CheckDexStructure(const DexFile& dex) {
  try {
    CheckChecksum(dex);
    dex_check::ItemReader reader(dex);
    CheckIds(reader);
    CheckCallSites(reader);
    CheckClasses(reader);
    return {};
  } catch (const Error& error) {
    return Fail("damaged DEX file: " + error.message);
  }
}

}  // namespace morula
