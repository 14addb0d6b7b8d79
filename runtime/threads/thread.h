// A thread that runs Java code. Compiled code and the interpreter read its first fields directly.
#pragma once

#include <atomic>
#include <cstdint>
#include <vector>

#include "runtime/frame.h"
#include "runtime/object.h"

namespace morula {

class Runtime;
struct JniEnv;
struct ThreadControl;

enum class ThreadState : uint8_t {
  // May touch objects, and must poll for safepoints.
  kRunnable,
  // In native code or blocked. A collection proceeds without it, so it must not change or read
  // references; the primitive contents of objects that it keeps alive are safe, as nothing moves.
  kSafe,
};

// Where the collector starts to scan a thread that is in the safe state.
struct SavedContext {
  uintptr_t stack_pointer;
  uintptr_t frame_pointer;
  // rbx and r12 to r15.
  uintptr_t callee_saved[5];
};

class Thread {
 public:
  // The pending exception, or null.
  Object* exception = nullptr;
  // The allocation buffer. The memory between them is zero.
  uint8_t* alloc_cursor = nullptr;
  uint8_t* alloc_limit = nullptr;
  // Java code throws StackOverflowError rather than take the native stack below `stack_limit`, or
  // the frame stack below `frame_limit`. Room to build the error lies beyond both.
  uintptr_t stack_limit = 0;
  uintptr_t frame_limit = 0;
  // The newest record of the frame stack, and so also its stack pointer. It starts at the top of
  // that stack, which holds no record.
  Frame* top_frame = nullptr;
  // Null while the thread has no Java frame.
  Boundary* top_boundary = nullptr;
  // Non-zero asks the thread to call ReachSafepoint.
  std::atomic<uint32_t> safepoint_requested = 0;
  // The lock word of an object that this thread has locked once, thinly.
  uint32_t thin_lock_word = 0;
  // Its java.lang.Thread.
  Object* peer = nullptr;
  Runtime* runtime = nullptr;

  std::atomic<ThreadState> state = ThreadState::kRunnable;
  // See ScopedStackReserve.
  bool uses_stack_reserve = false;
  SavedContext context{};
  // Roots of this thread: JNI's local references, and LocalRoots.
  std::vector<Object*> local_roots;
  // Made by JNI when first needed.
  JniEnv* jni_env = nullptr;
  // What only threads/ needs: stacks, parking, the monitor being awaited.
  ThreadControl* control = nullptr;

  // Null on a thread that is not attached. For callers that cannot be handed the thread.
  static Thread* Current();

  void PollSafepoint() {
    if (safepoint_requested.load(std::memory_order_relaxed)) [[unlikely]]
      ReachSafepoint();
  }
  // Waits until whoever stopped the world has finished. Throws nothing.
  void ReachSafepoint();

  // `context` must be saved. Use ScopedSafe or ScopedRunnable.
  void BecomeSafe();
  void BecomeRunnable();

  Object* TakeException() {
    Object* thrown = exception;
    exception = nullptr;
    return thrown;
  }
};

// Puts a runnable thread in the safe state around a blocking call or a call of foreign code.
class ScopedSafe {
 public:
  // Inlined, so that the saved registers are those of a frame that outlives the scope.
  [[gnu::always_inline]] explicit ScopedSafe(Thread* self) : self_(self) {
    asm volatile(
        "mov %%rsp, 0(%0)\n mov %%rbp, 8(%0)\n mov %%rbx, 16(%0)\n mov %%r12, 24(%0)\n"
        "mov %%r13, 32(%0)\n mov %%r14, 40(%0)\n mov %%r15, 48(%0)"
        :
        : "r"(&self->context)
        : "memory");
    self->BecomeSafe();
  }
  ~ScopedSafe() { self_->BecomeRunnable(); }
  ScopedSafe(const ScopedSafe&) = delete;
  ScopedSafe& operator=(const ScopedSafe&) = delete;

 private:
  Thread* self_;
};

// Makes a safe thread runnable while foreign code calls back into the runtime.
class ScopedRunnable {
 public:
  explicit ScopedRunnable(Thread* self) : self_(self), outer_(self->context) {
    self->BecomeRunnable();
  }
  ~ScopedRunnable() {
    self_->context = outer_;
    self_->BecomeSafe();
  }
  ScopedRunnable(const ScopedRunnable&) = delete;
  ScopedRunnable& operator=(const ScopedRunnable&) = delete;

 private:
  Thread* self_;
  SavedContext outer_;
};

// Lets the runtime use part of the room beyond both stack limits, to build a StackOverflowError.
class ScopedStackReserve {
 public:
  static constexpr uintptr_t kBytes = 48 << 10;

  explicit ScopedStackReserve(Thread* self) : self_(self->uses_stack_reserve ? nullptr : self) {
    if (!self_) return;
    self_->uses_stack_reserve = true;
    self_->stack_limit -= kBytes;
    self_->frame_limit -= kBytes;
  }
  ~ScopedStackReserve() {
    if (!self_) return;
    self_->uses_stack_reserve = false;
    self_->stack_limit += kBytes;
    self_->frame_limit += kBytes;
  }
  ScopedStackReserve(const ScopedStackReserve&) = delete;
  ScopedStackReserve& operator=(const ScopedStackReserve&) = delete;

 private:
  Thread* self_;
};

// Pushes a Boundary for the enclosing function. It needs no overflow check: each one is followed
// by a check before the next, and the frame stack has room to spare.
class ScopedBoundary {
 public:
  [[gnu::always_inline]] ScopedBoundary(Thread* self, BoundaryKind kind, Method* method = nullptr)
      : self_(self), boundary_(reinterpret_cast<Boundary*>(self->top_frame) - 1) {
    boundary_->caller = self->top_frame;
    boundary_->pc = nullptr;
    boundary_->method = method;
    boundary_->previous = self->top_boundary;
    boundary_->native_frame = reinterpret_cast<uintptr_t>(__builtin_frame_address(0));
    boundary_->kind = kind;
    self->top_frame = self->top_boundary = boundary_;
  }
  ~ScopedBoundary() {
    self_->top_frame = boundary_->caller;
    self_->top_boundary = boundary_->previous;
  }
  ScopedBoundary(const ScopedBoundary&) = delete;
  ScopedBoundary& operator=(const ScopedBoundary&) = delete;

  Boundary* get() const { return boundary_; }

 private:
  Thread* self_;
  Boundary* boundary_;
};

}  // namespace morula
