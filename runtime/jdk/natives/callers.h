// What the stack says about who is calling: for caller-sensitive methods and access control.
#pragma once

#include "runtime/threads/thread.h"

namespace morula {

// True for the frames that stand between a reflective call and its target: Method.invoke, the
// JDK's accessors, and the machinery of method handles.
bool IsReflectionFrame(const Method& method);

// What AccessController.doPrivileged does: a check of permissions looks no further than this scope,
// `caller`'s protection domain and `context`. Either may be null.
class ScopedPrivilege {
 public:
  [[gnu::always_inline]] ScopedPrivilege(Thread* self, Object* context, Class* caller)
      : boundary_(self, BoundaryKind::kNativeMethod, Marker(self)),
        context_(context),
        caller_(caller),
        outer_(innermost) {
    innermost = this;
  }
  ~ScopedPrivilege() { innermost = outer_; }
  ScopedPrivilege(const ScopedPrivilege&) = delete;
  ScopedPrivilege& operator=(const ScopedPrivilege&) = delete;

  // The hidden method that stands for such a scope in a stack walk.
  static Method* Marker(Thread* self);
  static const ScopedPrivilege* Innermost() { return innermost; }

  Object* context() const { return context_; }
  Class* caller() const { return caller_; }

 private:
  static inline thread_local const ScopedPrivilege* innermost = nullptr;

  ScopedBoundary boundary_;
  Object* context_;
  Class* caller_;
  const ScopedPrivilege* outer_;
};

}  // namespace morula
