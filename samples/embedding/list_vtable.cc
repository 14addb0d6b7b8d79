// Links a class of the JDK with the dexfmt and classlinker libraries alone, and prints its vtable.
// No virtual machine runs: the host below has no heap, and initialises nothing.
//
//   list_vtable java/util/ArrayList
#include <cstdio>
#include <cstdlib>

#include "classlinker/class_linker.h"
#include "classlinker/jdk_image.h"
#include "classlinker/jdk_locator.h"
#include "dexfmt/descriptors.h"

namespace morula {
namespace {

template <typename T>
T OrExit(Result<T> result) {
  if (!result) {
    std::fprintf(stderr, "list_vtable: %s\n", result.error().message.c_str());
    std::exit(1);
  }
  if constexpr (!std::is_void_v<T>) return std::move(*result);
}

class JdkOnlyHost final : public LinkerHost {
 public:
  MayThrow<Class*> LoadClass(Thread* self, ClassLoader& loader, std::string_view descriptor,
                             uint32_t hash) override {
    const DexClass found = OrExit(jdk_->Find(descriptor, hash));
    if (!found) return nullptr;
    return linker.DefineClass(self, loader, {found.dex, found.index},
                              ClassLinker::OnDuplicate::kUseExisting);
  }
  Thrown Throw(Thread*, std::string_view descriptor, const std::string& message) override {
    error = DescriptorToDotted(descriptor) + ": " + message;
    return {};
  }
  Thrown ThrowNoClassDefFound(Thread* self, std::string_view descriptor) override {
    return Throw(self, "Ljava/lang/NoClassDefFoundError;", DescriptorToDotted(descriptor));
  }
  Thrown ThrowEarlierFailure(Thread* self, Class& klass) override {
    return ThrowNoClassDefFound(self, klass.descriptor());
  }
  MayThrow<> IgnoreFailure(Thread*) override { return {}; }
  BootClassShape ShapeOfBootClass(std::string_view) override { return {}; }
  uint32_t StaticsOffset() override { return 0; }
  MayThrow<> CreateMirror(Thread*, Class&, const DefineOptions&) override { return {}; }
  void BindCode(Class&) override {}
  MayThrow<> RunInitializer(Thread*, Class&) override { return {}; }
  MayThrow<> CheckStack(Thread*) override { return {}; }
  void WhileBlocked(Thread*, const std::function<void()>& wait) override { wait(); }
  std::optional<std::string> WhyModuleDenies(const Class&, const Class&) override { return {}; }
  std::string DescribeOrigins(const Class&, const Class&) override { return "the JDK"; }
  std::string DescribeLoader(const ClassLoader&) override { return "'bootstrap'"; }

  ClassLinker linker{*this, EntryStubs{}};
  std::string error;

 private:
  const std::unique_ptr<JdkImage> jdk_ =
      OrExit(JdkImage::Open(OrExit(LocateJdk()).home, CacheStore::FromEnvironment()));
};

Result<> ListVtable(std::string_view name) {
  OrExit(ReserveLowMemory());
  JdkOnlyHost host;
  const MayThrow<Class*> klass =
      host.linker.FindClass(nullptr, NameToDescriptor(name), host.linker.boot_loader());
  if (klass.threw()) return Fail(host.error);
  for (const Method* method : klass.value()->vtable_methods()) {
    std::puts(method->PrettyName().c_str());
  }
  return {};
}

}  // namespace
}  // namespace morula

int main(int argc, char** argv) {
  if (argc != 2) {
    std::fputs("usage: list_vtable CLASS\n", stderr);
    return 2;
  }
  morula::OrExit(morula::ListVtable(argv[1]));
}
