// The ClassLinker's host in a running virtual machine.
#pragma once

#include "classlinker/linker_host.h"
#include "runtime/runtime.h"

namespace morula {

class JdkHost final : public LinkerHost {
 public:
  explicit JdkHost(Runtime& runtime) : runtime_(runtime) {}

  Thrown Throw(Thread* self, std::string_view descriptor, const std::string& message) override;
  MayThrow<> CheckStack(Thread* self) override;
  MayThrow<Class*> LoadClass(Thread* self, ClassLoader& loader, std::string_view descriptor,
                             uint32_t hash) override;
  Thrown ThrowNoClassDefFound(Thread* self, std::string_view descriptor) override;
  MayThrow<> IgnoreFailure(Thread* self) override;
  BootClassShape ShapeOfBootClass(std::string_view descriptor) override;
  uint32_t StaticsOffset() override;
  MayThrow<> CreateMirror(Thread* self, Class& klass, const DefineOptions& options) override;
  void BindCode(Class& klass) override;
  void WhileBlocked(Thread* self, const std::function<void()>& wait) override;

  // In initializers.cc.
  MayThrow<> RunInitializer(Thread* self, Class& klass) override;
  Thrown ThrowEarlierFailure(Thread* self, Class& klass) override;
  void NoteSupertypeFailure(Thread* self, Class& klass) override;

  // In module_messages.cc.
  std::optional<std::string> WhyModuleDenies(const Class& from, const Class& target) override;
  std::string DescribeOrigins(const Class& first, const Class& second) override;
  std::string DescribeLoader(const ClassLoader& loader) override;

 private:
  std::string DescribeModule(const Class& klass);

  Runtime& runtime_;
};

}  // namespace morula
