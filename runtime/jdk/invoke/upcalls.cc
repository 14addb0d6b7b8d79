#include "runtime/jdk/invoke/upcalls.h"

#include "classlinker/class_linker.h"
#include "runtime/call.h"
#include "runtime/heap/allocation.h"
#include "runtime/jdk/exceptions.h"
#include "runtime/jdk/invoke/member_names.h"
#include "runtime/jdk/java_arrays.h"
#include "runtime/jdk/members.h"
#include "runtime/jdk/strings.h"
#include "runtime/runtime.h"

namespace morula {
namespace {

constexpr const char* kNatives = "Ljava/lang/invoke/MethodHandleNatives;";

// The JDK's classes depend on each other in a cycle, which this order of initialisation breaks.
MayThrow<Method*> Upcall(Thread* self, JdkMethod& method) {
  static constinit JdkClass method_handle{"Ljava/lang/invoke/MethodHandle;"};
  static constinit JdkClass member_name{"Ljava/lang/invoke/MemberName;"};
  TRY(self->runtime->linker->EnsureInitialized(self, method_handle(self)));
  TRY(self->runtime->linker->EnsureInitialized(self, member_name(self)));
  return method(self);
}

// JVMS 5.4.3.6: what a bootstrap method throws comes out wrapped, unless it is an Error.
MayThrow<Object*> WrapFailure(Thread* self, MayThrow<Object*> result) {
  if (result.ok() || IsPending(self, kError)) return result;
  return ThrowWithCause(self, kBootstrapMethodError, "bootstrap method initialization exception",
                        self->TakeException());
}

MayThrow<LinkedCall> CallOf(Thread* self, Object* invoker, Array* appendix_box) {
  Method* target = MethodOfMemberName(self, invoker);
  TRY(self->runtime->linker->EnsureInitialized(self, target->declaring_class));
  return LinkedCall{target, appendix_box->GetElement(0)};
}

MayThrow<Array*> NewAppendixBox(Thread* self) {
  return AllocateArray(self, jdk_class::object_array(self), 1);
}

}  // namespace

// The index that this and the next upcall take is a constant pool's, and the JDK ignores it.
MayThrow<LinkedCall> BootstrapCallSite(Thread* self, const BootstrapCall& call) {
  static constinit JdkMethod link{
      kNatives, "linkCallSite",
      "(Ljava/lang/Object;ILjava/lang/Object;Ljava/lang/Object;Ljava/lang/Object;"
      "Ljava/lang/Object;[Ljava/lang/Object;)Ljava/lang/invoke/MemberName;"};
  Array* box = TRY(NewAppendixBox(self));
  Object* invoker =
      TRY(WrapFailure(self, Call<Object*>(self, TRY(Upcall(self, link)), call.caller, 0,
                                          call.method, call.name, call.type, call.arguments, box)));
  return CallOf(self, invoker, box);
}

MayThrow<Object*> BootstrapConstant(Thread* self, const BootstrapCall& call) {
  static constinit JdkMethod link{kNatives, "linkDynamicConstant",
                                  "(Ljava/lang/Object;ILjava/lang/Object;Ljava/lang/Object;"
                                  "Ljava/lang/Object;Ljava/lang/Object;)Ljava/lang/Object;"};
  return WrapFailure(self, Call<Object*>(self, TRY(Upcall(self, link)), call.caller, 0, call.method,
                                         call.name, call.type, call.arguments));
}

MayThrow<LinkedCall> LinkInvoker(Thread* self, Class& caller, const Method& named,
                                 Object* method_type) {
  static constinit JdkMethod link{
      kNatives, "linkMethod",
      "(Ljava/lang/Class;ILjava/lang/Class;Ljava/lang/String;Ljava/lang/Object;"
      "[Ljava/lang/Object;)Ljava/lang/invoke/MemberName;"};
  Array* box = TRY(NewAppendixBox(self));
  Object* name = TRY(InternText(self, named.name()));
  Object* invoker = TRY(Call<Object*>(self, TRY(Upcall(self, link)), &caller,
                                      static_cast<int32_t>(ReferenceKind::kInvokeVirtual),
                                      named.declaring_class.get(), name, method_type, box));
  return CallOf(self, invoker, box);
}

MayThrow<Object*> NewMethodType(Thread* self, const ResolvedType& type) {
  static constinit JdkMethod find{kNatives, "findMethodHandleType",
                                  "(Ljava/lang/Class;[Ljava/lang/Class;)"
                                  "Ljava/lang/invoke/MethodType;"};
  Array* parameters = TRY(NewClassArray(self, type.parameters));
  return Call<Object*>(self, TRY(Upcall(self, find)), type.result, parameters);
}

MayThrow<Object*> NewMethodHandle(Thread* self, Class& caller, ReferenceKind kind, Class& owner,
                                  std::string_view name, Object* type) {
  static constinit JdkMethod link{kNatives, "linkMethodHandleConstant",
                                  "(Ljava/lang/Class;ILjava/lang/Class;Ljava/lang/String;"
                                  "Ljava/lang/Object;)Ljava/lang/invoke/MethodHandle;"};
  Object* name_string = TRY(InternText(self, name));
  return Call<Object*>(self, TRY(Upcall(self, link)), &caller, static_cast<int32_t>(kind), &owner,
                       name_string, type);
}

}  // namespace morula
