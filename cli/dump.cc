// `morula dump`: shows the classes of a file as DEX.
#include <fmt/core.h>

#include <cstdio>

#include "cli/commands.h"
#include "cli/input_classes.h"
#include "cli/option_parser.h"
#include "dexfmt/descriptors.h"
#include "dexfmt/disassembler.h"
#include "dexfmt/mapped_file.h"
#include "dexfmt/mutf8.h"
#include "dexfmt/oat/oat_listing.h"

namespace morula {
namespace {

void Print(const std::string& text) { std::fwrite(text.data(), 1, text.size(), stdout); }

void PrintDex(const DexFile& dex, bool names_only) {
  Print(fmt::format(
      "# {}: DEX {:03}, {} bytes, {} classes, {} methods, {} fields, {} types, {} strings\n",
      dex.location(), dex.version(), dex.header().file_size, dex.num_class_defs(),
      dex.num_methods(), dex.num_fields(), dex.num_types(), dex.num_strings()));
  for (const ClassDef& def : dex.class_defs()) {
    Print(names_only ? PrintableText(DescriptorToDotted(dex.Descriptor(def.type))) + '\n'
                     : '\n' + DisassembleClass(dex, def));
  }
}

int ReportFailure(const DexContainer& classes, std::string_view descriptor) {
  return ReportBadInput(
      {classes.location() + ": " + PrintableText(classes.FindFailure(descriptor)->message)});
}

std::string DescriptorForName(const std::string& name) {
  return Utf8ToMutf8(name.ends_with(';') ? name : NameToDescriptor(name));
}

int PrintOat(const Result<OatFile>& file, const std::string& name, bool names_only) {
  const Result<> checked = file ? file->CheckRecords() : Fail(file.error());
  if (!checked) return ReportBadInput(checked.error());
  if (!name.empty()) {
    const std::string descriptor = DescriptorForName(name);
    const oat::ClassRecord* record = file->Find(descriptor, HashDescriptor(descriptor));
    if (!record)
      return ReportBadInput({fmt::format("{}: it has no class {}", file->location(), name)});
    Print(ListOatClass(*file, *record));
    return kExitSuccess;
  }
  Print(ListOatHeader(*file));
  for (const oat::ClassRecord& record : file->classes()) {
    Print(names_only ? PrintableText(DescriptorToDotted(file->Descriptor(record))) + '\n'
                     : ListOatClass(*file, record));
  }
  return kExitSuccess;
}

int PrintOneClass(const DexContainer& classes, const std::string& name) {
  const std::string descriptor = DescriptorForName(name);
  if (const DexClass found = classes.Find(descriptor, HashDescriptor(descriptor))) {
    Print(DisassembleClass(found.dex->file, found.dex->file.GetClassDef(found.index)));
    return kExitSuccess;
  }
  if (classes.FindFailure(descriptor)) return ReportFailure(classes, descriptor);
  return ReportBadInput({fmt::format("{}: it has no class {}", classes.location(), name)});
}

}  // namespace

int DumpCommand(int argc, char** argv) {
  std::string path;
  std::string class_name;
  bool names_only = false;
  OptionParser parser("morula dump",
                      "Disassembles a file's classes. Class files are shown as the DEX that runs.",
                      "morula dump app.apk --class com.example.Main");
  parser.Add("FILE", path, "A .dex, .apk, .jar, .class or OAT file, or a folder of class files",
             Presence::kRequired);
  parser.Add("-c,--class", class_name, "Show only this class");
  parser.AddFlag("-l,--list", names_only, "Show only the names of the classes");
  if (const std::optional<int> status = parser.Parse(argc, argv)) return *status;

  if (const Result<SharedBytes> bytes = MapFile(path); bytes && OatFile::HasMagic(bytes->span())) {
    return PrintOat(OatFile::Open(*bytes, path), class_name, names_only);
  }
  const Result<DexContainer> classes = OpenInputClasses(path);
  if (!classes) return ReportBadInput(classes.error());
  if (!class_name.empty()) return PrintOneClass(*classes, class_name);
  for (const IndexedDex& dex : classes->dex_files()) PrintDex(dex.file, names_only);
  int status = kExitSuccess;
  for (const std::string_view descriptor : classes->FailedClasses()) {
    status = ReportFailure(*classes, descriptor);
  }
  if (status != kExitSuccess || !classes->dex_files().empty()) return status;
  return ReportBadInput({path + ": it holds neither class files nor a classes.dex"});
}

}  // namespace morula
