// Reads the JDK's run-time image, JAVA_HOME/lib/modules.
#pragma once

#include <cstdint>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "dexfmt/result.h"
#include "dexfmt/shared_bytes.h"

namespace morula {

// The names lie in the image.
struct JimageResource {
  bool IsClass() const { return extension == "class" && base != "module-info"; }
  // "java/lang/Object.class"
  std::string Path() const;

  std::string_view module;     // "java.base"
  std::string_view parent;     // "java/lang"
  std::string_view base;       // "Object"
  std::string_view extension;  // "class"
  uint64_t offset = 0;
  uint64_t compressed_size = 0;  // Zero unless it is compressed.
  uint64_t size = 0;
};

class Jimage {
 public:
  static Result<Jimage> Open(const std::string& path);
  static Result<Jimage> Open(SharedBytes bytes, std::string location);

  // The files of one module, or of all if `module` is empty, in the order of their contents.
  Result<std::vector<JimageResource>> List(std::string_view module = {}) const;
  // Copies nothing unless jlink compressed the image.
  Result<SharedBytes> Read(const JimageResource& resource) const;

 private:
  Jimage() = default;

  std::string_view StringAt(uint64_t offset) const;
  bool ReadLocation(uint32_t offset, JimageResource& resource) const;

  std::string location_;
  std::span<const uint8_t> offsets_;
  std::span<const uint8_t> locations_;
  std::string_view strings_;
  SharedBytes contents_;
};

}  // namespace morula
