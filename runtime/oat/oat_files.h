// The OAT files that a process uses: one for each module of the JDK, opened with the module's first
// class, and one for the class path. That one may also hold JDK methods which the program uses.
// A file that is missing, damaged or made for anything else is passed over.
#pragma once

#include <atomic>
#include <cstdint>
#include <mutex>
#include <string>
#include <vector>

#include "runtime/oat/oat_code.h"

namespace morula {

class OatFiles {
 public:
  // The runtime has its JDK and its Jit.
  explicit OatFiles(Runtime& runtime);

  // For LinkCode.
  void BindCode(Class& klass);

  // Once the application loader has its class path, and again if it gets another.
  void OpenForClassPath(Thread* self);

  // For a zygote that is about to freeze.
  void FillKnownSlots(Thread* self);

  // All that have been mapped.
  std::vector<const OatCode*> List() const;

 private:
  struct ModuleFile {
    std::string module;
    // Null if it has none.
    const OatCode* code;
    const ModuleFile* next;
  };

  const OatCode* FileOfModule(std::string_view module);
  Result<OatFile> Find(uint64_t cache_key) const;
  OatCode* Adopt(OatFile file);
  Result<> CheckClassPath(Thread* self, const OatFile& file) const;
  void Retire(const OatCode& code, const Class& stranger);
  void Log(const std::string& line) const;

  Runtime& runtime_;
  const uint64_t platform_key_;
  std::atomic<const OatCode*> class_path_file_ = nullptr;
  std::atomic<const ModuleFile*> module_files_ = nullptr;
  // Taken to add a file, and never held at a safepoint.
  mutable std::recursive_mutex mutex_;
  std::vector<OatCode*> mapped_;
};

}  // namespace morula
