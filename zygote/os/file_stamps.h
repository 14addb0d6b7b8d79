// Notices that files have changed, at the cost of one stat each.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

namespace morula {

// A relative path is looked up anew from the working directory of the moment. Stamp a file before
// reading it: Add waits until any further write must give the file another time.
class FileStamps {
 public:
  // A missing file must stay missing, and a folder must stay the same folder, whatever is in it.
  void Add(const std::string& path);
  // A file that only installers and editors write. A new link to it, or a new owner, is no change.
  void AddInstalled(const std::string& path) { AddEntry(path, Watch::kModification); }
  // A file, or a folder with all that is in it.
  void AddTree(const std::string& path);

  bool Unchanged() const;
  uint64_t Hash() const;

  // Which of its times counts, beside its inode and size.
  enum class Watch : uint8_t { kChangeOfFile, kChange, kModification };

 private:
  struct Entry {
    std::string path;
    Watch watch;
    uint64_t stamp;
  };

  void AddEntry(const std::string& path, Watch watch);

  std::vector<Entry> entries_;
};

}  // namespace morula
