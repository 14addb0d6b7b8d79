// Allocates mirrors and fills in the fields that Java code expects the runtime to set.
#include "runtime/jdk/loading/mirrors.h"

#include "runtime/fatal.h"
#include "runtime/heap/allocation.h"
#include "runtime/jdk/loading/modules.h"
#include "runtime/jdk/members.h"

namespace morula {
namespace {

constinit JdkField loader_unnamed_module{"Ljava/lang/ClassLoader;", "unnamedModule"};

uint32_t OffsetOf(const Class& class_class, std::string_view name) {
  const Field* field = class_class.FindDeclaredField(name);
  if (field == nullptr) Fatal("this JDK has no field java.lang.Class." + std::string(name));
  return field->offset;
}

}  // namespace

MayThrow<> Mirrors::Create(Thread* self, Class& klass, const DefineOptions& options) {
  if (class_class_ != nullptr) return Allocate(self, klass, options);
  early_classes_.push_back(&klass);
  if (klass.object_kind != ObjectKind::kMirror) return {};
  LearnLayout(klass);
  for (Class* waiting : std::exchange(early_classes_, {})) TRY(Allocate(self, *waiting, {}));
  return {};
}

void Mirrors::LearnLayout(Class& class_class) {
  if (class_class.instance_size > kStaticsOffset) Fatal("this JDK's java.lang.Class is too large");
  class_class_ = &class_class;
  loader_offset_ = OffsetOf(class_class, "classLoader");
  module_offset_ = OffsetOf(class_class, "module");
  component_type_offset_ = OffsetOf(class_class, "componentType");
  class_data_offset_ = OffsetOf(class_class, "classData");
}

MayThrow<> Mirrors::Allocate(Thread* self, Class& klass, const DefineOptions& options) {
  Mirror* mirror = TRY(AllocateMirror(self, class_class_, &klass));
  klass.mirror = mirror;
  mirror->SetRef(loader_offset_, klass.loader->peer());
  mirror->SetRef(class_data_offset_, options.class_data);
  mirror->SetRef(offsetof(Mirror, protection_domain), options.protection_domain);
  if (klass.IsArray()) mirror->SetRef(component_type_offset_, klass.component_type->mirror);
  if (java_base_.load(std::memory_order_acquire) == nullptr) {
    const std::scoped_lock lock(early_mutex_);
    if (java_base_ == nullptr) {
      early_classes_.push_back(&klass);
      return {};
    }
  }
  mirror->SetRef(module_offset_, ModuleFor(self, klass));
  return {};
}

Object* Mirrors::ModuleFor(Thread* self, const Class& klass) {
  if (const Module* module = ModuleOf(self, klass)) return module->peer;
  if (klass.loader->IsBoot()) return boot_unnamed_module_;
  return loader_unnamed_module.GetRef(self, klass.loader->peer());
}

void Mirrors::SetJavaBase(Object* module) {
  const std::scoped_lock lock(early_mutex_);
  for (const Class* klass : std::exchange(early_classes_, {})) {
    klass->mirror->SetRef(module_offset_, module);
  }
  java_base_.store(module, std::memory_order_release);
}

}  // namespace morula
