#include "runtime/jdk/heap_support.h"

#include <string>
#include <utility>

#include "runtime/call.h"
#include "runtime/fatal.h"
#include "runtime/heap/heap.h"
#include "runtime/heap/roots.h"
#include "runtime/jdk/exceptions.h"
#include "runtime/jdk/members.h"
#include "runtime/runtime.h"
#include "runtime/threads/thread_list.h"

namespace morula {
namespace {

constinit JdkMethod register_finalizer{"Ljava/lang/ref/Finalizer;", "register",
                                       "(Ljava/lang/Object;)V"};
constinit JdkField error_stack_trace{"Ljava/lang/Throwable;", "stackTrace"};
constinit JdkField error_suppressed{"Ljava/lang/Throwable;", "suppressedExceptions"};

constinit Object* spare_out_of_memory_error = nullptr;
constinit thread_local bool is_making_out_of_memory_error = false;

uint32_t ReferenceFieldOffset(const Class& reference, std::string_view name) {
  const Field* field = reference.FindDeclaredField(name);
  if (field == nullptr) Fatal("this JDK has no field java.lang.ref.Reference." + std::string(name));
  return field->offset;
}

}  // namespace

bool ReferenceLayout::HasQueue(Object* reference) const {
  const Object* target = reference->GetRef(queue);
  return target != nullptr && target->klass->descriptor() != "Ljava/lang/ref/ReferenceQueue$Null;";
}

const ReferenceLayout& ReferenceLayoutOf(const Class& reference_class) {
  const Class& reference = *reference_class.display[1];
  static const ReferenceLayout layout{.referent = ReferenceFieldOffset(reference, "referent"),
                                      .queue = ReferenceFieldOffset(reference, "queue"),
                                      .next = ReferenceFieldOffset(reference, "next"),
                                      .discovered = ReferenceFieldOffset(reference, "discovered")};
  return layout;
}

MayThrow<> RegisterFinalizer(Thread* self, Object* object) {
  return Call(self, register_finalizer(self), object);
}

MayThrow<> StartHeapServices(Thread* self) {
  Runtime& runtime = *self->runtime;
  runtime.heap->OnPendingReferences([&runtime] { runtime.threads->LaunchDeferred(); });

  (void)ThrowNew(self, kOutOfMemoryError, "Java heap space");
  if (!IsPending(self, kOutOfMemoryError)) return Thrown{};
  Object* error = self->TakeException();
  // With these null, Throwable treats it as immutable, so all threads can share it.
  for (JdkField* field : {&error_stack_trace, &throwable_field::backtrace, &throwable_field::cause,
                          &error_suppressed}) {
    field->SetRef(self, error, nullptr);
  }
  throwable_field::depth.Set<int32_t>(self, error, 0);
  KeepAlive(self, *error->klass->loader, error);
  spare_out_of_memory_error = error;
  return {};
}

Thrown ThrowOutOfMemory(Thread* self, std::string_view message) {
  if (spare_out_of_memory_error == nullptr) {
    Fatal("the heap is too small for the JDK to start: raise -Xmx");
  }
  if (std::exchange(is_making_out_of_memory_error, true)) {
    return Throw(self, spare_out_of_memory_error);
  }
  (void)ThrowNew(self, kOutOfMemoryError, message);
  is_making_out_of_memory_error = false;
  return {};
}

}  // namespace morula
