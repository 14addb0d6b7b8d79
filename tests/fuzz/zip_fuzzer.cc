// A zip file: its directory, each entry, and the choice of classes from a jar or an APK.
#include "classlinker/class_path.h"
#include "dexfmt/manifest.h"
#include "dexfmt/zip_archive.h"
#include "tests/fuzz/fuzz_target.h"

int LLVMFuzzerTestOneInput(const uint8_t* data, size_t size) {
  const morula::SharedBytes bytes({data, size}, nullptr);
  const auto zip = morula::ZipArchive::Open(bytes, "input.jar");
  if (!zip) return 0;
  for (const morula::ZipEntry& entry : zip->entries()) {
    morula::Require(zip->Find(entry.name) != nullptr, "an entry is not found by its name");
    const auto contents = zip->Extract(entry);
    morula::Require(!contents || contents->size() == entry.size, "an entry has the wrong size");
  }
  if (const auto classes = morula::DexContainer::FromBytes(bytes, "input.jar")) {
    morula::MainAttribute(classes->manifest(), "Class-Path");
  }
  return 0;
}
