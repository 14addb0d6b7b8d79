// The natives that look at the calling classes: Reflection.getCallerClass and access control.
#include "runtime/jdk/natives/callers.h"

#include <algorithm>

#include "runtime/jdk/exceptions.h"
#include "runtime/jdk/java_arrays.h"
#include "runtime/jdk/loading/class_origins.h"
#include "runtime/jdk/loading/loader_state.h"
#include "runtime/jdk/method_annotations.h"
#include "runtime/jdk/natives/vm_natives.h"
#include "runtime/stack_walk.h"

namespace morula {
namespace {

constexpr const char* kContext = "Ljava/security/AccessControlContext;";
constinit JdkClass context_class{kContext};
constinit JdkField context_domains{kContext, "context"};
constinit JdkField context_privileged_context{kContext, "privilegedContext"};
constinit JdkField context_is_privileged{kContext, "isPrivileged"};
constinit JdkField context_is_authorized{kContext, "isAuthorized"};
constinit JdkClass domain_class{"Ljava/security/ProtectionDomain;"};
constinit JdkField thread_inherited_context{"Ljava/lang/Thread;", "inheritedAccessControlContext"};
constinit JdkMethod execute_privileged{
    "Ljava/security/AccessController;", "executePrivileged",
    "(Ljava/security/PrivilegedAction;Ljava/security/AccessControlContext;Ljava/lang/Class;)"
    "Ljava/lang/Object;"};
constinit JdkMethod action_run{"Ljava/security/PrivilegedAction;", "run", "()Ljava/lang/Object;"};
constinit JdkMethod exception_action_run{"Ljava/security/PrivilegedExceptionAction;", "run",
                                         "()Ljava/lang/Object;"};

std::optional<CodePosition> NextCaller(StackWalk& walk) {
  std::optional<CodePosition> frame = walk.Next();
  while (frame && IsReflectionFrame(*frame->method)) frame = walk.Next();
  return frame;
}

// It has no frame of its own, so the first frame is the caller-sensitive method.
MayThrow<Class*> GetCallerClass(Thread* self) {
  StackWalk walk(self);
  const std::optional<CodePosition> sensitive = walk.Next();
  if (!sensitive || !IsCallerSensitive(*sensitive->method)) {
    return ThrowNew(self, kInternalError, "CallerSensitive annotation expected at frame 1");
  }
  const std::optional<CodePosition> caller = NextCaller(walk);
  return caller ? caller->method->declaring_class.get() : nullptr;
}

MayThrow<Array*> GetClassContext(Thread* self) {
  std::vector<Class*> classes;
  StackWalk walk(self);
  while (const std::optional<CodePosition> frame = NextCaller(walk)) {
    if (!frame->method->IsNative()) classes.push_back(frame->method->declaring_class);
  }
  return NewClassArray(self, classes);
}

Object* LatestUserDefinedLoader(Thread* self) {
  StackWalk walk(self);
  while (const std::optional<CodePosition> frame = NextCaller(walk)) {
    const Class& klass = *frame->method->declaring_class;
    const bool is_accessor = klass.traits & kTraitUnchecked;
    if (!is_accessor && !IsPrivilegedLoader(*klass.loader)) {
      return klass.loader->peer();
    }
  }
  return nullptr;
}

template <JdkMethod& kRun>
MayThrow<Object*> ExecutePrivileged(Thread* self, Object* action, Object* context, Class* caller) {
  const ScopedPrivilege privilege(self, context, caller);
  return CallVirtual<Object*>(self, kRun(self), action);
}

// The classes outside the boot loader on the stack, down to the innermost privileged scope.
std::vector<Class*> UnprivilegedClasses(Thread* self, const ScopedPrivilege* privilege) {
  std::vector<Class*> classes;
  const auto add = [&](Class* klass) {
    if (klass != nullptr && !klass->loader->IsBoot() &&
        std::ranges::find(classes, klass) == classes.end()) {
      classes.push_back(klass);
    }
  };
  const Method* marker = privilege ? ScopedPrivilege::Marker(self) : nullptr;
  StackWalk walk(self);
  for (auto frame = walk.Next(); frame && frame->method != marker; frame = walk.Next()) {
    add(frame->method->declaring_class);
  }
  if (privilege != nullptr) add(privilege->caller());
  return classes;
}

MayThrow<Object*> GetStackContext(Thread* self) {
  const ScopedPrivilege* privilege = ScopedPrivilege::Innermost();
  Object* privileged_context = privilege ? privilege->context() : nullptr;
  // Each domain is kept alive by its class.
  std::vector<Object*> domains;
  for (Class* klass : UnprivilegedClasses(self, privilege)) {
    Object* domain = TRY(ProtectionDomainOf(self, klass));
    if (domain && std::ranges::find(domains, domain) == domains.end()) domains.push_back(domain);
  }
  if (domains.empty() && privilege != nullptr && privileged_context == nullptr) return nullptr;

  Object* context = TRY(Instantiate(self, context_class(self)));
  if (!domains.empty()) {
    const auto itself = [](Object* domain) -> MayThrow<Object*> { return domain; };
    context_domains.SetRef(self, context,
                           TRY(NewArrayFrom(self, domain_class(self), domains, itself)));
  }
  context_privileged_context.SetRef(self, context, privileged_context);
  context_is_privileged.Set<bool>(self, context, privilege != nullptr);
  context_is_authorized.Set<bool>(self, context, true);
  return context;
}

Object* GetInheritedContext(Thread* self) {
  return thread_inherited_context.GetRef(self, self->peer);
}

constexpr VmNative kReflection[] = {{"getCallerClass", "", kLeafNative<GetCallerClass>}};
constexpr VmNative kSecurityManager[] = {{"getClassContext", "", kLeafNative<GetClassContext>}};
constexpr VmNative kVm[] = {{"latestUserDefinedLoader0", "", kNative<LatestUserDefinedLoader>}};

constexpr VmNative kAccessController[] = {
    {"executePrivileged",
     "(Ljava/security/PrivilegedAction;Ljava/security/AccessControlContext;Ljava/lang/Class;)"
     "Ljava/lang/Object;",
     kLeafNative<ExecutePrivileged<action_run>>},
    {"executePrivileged", "", kLeafNative<ExecutePrivileged<exception_action_run>>},
    {"getStackAccessControlContext", "", kNative<GetStackContext>},
    {"getInheritedAccessControlContext", "", kLeafNative<GetInheritedContext>},
    {"getProtectionDomain", "", kNative<ProtectionDomainOf>},
};

constexpr VmNativeClass kClasses[] = {
    {"Ljdk/internal/reflect/Reflection;", kReflection},
    {"Ljava/lang/SecurityManager;", kSecurityManager},
    {"Ljdk/internal/misc/VM;", kVm},
    {"Ljava/security/AccessController;", kAccessController},
};

}  // namespace

std::span<const VmNativeClass> CallerNatives() { return kClasses; }

Method* ScopedPrivilege::Marker(Thread* self) { return execute_privileged(self); }

bool IsReflectionFrame(const Method& method) {
  const Class& klass = *method.declaring_class;
  if (klass.traits & kTraitUnchecked) {
    for (const Class* ancestor = &klass; ancestor; ancestor = ancestor->super_class) {
      if (ancestor->descriptor() == "Ljdk/internal/reflect/MethodAccessorImpl;") return true;
    }
  }
  if (!klass.loader->IsBoot()) return false;
  if (klass.descriptor() == "Ljava/lang/reflect/Method;") return method.name() == "invoke";
  return (method.access_flags & kAccDerived) || IsCompiledLambdaForm(method);
}

}  // namespace morula
