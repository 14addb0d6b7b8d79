// A ClassLinker with no virtual machine around it. It loads and links classes, and runs nothing.
#pragma once

#include <functional>
#include <map>
#include <set>
#include <string>
#include <string_view>
#include <vector>

#include "classlinker/class_linker.h"
#include "classlinker/class_path.h"
#include "classlinker/jdk_image.h"

namespace morula {

// For one thread. ReserveLowMemory must have succeeded, and the arguments must outlive it.
class OfflineLinker final : LinkerHost {
 public:
  struct Failure {
    std::string_view error;  // The descriptor of a Java error.
    std::string message;
  };

  // The class path's loader asks the JDK first.
  OfflineLinker(JdkImage& jdk, std::vector<const DexContainer*> class_path);

  ClassLinker& linker() { return linker_; }
  ClassLoader& loader() { return loader_; }
  // What to pass to the linker as the thread.
  Thread* self() { return reinterpret_cast<Thread*>(this); }
  // What the linker threw last.
  Failure TakeFailure() { return std::exchange(pending_, {}); }
  // The descriptors of the classes that were asked for and are nowhere.
  const std::set<std::string>& missing() const { return missing_; }

 private:
  MayThrow<Class*> LoadFromClassPath(std::string_view descriptor, uint32_t hash);
  MayThrow<Class*> Define(ClassLoader& loader, DexClass found);

  Thrown Throw(Thread* self, std::string_view descriptor, const std::string& message) override;
  MayThrow<Class*> LoadClass(Thread* self, ClassLoader& loader, std::string_view descriptor,
                             uint32_t hash) override;
  Thrown ThrowNoClassDefFound(Thread* self, std::string_view descriptor) override;
  MayThrow<> IgnoreFailure(Thread* self) override;
  MayThrow<> CheckStack(Thread* self) override;
  std::string DescribeOrigins(const Class& first, const Class& second) override;
  std::string DescribeLoader(const ClassLoader& loader) override;

  BootClassShape ShapeOfBootClass(std::string_view) override { return {}; }
  uint32_t StaticsOffset() override { return kObjectHeaderSize; }
  MayThrow<> CreateMirror(Thread*, Class&, const DefineOptions&) override { return {}; }
  void BindCode(Class&) override {}
  MayThrow<> RunInitializer(Thread*, Class&) override { return {}; }
  Thrown ThrowEarlierFailure(Thread* self, Class& klass) override {
    return ThrowNoClassDefFound(self, klass.descriptor());
  }
  void WhileBlocked(Thread*, const std::function<void()>& wait) override { wait(); }
  std::optional<std::string> WhyModuleDenies(const Class&, const Class&) override { return {}; }

  JdkImage& jdk_;
  const std::vector<const DexContainer*> class_path_;
  ClassLinker linker_;
  ClassLoader& loader_;
  Failure pending_;
  // By descriptor, so that a hierarchy that does not link is walked once.
  std::map<std::string, Failure, std::less<>> failures_;
  std::set<std::string> missing_;
  uint32_t nesting_ = 0;
};

}  // namespace morula
