// The calls into the JDK's MethodHandleNatives, which link whatever has no direct path.
#pragma once

#include <string_view>

#include "runtime/jdk/invoke/dex_constants.h"
#include "runtime/jdk/invoke/linkage.h"

namespace morula {

struct BootstrapCall {
  Class* caller = nullptr;
  Object* method = nullptr;
  Object* name = nullptr;
  // A MethodType or, for a constant, a Class.
  Object* type = nullptr;
  // Null if there are none.
  Array* arguments = nullptr;
};

MayThrow<LinkedCall> BootstrapCallSite(Thread* self, const BootstrapCall& call);
MayThrow<Object*> BootstrapConstant(Thread* self, const BootstrapCall& call);

// For MethodHandle.invoke, invokeExact and VarHandle's access modes.
MayThrow<LinkedCall> LinkInvoker(Thread* self, Class& caller, const Method& named,
                                 Object* method_type);

MayThrow<Object*> NewMethodType(Thread* self, const ResolvedType& type);
MayThrow<Object*> NewMethodHandle(Thread* self, Class& caller, ReferenceKind kind, Class& owner,
                                  std::string_view name, Object* type);

}  // namespace morula
