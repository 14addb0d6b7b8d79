#include "runtime/oat/oat_files.h"

#include <fmt/core.h>

#include <cstdio>

#include "classlinker/class_linker.h"
#include "runtime/jdk/jdk.h"
#include "runtime/jit/helpers.h"
#include "runtime/jit/jit.h"
#include "runtime/oat/oat_keys.h"
#include "runtime/options/java_options.h"

namespace morula {
namespace {

bool IsRecordOf(const oat::ClassRecord& record, const Class& klass) {
  return klass.indexed_dex && record.dex_key == klass.indexed_dex->key;
}

}  // namespace

OatFiles::OatFiles(Runtime& runtime) : runtime_(runtime), platform_key_(OatPlatformKey(runtime)) {}

void OatFiles::Log(const std::string& line) const {
  if (!runtime_.options->verbose_jit || line.empty()) return;
  fmt::print(stderr, "[oat] {}\n", line);
  std::fflush(stderr);
}

// The message is empty if there is no such file.
Result<OatFile> OatFiles::Find(uint64_t cache_key) const {
  const CacheStore& cache = *runtime_.jdk->store.cache;
  std::optional<SharedBytes> bytes = cache.Load(kOatCacheKind, cache_key);
  if (!bytes) return Fail("");
  Result<OatFile> file = OatFile::Open(std::move(*bytes), cache.PathOf(kOatCacheKind, cache_key));
  if (file && file->header().platform_key != platform_key_) {
    return Fail(file->location() + ": made for another runtime, JDK or processor");
  }
  return file;
}

OatCode* OatFiles::Adopt(OatFile file) {
  const std::scoped_lock lock(mutex_);
  const Result<> helpers = InstallHelperTable();
  const Result<OatCode*> code =
      helpers ? OatCode::Map(runtime_, std::move(file)) : Fail(helpers.error());
  if (!code) {
    Log(code.error().message);
    return nullptr;
  }
  static_cast<Jit*>(runtime_.tiering)->code_map().oat_files.Add(*code);
  mapped_.push_back(*code);
  Log(fmt::format("uses {} with {} methods", (*code)->file().location(),
                  (*code)->file().entries().size()));
  return *code;
}

const OatCode* OatFiles::FileOfModule(std::string_view module) {
  const auto find = [&] {
    const ModuleFile* known = module_files_.load(std::memory_order_acquire);
    while (known && known->module != module) known = known->next;
    return known;
  };
  if (const ModuleFile* known = find()) return known->code;
  const std::scoped_lock lock(mutex_);
  if (const ModuleFile* known = find()) return known->code;
  Result<OatFile> file = Find(ModuleOatCacheKey(platform_key_, module));
  if (!file) Log(file.error().message);
  const OatCode* code = file ? Adopt(std::move(*file)) : nullptr;
  module_files_ = new ModuleFile{std::string(module), code, module_files_};
  return code;
}

void OatFiles::BindCode(Class& klass) {
  if (klass.IsHidden()) return;
  const std::optional<oat::Loader> loader = OatLoaderOf(runtime_, *klass.loader);
  if (!loader) return;
  const std::string_view module = JdkModuleOf(klass);
  const OatCode* for_class_path = class_path_file_.load(std::memory_order_acquire);
  for (const OatCode* code : {for_class_path, module.empty() ? nullptr : FileOfModule(module)}) {
    const oat::ClassRecord* record =
        code ? code->file().Find(klass.descriptor(), klass.descriptor_hash) : nullptr;
    if (!record || record->loader != *loader) continue;
    if (IsRecordOf(*record, klass)) {
      code->Bind(klass, *record);
    } else if (code == for_class_path) {
      Retire(*code, klass);
    }
  }
}

// A program has defined a class from bytes of its own, ahead of the one on its class path.
void OatFiles::Retire(const OatCode& code, const Class& stranger) {
  Log(fmt::format("{}: made for another {}", code.file().location(), stranger.Name()));
  class_path_file_ = nullptr;
  code.Unbind();
}

// Loose classes are loaded now, since their files could change before their first use.
Result<> OatFiles::CheckClassPath(Thread* self, const OatFile& file) const {
  const ClassPathIdentity identity = IdentifyClassPath(self);
  if (identity.key != file.header().class_path_key) {
    return Fail(file.location() + ": made for another class path");
  }
  if (!identity.has_loose_classes) return {};
  for (const oat::ClassRecord& record : file.classes()) {
    if (!record.is_outside_jdk) continue;
    ClassLoader& loader = *LoaderFor(runtime_, record.loader);
    const Class* klass = runtime_.linker->FindClass(self, file.Descriptor(record), loader).value();
    self->TakeException();
    if (!klass || !IsRecordOf(record, *klass)) {
      return Fail(fmt::format("{}: made for another {}", file.location(), file.Descriptor(record)));
    }
  }
  return {};
}

void OatFiles::OpenForClassPath(Thread* self) {
  if (const OatCode* earlier = class_path_file_.exchange(nullptr)) earlier->Unbind();
  if (runtime_.options->oat != JavaOptions::Oat::kAll || runtime_.options->jit_threshold) return;
  Result<OatFile> file = Find(ClassPathOatCacheKey(runtime_, platform_key_));
  const Result<> checked = file ? CheckClassPath(self, *file) : Fail(file.error());
  if (!checked) return Log(checked.error().message);
  const OatCode* code = Adopt(std::move(*file));
  if (!code) return;
  class_path_file_ = code;
  for (const oat::ClassRecord& record : code->file().classes()) {
    if (record.entry_count == 0 && !record.is_outside_jdk) continue;
    Class* klass = code->LoadedClass(record);
    if (!klass) continue;
    if (!IsRecordOf(record, *klass)) return Retire(*code, *klass);
    code->Bind(*klass, record);
  }
}

void OatFiles::FillKnownSlots(Thread* self) {
  for (OatCode* code : std::vector(mapped_)) code->FillKnownSlots(self);
}

std::vector<const OatCode*> OatFiles::List() const {
  const std::scoped_lock lock(mutex_);
  return {mapped_.begin(), mapped_.end()};
}

}  // namespace morula
