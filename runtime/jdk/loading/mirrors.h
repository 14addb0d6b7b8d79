// Makes the java.lang.Class object of each class, and bridges the two gaps in boot: classes that
// are linked before java.lang.Class, and classes that are linked before java.base is defined.
#pragma once

#include <atomic>
#include <mutex>
#include <vector>

#include "classlinker/linker_host.h"
#include "runtime/threads/thread.h"

namespace morula {

class Mirrors {
 public:
  // Room for the injected fields and those of java.lang.Class.
  static constexpr uint32_t kStaticsOffset = 96;

  MayThrow<> Create(Thread* self, Class& klass, const DefineOptions& options);

  // Gives the classes so far their module.
  void SetJavaBase(Object* module);
  void set_boot_unnamed_module(Object* module) { boot_unnamed_module_ = module; }

 private:
  void LearnLayout(Class& class_class);
  MayThrow<> Allocate(Thread* self, Class& klass, const DefineOptions& options);
  Object* ModuleFor(Thread* self, const Class& klass);

  Class* class_class_ = nullptr;
  uint32_t loader_offset_ = 0;
  uint32_t module_offset_ = 0;
  uint32_t component_type_offset_ = 0;
  uint32_t class_data_offset_ = 0;
  Object* boot_unnamed_module_ = nullptr;

  std::atomic<Object*> java_base_ = nullptr;
  std::mutex early_mutex_;
  // Every class that was linked before java.base was defined.
  std::vector<Class*> early_classes_;
};

}  // namespace morula
