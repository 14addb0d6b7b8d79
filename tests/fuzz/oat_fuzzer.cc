// An OAT file: once its records pass their check, every reference in them can be followed.
#include "dexfmt/hash.h"
#include "dexfmt/oat/oat_file.h"
#include "tests/fuzz/fuzz_target.h"

int LLVMFuzzerTestOneInput(const uint8_t* data, size_t size) {
  const auto file = morula::OatFile::Open(morula::SharedBytes::CopyOf({data, size}), "input.oat");
  if (!file || !file->CheckRecords()) return 0;
  for (const morula::oat::ClassRecord& record : file->classes()) {
    file->Find(file->Descriptor(record), record.descriptor_hash);
    for (const morula::oat::Entry& entry : file->EntriesOf(record)) {
      morula::HashBytes(file->code().subspan(entry.code_offset, entry.code_size));
    }
  }
  for (const morula::oat::CallSite& site : file->call_sites()) {
    for (uint32_t at = site.position; at != morula::oat::kNone; at = file->positions()[at].caller) {
      const morula::oat::MethodRecord& method = file->methods()[file->positions()[at].method];
      morula::Require(!file->Descriptor(file->classes()[method.owner]).empty(), "a nameless class");
    }
  }
  return 0;
}
