#include "classlinker/container_image.h"

#include <cstring>

#include "classlinker/jar_reader.h"
#include "classlinker/sorted_table.h"
#include "classlinker/verifier/verify_dex.h"
#include "dexfmt/descriptors.h"
#include "dexfmt/lookup_table.h"

namespace morula {

ContainerImageBuilder::Range ContainerImageBuilder::Append(std::span<const uint8_t> bytes) {
  bytes_.resize((bytes_.size() + 7) & ~size_t{7});
  const Range range{bytes_.size(), bytes.size()};
  AppendBytes(bytes_, bytes);
  return range;
}

void ContainerImageBuilder::AddDex(const DexFile& dex, Range file, std::string_view location_suffix,
                                   Dialect dialect) {
  const VerdictTable verdicts = origin_ == Origin::kJdk ? VerdictTable() : VerifyDex(dex, dialect);
  dex_files_.push_back({file, Append(LookupTable::Build(dex).bytes().span()),
                        Append(verdicts.bytes().span()), Append(AsBytes(location_suffix)),
                        dex.header_offset(), dialect == Dialect::kAndroid});
  for (const ClassDef& def : dex.class_defs()) {
    packages_.try_emplace(std::string(PackageOfDescriptor(dex.Descriptor(def.type))));
  }
}

Result<> ContainerImageBuilder::AddForeignDex(const SharedBytes& bytes, const std::string& location,
                                              const std::string& location_suffix) {
  const Result<std::vector<DexFile>> files = DexFile::OpenAll(bytes, location + location_suffix);
  if (!files) return Fail(files.error());
  const Range file = Append(files->front().bytes().span());
  for (const DexFile& dex : *files) {
    AddDex(dex, file, dex.location().substr(location.size()), Dialect::kAndroid);
  }
  return {};
}

Result<> ContainerImageBuilder::AddClassFiles(std::span<const ClassFileInput> inputs,
                                              const TranslationProgress& progress) {
  if (inputs.empty()) return {};
  header_.has_class_files = 1;
  TranslatedClasses translated = TranslateClasses(inputs, 0, progress);
  for (const TranslationFailure& failure : translated.failures) {
    AddFailure(inputs[failure.input].name, failure.error);
  }
  for (std::vector<uint8_t>& bytes : translated.dex_files) {
    const Result<DexFile> dex =
        DexFile::Open(SharedBytes(std::move(bytes)), "translated classes", DexTrust::kTrusted);
    if (!dex) return Fail(dex.error());
    AddDex(*dex, Append(dex->bytes().span()), "", Dialect::kJvm);
  }
  return {};
}

void ContainerImageBuilder::AddFailure(const std::string& name, const ClassError& error) {
  header_.has_class_files = 1;
  const std::string descriptor = 'L' + name + ';';
  failures_.try_emplace(descriptor, static_cast<char>(error.kind) + error.message);
  packages_.try_emplace(std::string(PackageOfDescriptor(descriptor)));
}

void ContainerImageBuilder::SetManifest(std::span<const uint8_t> manifest, bool is_signed) {
  header_.manifest = Append(manifest);
  header_.is_signed = is_signed ? 1 : 0;
}

std::vector<uint8_t> ContainerImageBuilder::Finish() && {
  header_.dex_files = Append(
      {reinterpret_cast<const uint8_t*>(dex_files_.data()), std::span(dex_files_).size_bytes()});
  header_.packages = Append(SortedTable::Encode(packages_));
  header_.failures = Append(SortedTable::Encode(failures_));
  std::memcpy(bytes_.data(), &header_, sizeof header_);
  return std::move(bytes_);
}

Result<std::vector<uint8_t>> BuildContainerImage(const SharedBytes& bytes,
                                                 const std::string& location) {
  ContainerImageBuilder builder(ContainerImageBuilder::Origin::kOutside);
  const bool is_dex = DexFile::HasMagic(bytes.span()) ||
                      (location.ends_with(".dex") && !bytes.text().starts_with("PK"));
  const Result<> added =
      is_dex ? builder.AddForeignDex(bytes, location, "") : ReadJar(bytes, location, builder);
  if (!added) return Fail(added.error());
  return std::move(builder).Finish();
}

}  // namespace morula
