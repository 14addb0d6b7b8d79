// A DEX file: the structural check, the verifier, the disassembler, linking and resolution.
#include "classlinker/jdk_locator.h"
#include "classlinker/verifier/verify_container.h"
#include "dexfmt/disassembler.h"
#include "tests/dexfmt/dex_checksum.h"
#include "tests/fuzz/fuzz_target.h"

namespace morula {
namespace {

JdkImage& InstalledJdk() {
  static const std::unique_ptr<JdkImage> image = [] {
    const Result<JdkInstall> jdk = LocateJdk();
    Require(jdk && ReserveLowMemory(), "the fuzzer needs a JDK and low memory");
    return JdkImage::Open(jdk->home, CacheStore::FromEnvironment()).value();
  }();
  return *image;
}

void FuzzDex(std::vector<uint8_t> bytes) {
  const SharedBytes shared(WithDexChecksum(std::move(bytes)));
  // The container's copy has other bytes after it, which would hide a read beyond the file.
  const Result<std::vector<DexFile>> files = DexFile::OpenAll(shared, "input.dex");
  if (!files) return;
  for (const DexFile& dex : *files) {
    for (const ClassDef& def : dex.class_defs()) DisassembleClass(dex, def);
  }
  const DexContainer classes = DexContainer::FromBytes(shared, "input.dex").value();
  OfflineLinker offline(InstalledJdk(), {&classes});
  VerifyContainer(offline, classes);
}

}  // namespace
}  // namespace morula

int LLVMFuzzerTestOneInput(const uint8_t* data, size_t size) {
  morula::FuzzDex({data, data + size});
  return 0;
}
