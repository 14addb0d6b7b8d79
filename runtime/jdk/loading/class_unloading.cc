#include "runtime/jdk/loading/class_unloading.h"

#include "classlinker/class_linker.h"
#include "runtime/interpreter/method_body.h"
#include "runtime/jdk/invoke/link_table.h"
#include "runtime/jdk/jdk.h"
#include "runtime/jni/native_methods.h"

namespace morula {

void UnloadClasses(Runtime& runtime, const DeadLoaders& dead) {
  for (const ClassLoader* loader : dead) {
    for (const Class* klass : loader->DefinedClasses()) {
      ++runtime.jdk->unloaded_classes;
      for (const Method& method : klass->methods()) {
        if (MethodBody::Of(&method)) MethodBody::Slot(&method) = nullptr;
        if (method.IsNative()) Jni::Forget(method);
      }
    }
  }
  runtime.linkage->table().Forget(dead);
  runtime.jdk->constant_pools.Forget(dead);
  runtime.jdk->modules.Forget(dead);
  runtime.linker->Unload(dead);
}

}  // namespace morula
