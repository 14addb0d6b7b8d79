// `morula compile`: sources, class files, folders and jars to a DEX file or a multidex jar.
#include <fmt/core.h>

#include "cli/commands.h"
#include "cli/compile_inputs.h"
#include "cli/option_parser.h"
#include "dexfmt/mapped_file.h"
#include "dexfmt/progress_bar.h"
#include "dexfmt/translator/translator.h"
#include "dexfmt/zip_archive.h"
#include "dexfmt/zip_writer.h"

namespace morula {
namespace {

using DexFileBytes = std::vector<std::vector<uint8_t>>;

struct CompileOptions {
  std::vector<std::string> inputs;
  std::vector<std::string> modules;
  std::string output;
  std::string class_path;
};

Result<> GatherInputs(const CompileOptions& options, CompileInputs& inputs) {
  for (const std::string& path : options.inputs) {
    if (Result<> added = inputs.Add(path); !added) return added;
  }
  for (const std::string& name : options.modules) {
    if (Result<> added = inputs.AddJdkModule(name); !added) return added;
  }
  return inputs.CompileSources(options.class_path);
}

Result<DexFileBytes> TranslateInputs(const CompileInputs& inputs) {
  std::vector<ClassFileInput> files;
  for (const auto& [location, bytes] : inputs.classes()) files.push_back({location, bytes.span()});
  ProgressBar bar("classes");
  TranslatedClasses translated =
      TranslateClasses(files, 0, [&bar](size_t done, size_t total) { bar.Show(done, total); });
  bar.Clear();
  for (const TranslationFailure& failure : translated.failures) {
    ReportBadInput({fmt::format("{}: {}", files[failure.input].name, failure.error.message)});
  }
  if (!translated.failures.empty()) {
    return Fail(fmt::format("{} of {} class files could not be translated; nothing was written",
                            translated.failures.size(), files.size()));
  }
  if (translated.dex_files.empty()) return Fail("the inputs hold no classes");
  return std::move(translated.dex_files);
}

Result<> WriteDexJar(const std::string& path, const DexFileBytes& dex_files,
                     std::map<std::string, SharedBytes> resources) {
  ZipWriter zip;
  // JarInputStream looks for the manifest at the start.
  if (const auto manifest = resources.extract("META-INF/MANIFEST.MF")) {
    if (Result<> added = zip.Add(manifest.key(), manifest.mapped().span()); !added) return added;
  }
  for (size_t i = 0; i < dex_files.size(); ++i) {
    resources.erase(MultiDexName(i));
    Result<> added = zip.Add(MultiDexName(i), dex_files[i], ZipWriter::Compression::kStore);
    if (!added) return added;
  }
  for (const auto& [name, bytes] : resources) {
    if (Result<> added = zip.Add(name, bytes.span()); !added) return added;
  }
  return WriteFileAtomically(path, std::move(zip).Finish());
}

Result<> Compile(const CompileOptions& options) {
  CompileInputs inputs(options.output);
  if (Result<> gathered = GatherInputs(options, inputs); !gathered) return gathered;
  const Result<DexFileBytes> dex_files = TranslateInputs(inputs);
  if (!dex_files) return Fail(dex_files.error());
  if (!options.output.ends_with(".dex")) {
    return WriteDexJar(options.output, *dex_files, inputs.resources());
  }
  if (dex_files->size() > 1) {
    return Fail(fmt::format("{}: the classes need {} DEX files; give an output that ends in .jar",
                            options.output, dex_files->size()));
  }
  return WriteFileAtomically(options.output, dex_files->front());
}

}  // namespace

int CompileCommand(int argc, char** argv) {
  CompileOptions options;
  OptionParser parser("morula compile", "Translates Java sources, class files and jars to DEX.",
                      "morula compile Hello.java -o hello.dex\n"
                      "morula compile src/ library.jar -o app.jar");
  parser.Add("INPUT", options.inputs, "A .java or .class file, a folder of them, or a jar");
  parser.Add("-o,--output", options.output,
             "A .dex file, or a .jar, which may hold several and keeps the resources",
             Presence::kRequired);
  parser.Add("--class-path", options.class_path, "Libraries that the sources need to compile");
  parser.Add("--module", options.modules, "The classes of a JDK module, or of ALL-SYSTEM");
  if (const std::optional<int> status = parser.Parse(argc, argv)) return *status;
  if (options.inputs.empty() && options.modules.empty()) {
    return parser.ReportBadUsage("there is no input");
  }
  if (!options.output.ends_with(".dex") && !options.output.ends_with(".jar")) {
    return parser.ReportBadUsage(fmt::format("{} ends in neither .dex nor .jar", options.output));
  }
  const Result<> result = Compile(options);
  return result ? kExitSuccess : ReportBadInput(result.error());
}

}  // namespace morula
