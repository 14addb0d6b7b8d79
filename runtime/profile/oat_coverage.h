// Finds out which methods ran as OAT code, which keeps no count of its calls.
//
// Each method's first bytes are replaced by a call of a stub, in this process's private copy of the
// code. The stub puts the bytes back and resumes the method, so a method pays once, and has run
// exactly when its bytes are its own again. Neither the files nor the method arrays are written.
#pragma once

#include <cstdint>
#include <mutex>
#include <vector>

#include "dexfmt/result.h"
#include "runtime/oat/oat_code.h"

namespace morula {

// A process has at most one, and never destroys it.
class OatCoverage {
 public:
  explicit OatCoverage(const Runtime& runtime) : runtime_(runtime) {}

  // Begins to watch the files that have been mapped since the last call.
  Result<> WatchNewFiles();
  // Gives the methods that ran, and leaves the code's pages as an unwatched run would have: those
  // that ran are resident, and belong to the file.
  std::vector<const Method*> Finish();

  // For the stub.
  void Restore(uintptr_t entry);

 private:
  struct Patch {
    uintptr_t entry;
    uint64_t original;
    const oat::ClassRecord* klass;
    uint32_t place;
    uint32_t code_size;
  };
  struct WatchedFile {
    const OatCode* code;
    bool is_file_backed;
    // In the order of their addresses.
    std::vector<Patch> patches;
  };

  Result<> Watch(WatchedFile& file);

  const Runtime& runtime_;
  std::mutex mutex_;
  std::vector<WatchedFile> files_;
  bool finished_ = false;
};

}  // namespace morula
