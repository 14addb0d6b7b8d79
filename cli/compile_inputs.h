// Gathers the class files and resources of `morula compile` from files, folders, jars and the JDK.
#pragma once

#include <filesystem>
#include <map>
#include <string>
#include <vector>

#include "dexfmt/result.h"
#include "dexfmt/shared_bytes.h"

namespace morula {

class CompileInputs {
 public:
  struct ClassFile {
    std::string location;
    SharedBytes bytes;
  };

  // `output` is passed over if it lies in an input folder.
  explicit CompileInputs(const std::string& output);

  Result<> Add(const std::string& path);
  Result<> AddJdkModule(const std::string& name);
  // Compiles the sources met so far, against the other inputs and `class_path`.
  Result<> CompileSources(const std::string& class_path);

  // Of two that define the same class, the first counts.
  const std::vector<ClassFile>& classes() const { return classes_; }
  const std::map<std::string, SharedBytes>& resources() const { return resources_; }

 private:
  Result<> AddFolder(const std::filesystem::path& folder);
  Result<> AddFile(const std::string& path, const std::string& name);
  Result<> AddJar(const std::string& path);

  std::string output_;
  std::vector<ClassFile> classes_;
  std::map<std::string, SharedBytes> resources_;
  std::vector<std::string> sources_;
  std::string class_path_;
};

}  // namespace morula
