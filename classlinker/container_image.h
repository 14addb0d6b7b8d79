// The cached form of a DexContainer: its DEX files with their lookup tables and the verifier's
// verdicts, and its other facts.
#pragma once

#include <cstdint>
#include <map>
#include <span>
#include <string>
#include <vector>

#include "dexfmt/dex_file.h"
#include "dexfmt/result.h"
#include "dexfmt/translator/translator.h"

namespace morula {

enum class Dialect : uint8_t;

// A hash of the code that makes images, taken when Morula is built. It salts their keys.
extern const uint64_t kImageMakerHash;

// An image starts with this. Every range is aligned to eight bytes.
struct ContainerImageHeader {
  struct Range {
    uint64_t offset = 0;
    uint64_t size = 0;
  };
  struct Dex {
    Range file;
    Range lookup_table;
    Range verdicts;
    Range location_suffix;  // "!classes2.dex"
    uint32_t header_offset = 0;
    uint32_t is_foreign = 0;
  };

  Range dex_files;  // An array of Dex.
  Range packages;   // A SortedTable without values.
  Range failures;   // A SortedTable from descriptor to the error's kind, a byte, and its message.
  Range manifest;
  uint32_t is_signed = 0;
  uint32_t has_class_files = 0;
};

class ContainerImageBuilder {
 public:
  // The JDK's own classes are not verified.
  enum class Origin : uint8_t { kJdk, kOutside };

  explicit ContainerImageBuilder(Origin origin) : origin_(origin), bytes_(sizeof header_) {}

  // Checks a DEX file from outside, or each file of a version 041 container, and adds it.
  Result<> AddForeignDex(const SharedBytes& bytes, const std::string& location,
                         const std::string& location_suffix);
  // Translates class files. Each is named after the class that it should define: "java/util/Map".
  Result<> AddClassFiles(std::span<const ClassFileInput> inputs,
                         const TranslationProgress& progress = {});
  // Records why the class of that name cannot be loaded.
  void AddFailure(const std::string& name, const ClassError& error);
  void NoteClassFiles() { header_.has_class_files = 1; }
  void SetManifest(std::span<const uint8_t> manifest, bool is_signed);

  std::vector<uint8_t> Finish() &&;

 private:
  using Range = ContainerImageHeader::Range;

  Range Append(std::span<const uint8_t> bytes);
  void AddDex(const DexFile& dex, Range file, std::string_view location_suffix, Dialect dialect);

  Origin origin_;
  ContainerImageHeader header_;
  std::vector<uint8_t> bytes_;
  std::vector<ContainerImageHeader::Dex> dex_files_;
  std::map<std::string, std::string> packages_;
  std::map<std::string, std::string> failures_;
};

// The image of a DEX file, or of a zip of class files or DEX files.
Result<std::vector<uint8_t>> BuildContainerImage(const SharedBytes& bytes,
                                                 const std::string& location);

}  // namespace morula
