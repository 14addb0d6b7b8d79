#include "classlinker/offline_linker.h"

#include <fmt/core.h>

#include "classlinker/java_errors.h"
#include "dexfmt/descriptors.h"

namespace morula {

OfflineLinker::OfflineLinker(JdkImage& jdk, std::vector<const DexContainer*> class_path)
    : jdk_(jdk),
      class_path_(std::move(class_path)),
      linker_(*this, {}),
      // Any peer but null makes it another loader than the boot loader.
      loader_(linker_.NewLoader(reinterpret_cast<Object*>(this))) {}

Thrown OfflineLinker::Throw(Thread*, std::string_view descriptor, const std::string& message) {
  pending_ = {descriptor, message};
  return {};
}

Thrown OfflineLinker::ThrowNoClassDefFound(Thread* self, std::string_view descriptor) {
  if (!pending_.error.empty()) return {};
  return Throw(self, kNoClassDefFoundError, std::string(DescriptorToInternalName(descriptor)));
}

MayThrow<> OfflineLinker::IgnoreFailure(Thread*) {
  TakeFailure();
  return {};
}

MayThrow<> OfflineLinker::CheckStack(Thread* self) {
  constexpr uint32_t kMaxNesting = 2000;
  if (nesting_ < kMaxNesting) return {};
  return Throw(self, kStackOverflowError,
               fmt::format("supertypes nest deeper than the limit of {}", kMaxNesting));
}

std::string OfflineLinker::DescribeLoader(const ClassLoader& loader) {
  return loader.IsBoot() ? "'bootstrap'" : "'app'";
}

std::string OfflineLinker::DescribeOrigins(const Class& first, const Class& second) {
  return fmt::format("{} is in loader {}; {} is in loader {}", first.Name(),
                     DescribeLoader(*first.loader), second.Name(), DescribeLoader(*second.loader));
}

MayThrow<Class*> OfflineLinker::Define(ClassLoader& loader, DexClass found) {
  ++nesting_;
  const MayThrow<Class*> klass = linker_.DefineClass(self(), loader, {found.dex, found.index},
                                                     ClassLinker::OnDuplicate::kUseExisting);
  --nesting_;
  return klass;
}

MayThrow<Class*> OfflineLinker::LoadFromClassPath(std::string_view descriptor, uint32_t hash) {
  for (const DexContainer* container : class_path_) {
    if (const DexClass found = container->Find(descriptor, hash)) return Define(loader_, found);
    // Its class file was refused, which the container reports itself.
    if (container->FindFailure(descriptor)) return nullptr;
  }
  missing_.emplace(descriptor);
  return nullptr;
}

MayThrow<Class*> OfflineLinker::LoadClass(Thread* self, ClassLoader& loader,
                                          std::string_view descriptor, uint32_t hash) {
  const Result<DexClass> in_jdk = jdk_.Find(descriptor, hash);
  if (!in_jdk) return Throw(self, kInternalError, in_jdk.error().message);
  if (*in_jdk) {
    Class* loaded = linker_.boot_loader().FindLoaded(descriptor, hash);
    return loaded ? loaded : Define(linker_.boot_loader(), *in_jdk);
  }
  if (loader.IsBoot()) return nullptr;
  if (const auto earlier = failures_.find(descriptor); earlier != failures_.end()) {
    return Throw(self, earlier->second.error, earlier->second.message);
  }
  const MayThrow<Class*> klass = LoadFromClassPath(descriptor, hash);
  if (klass.threw()) failures_.emplace(descriptor, pending_);
  return klass;
}

}  // namespace morula
