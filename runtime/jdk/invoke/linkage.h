// Links the instructions that java.lang.invoke defines. Each result is made once and kept as long
// as the caller's class, so the interpreter and compiled code may embed it.
#pragma once

#include <optional>

#include "classlinker/may_throw.h"
#include "runtime/threads/thread.h"

namespace morula {

// What a linked instruction does: it calls `target` with its own argument words, followed by
// `appendix` if there is one. The target's class is initialised. It returns the instruction's type.
struct LinkedCall {
  Method* target;
  Object* appendix;
};

// invoke-custom. A failure is remembered, and thrown again.
MayThrow<LinkedCall> LinkCallSite(Thread* self, Method& caller, CallSiteIndex site);
// invoke-polymorphic. The receiver is the first word, and the instruction checks it for null.
MayThrow<LinkedCall> LinkPolymorphic(Thread* self, Class& caller, MethodIndex method,
                                     ProtoIndex proto);
MayThrow<Object*> ResolveMethodHandle(Thread* self, Class& caller, MethodHandleIndex handle);
MayThrow<Object*> ResolveMethodType(Thread* self, Class& caller, ProtoIndex proto);

// For a compiler: the result if the instruction is linked already. They need no Thread.
std::optional<LinkedCall> PeekCallSite(Runtime& runtime, const Method& caller, CallSiteIndex site);
std::optional<LinkedCall> PeekPolymorphic(Runtime& runtime, const Class& caller, MethodIndex method,
                                          ProtoIndex proto);

}  // namespace morula
