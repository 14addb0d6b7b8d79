#include "zygote/preload/class_path_classes.h"

#include <fmt/core.h>

#include <algorithm>

#include "classlinker/class_linker.h"
#include "classlinker/class_listing.h"
#include "dexfmt/descriptors.h"
#include "dexfmt/mutf8.h"
#include "runtime/jdk/fork/hazards.h"
#include "runtime/jdk/jdk.h"
#include "runtime/jdk/loading/loader_state.h"
#include "runtime/options/java_options.h"
#include "zygote/client/running_hash.h"

namespace morula {
namespace {

SearchPath& ClassPathOf(Thread* self) { return *StateOf(*JdkOf(self).loaders.app()).class_path; }

std::vector<const ClassSource*> SourcesOf(Thread* self) {
  std::vector<const ClassSource*> sources;
  for (ClassSource* source = nullptr; (source = ClassPathOf(self).Next(self, source));) {
    sources.push_back(source);
  }
  return sources;
}

std::span<const IndexedDex> DexFilesOf(const ClassSource& source) {
  return source.container ? source.container->dex_files() : std::span<const IndexedDex>();
}

// A class file in an earlier folder would hide the class.
void StampClassFiles(const Class& klass, std::span<const ClassSource* const> sources,
                     FileStamps& stamps) {
  for (const ClassSource* source : sources) {
    if (source->kind == PathEntry::Kind::kFolder) {
      stamps.Add(fmt::format("{}/{}.class", source->path,
                             Mutf8ToUtf8(DescriptorToInternalName(klass.descriptor()))));
    }
    if (source == SourceOf(klass)) return;
  }
}

}  // namespace

std::vector<Class*> AllClasses(Thread* self) {
  std::vector<Class*> all;
  for (const ClassLoader* loader : self->runtime->linker->Loaders()) {
    std::ranges::copy(loader->DefinedClasses(), std::back_inserter(all));
  }
  return all;
}

std::vector<std::string> ListClassPath(Thread* self, size_t most) {
  std::vector<std::string> found;
  for (const ClassSource* source : SourcesOf(self)) {
    if (source->kind == PathEntry::Kind::kFolder) ListFolderClasses(source->path, 10 * most, found);
    if (source->container) ListClasses(*source->container, found);
  }
  found.resize(std::min(found.size(), most));
  return found;
}

bool ClassPathHasString(Thread* self, std::string_view text) {
  return std::ranges::any_of(SourcesOf(self), [&](const ClassSource* source) {
    return std::ranges::any_of(DexFilesOf(*source), [&](const IndexedDex& dex) {
      return dex.file.FindString(text).IsValid();
    });
  });
}

uint64_t HashProgramClasses(Thread* self, uint64_t seed) {
  RunningHash hash;
  hash << seed;
  for (const ClassSource* source : SourcesOf(self)) {
    if (source->container) hash << source->container->key();
  }
  for (const Class* klass : AllClasses(self)) {
    if (IsProgramClass(*klass)) hash << klass->indexed_dex->key;
  }
  return hash.value();
}

bool StampClassPath(Thread* self, FileStamps& stamps) {
  const std::vector<const ClassSource*> sources = SourcesOf(self);
  for (const ClassSource* source : sources) stamps.Add(source->path);
  for (const std::string& path : ClassPathOf(self).passed_over()) stamps.Add(path);
  BuiltinLoaders& loaders = JdkOf(self).loaders;
  for (const Class* klass : loaders.app()->DefinedClasses()) {
    if (IsProgramClass(*klass) && !klass->package->module) StampClassFiles(*klass, sources, stamps);
  }
  return loaders.IsClassPathCurrent(self);
}

}  // namespace morula
