#include "runtime/profile/oat_coverage.h"

#include <sys/mman.h>

#include <algorithm>
#include <atomic>

#include "dexfmt/mapped_file.h"
#include "runtime/oat/oat_files.h"
#include "runtime/profile/resident_pages.h"

namespace morula {
namespace {

// call *ADDRESS, with a 32-bit address after these three bytes, and then a nop.
constexpr uint64_t kIndirectCall = 0x90'00000000'25'14'ff;
constexpr uintptr_t kIndirectCallBytes = 7;

// It lies in the low 2 GiB, where every patch reaches it.
struct StubLink {
  void (*stub)();
  OatCoverage* coverage;
};
StubLink* stub_link = nullptr;

std::atomic_ref<uint64_t> FirstBytes(uintptr_t entry) {
  return std::atomic_ref(*reinterpret_cast<uint64_t*>(entry));
}

// Compiled methods pass arguments to each other in any register, so it changes none but r11.
[[clang::preserve_all]] void RestoreCaller(uintptr_t* return_address) {
  *return_address -= kIndirectCallBytes;
  stub_link->coverage->Restore(*return_address);
}

[[gnu::naked]] void FirstCallStub() {
  asm("push %%rdi; push %%r11; lea 16(%%rsp), %%rdi; call %P0; pop %%r11; pop %%rdi; ret"
      :
      : "X"(RestoreCaller));
}

Result<uint64_t> CallOfStub(OatCoverage& coverage) {
  if (stub_link == nullptr) {
    void* page = mmap(nullptr, kPageSize, PROT_READ | PROT_WRITE,
                      MAP_PRIVATE | MAP_ANONYMOUS | MAP_32BIT, -1, 0);
    if (page == MAP_FAILED) return Fail(ErrorFromErrno("cannot watch OAT code"));
    stub_link = new (page) StubLink{FirstCallStub, &coverage};
  }
  return kIndirectCall | reinterpret_cast<uintptr_t>(&stub_link->stub) << 24;
}

void TouchPages(uintptr_t begin, size_t size) {
  for (uintptr_t at = begin & ~(kPageSize - 1); at < begin + size; at += kPageSize) {
    (void)*reinterpret_cast<const volatile char*>(at);
  }
}

}  // namespace

Result<> OatCoverage::WatchNewFiles() {
  if (runtime_.oat == nullptr) return {};
  const std::vector<const OatCode*> mapped = runtime_.oat->List();
  const std::scoped_lock lock(mutex_);
  while (!finished_ && files_.size() < mapped.size()) {
    if (Result<> watched = Watch(files_.emplace_back(WatchedFile{mapped[files_.size()]})); !watched)
      return watched;
  }
  return {};
}

Result<> OatCoverage::Watch(WatchedFile& file) {
  const AddressRange code = file.code->code();
  if (code.size() == 0) return {};
  const Result<uint64_t> call = CallOfStub(*this);
  if (!call) return Fail(call.error());
  TouchPages(code.begin, 1);
  file.is_file_backed = IsFileBacked(code.begin);
  if (mprotect(reinterpret_cast<void*>(code.begin), code.size(),
               PROT_READ | PROT_WRITE | PROT_EXEC) != 0) {
    return Fail(ErrorFromErrno("cannot watch the code of " + file.code->file().location()));
  }
  // One call copies the pages faster than a fault for each.
  madvise(reinterpret_cast<void*>(code.begin), code.size(), MADV_POPULATE_WRITE);
  file.patches.reserve(file.code->file().entries().size());
  for (const oat::ClassRecord& klass : file.code->file().classes()) {
    for (const oat::Entry& entry : file.code->file().EntriesOf(klass)) {
      // Only an aligned word changes at once for a thread that is running it.
      const uintptr_t address = code.begin + entry.code_offset;
      if (address % sizeof(uint64_t) != 0) continue;
      file.patches.push_back({address, FirstBytes(address), &klass, entry.place, entry.code_size});
    }
  }
  std::ranges::sort(file.patches, {}, &Patch::entry);
  for (const Patch& patch : file.patches) FirstBytes(patch.entry) = *call;
  return {};
}

void OatCoverage::Restore(uintptr_t entry) {
  const std::scoped_lock lock(mutex_);
  for (const WatchedFile& file : files_) {
    if (!file.code->Contains(entry + 1)) continue;
    FirstBytes(entry) = std::ranges::lower_bound(file.patches, entry, {}, &Patch::entry)->original;
  }
}

std::vector<const Method*> OatCoverage::Finish() {
  const std::scoped_lock lock(mutex_);
  finished_ = true;
  std::vector<const Method*> methods;
  for (const WatchedFile& file : files_) {
    std::vector<const Patch*> ran;
    for (const Patch& patch : file.patches) {
      if (FirstBytes(patch.entry) == patch.original) ran.push_back(&patch);
    }
    const AddressRange code = file.code->code();
    if (file.is_file_backed)
      madvise(reinterpret_cast<void*>(code.begin), code.size(), MADV_DONTNEED);
    for (const Patch* patch : ran) {
      TouchPages(patch->entry, patch->code_size);
      if (const Class* klass = file.code->LoadedClass(*patch->klass)) {
        methods.push_back(&klass->methods()[patch->place]);
      }
    }
  }
  return methods;
}

}  // namespace morula
