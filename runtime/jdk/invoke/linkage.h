// Links the instructions that java.lang.invoke defines. Each result is made once and kept as long
// as the caller's class, so the interpreter and compiled code may embed it.
//
// Lambdas, string concatenation, record methods and VarHandle accesses link without running any
// bootstrap method. Whatever those paths decline goes through the JDK's MethodHandleNatives.
#pragma once

#include <memory>
#include <optional>
#include <string_view>

#include "classlinker/may_throw.h"
#include "runtime/threads/thread.h"

namespace morula {

class LinkTable;

// What has been linked so far.
class Linkage {
 public:
  Linkage();
  ~Linkage();

  LinkTable& table() const { return *table_; }

 private:
  std::unique_ptr<LinkTable> table_;
};

// What a linked instruction does: it calls `target` with its own argument words, followed by
// `appendix` if there is one. The target's class is initialised. It returns the instruction's type.
// A target with kAccDerived has no code, and the instruction's own types describe its words.
struct LinkedCall {
  Method* target;
  Object* appendix;
};

// The static method of a lambda's class that its call site links to. HotSpot's have none, so
// reflection leaves it out.
inline constexpr std::string_view kLambdaFactoryName = "get$Lambda";

// invoke-custom. A failure is remembered, and thrown again.
MayThrow<LinkedCall> LinkCallSite(Thread* self, Method& caller, CallSiteIndex site);
// invoke-polymorphic. The receiver is the first word, and the instruction checks it for null.
MayThrow<LinkedCall> LinkPolymorphic(Thread* self, Class& caller, MethodIndex method,
                                     ProtoIndex proto);
// True for MethodHandle's linkTo methods, which DEX calls with invoke-static. Such a call links
// through LinkPolymorphic too, with the prototype that `method` has, and has no receiver.
bool NamesStaticPolymorphic(const DexFile& dex, MethodIndex method);
MayThrow<Object*> ResolveMethodHandle(Thread* self, Class& caller, MethodHandleIndex handle);
MayThrow<Object*> ResolveMethodType(Thread* self, Class& caller, ProtoIndex proto);

// For a zygote: links the instruction if that runs no bootstrap method and no static initialiser.
// It may load classes through the caller's loader. A failure leaves nothing pending or remembered.
std::optional<LinkedCall> PrelinkCallSite(Thread* self, Method& caller, CallSiteIndex site);
std::optional<LinkedCall> PrelinkPolymorphic(Thread* self, Class& caller, MethodIndex method,
                                             ProtoIndex proto);

// For a compiler: the result if the instruction is linked already. They need no Thread.
std::optional<LinkedCall> PeekCallSite(Runtime& runtime, const Method& caller, CallSiteIndex site);
std::optional<LinkedCall> PeekPolymorphic(Runtime& runtime, const Class& caller, MethodIndex method,
                                          ProtoIndex proto);

}  // namespace morula
