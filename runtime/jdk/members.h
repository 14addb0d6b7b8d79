// Names of the JDK's classes, fields and methods, each looked up when it is first used:
//
//   constinit JdkField thread_name{"Ljava/lang/Thread;", "name"};
//   Object* name = thread_name.GetRef(self, peer);
//
// The first use may load the class, but never initialises it. A JDK that lacks one is fatal.
#pragma once

#include <atomic>

#include "runtime/threads/thread.h"

namespace morula {

class JdkClass {
 public:
  constexpr explicit JdkClass(const char* descriptor) : descriptor_(descriptor) {}

  Class* operator()(Thread* self) {
    Class* klass = class_.load(std::memory_order_acquire);
    return klass ? klass : Find(self);
  }

 private:
  Class* Find(Thread* self);

  const char* descriptor_;
  std::atomic<Class*> class_ = nullptr;
};

class JdkField {
 public:
  constexpr JdkField(const char* descriptor, const char* name)
      : descriptor_(descriptor), name_(name) {}

  // Within an instance or, for a static field, within the mirror.
  uint32_t Offset(Thread* self) {
    const uint32_t offset = offset_.load(std::memory_order_acquire);
    return offset != 0 ? offset : Find(self);
  }

  // For a static field, `object` is the class's mirror.
  template <typename T>
  T Get(Thread* self, Object* object) {
    return object->Get<T>(Offset(self));
  }
  template <typename T>
  void Set(Thread* self, Object* object, std::type_identity_t<T> value) {
    object->Set<T>(Offset(self), value);
  }
  Object* GetRef(Thread* self, Object* object) { return object->GetRef(Offset(self)); }
  void SetRef(Thread* self, Object* object, Object* value) { object->SetRef(Offset(self), value); }

 private:
  uint32_t Find(Thread* self);

  const char* descriptor_;
  const char* name_;
  std::atomic<uint32_t> offset_ = 0;
};

class JdkMethod {
 public:
  constexpr JdkMethod(const char* descriptor, const char* name, const char* signature)
      : descriptor_(descriptor), name_(name), signature_(signature) {}

  Method* operator()(Thread* self) {
    Method* method = method_.load(std::memory_order_acquire);
    return method ? method : Find(self);
  }

 private:
  Method* Find(Thread* self);

  const char* descriptor_;
  const char* name_;
  const char* signature_;
  std::atomic<Method*> method_ = nullptr;
};

// Classes that many files need.
namespace jdk_class {
inline constinit JdkClass object{"Ljava/lang/Object;"};
inline constinit JdkClass klass{"Ljava/lang/Class;"};
inline constinit JdkClass string{"Ljava/lang/String;"};
inline constinit JdkClass throwable{"Ljava/lang/Throwable;"};
inline constinit JdkClass byte_array{"[B"};
inline constinit JdkClass object_array{"[Ljava/lang/Object;"};
}  // namespace jdk_class

namespace throwable_field {
inline constinit JdkField message{"Ljava/lang/Throwable;", "detailMessage"};
inline constinit JdkField cause{"Ljava/lang/Throwable;", "cause"};
inline constinit JdkField backtrace{"Ljava/lang/Throwable;", "backtrace"};
inline constinit JdkField depth{"Ljava/lang/Throwable;", "depth"};
}  // namespace throwable_field

}  // namespace morula
