#include "runtime/jdk/dalvik/dalvik_classes.h"

#include "classlinker/class_linker.h"
#include "classlinker/class_path.h"
#include "dexfmt/descriptors.h"
#include "runtime/jdk/exceptions.h"
#include "runtime/jdk/loading/class_definition.h"
#include "runtime/jdk/natives/vm_natives.h"
#include "runtime/jdk/strings.h"
#include "runtime/runtime.h"

namespace morula {
namespace {

MayThrow<Class*> DefineFromContainer(Thread* self, ClassLoader& loader, const DexContainer& classes,
                                     std::string_view descriptor, uint32_t hash) {
  const DexClass found = classes.Find(descriptor, hash);
  if (!found) return nullptr;
  TRY(CheckPackageIsAllowed(self, loader, descriptor));
  return self->runtime->linker->DefineClass(self, loader, {found.dex, found.index},
                                            ClassLinker::OnDuplicate::kUseExisting);
}

MayThrow<int64_t> OpenDexInMemory(Thread* self, Object* loader, Array* bytes) {
  Result<DexContainer> opened =
      DexContainer::FromBytes({bytes->elements<const uint8_t>(), nullptr}, "in-memory.dex");
  if (!opened) return ThrowNew(self, "Ljava/io/IOException;", opened.error().message);
  const auto classes = std::make_shared<const DexContainer>(std::move(*opened));
  NativeLoaderOf(self, loader).Own(classes);
  return reinterpret_cast<int64_t>(classes.get());
}

MayThrow<Class*> DefineFromMemory(Thread* self, Object* loader, int64_t classes, Object* name) {
  const std::string descriptor = NameToDescriptor(ToMutf8(self, name));
  return DefineFromContainer(self, NativeLoaderOf(self, loader),
                             *reinterpret_cast<const DexContainer*>(classes), descriptor,
                             HashDescriptor(descriptor));
}

constexpr VmNative kInMemoryLoader[] = {
    {"open", "", kNative<OpenDexInMemory>},
    {"define", "", kNative<DefineFromMemory>},
};
constexpr VmNativeClass kDalvikClasses[] = {
    {"Ldalvik/system/InMemoryDexClassLoader;", kInMemoryLoader},
};

}  // namespace

std::span<const VmNativeClass> DalvikNatives() { return kDalvikClasses; }

MayThrow<Class*> LoadDalvikClass(Thread* self, std::string_view descriptor, uint32_t hash) {
  // Never deleted: other threads may run until the process ends.
  static const auto& classes = *new Result<DexContainer>(
      DexContainer::FromBytes({DalvikSystemJar(), nullptr}, "dalvik.system"));
  if (!classes) return ThrowNew(self, kInternalError, classes.error().message);
  return DefineFromContainer(self, self->runtime->linker->boot_loader(), *classes, descriptor,
                             hash);
}

}  // namespace morula
