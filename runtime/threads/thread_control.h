// The part of a thread that generated code never reads: its stacks, and what it sleeps on.
//
// A Thread and its control are reused but never freed. So a thread may unpark or interrupt one that
// is ending at that moment, and at worst wakes its successor early, which Java allows.
#pragma once

#include <atomic>
#include <cstddef>
#include <cstdint>
#include <functional>

#include "classlinker/low_memory.h"
#include "runtime/threads/futex.h"
#include "runtime/threads/thread.h"

namespace morula {

// The values of java.lang.Thread.threadStatus, which JVMTI defines.
enum class JavaStatus : int32_t {
  kNew = 0,
  kTerminated = 0x2,
  kRunnable = 0x5,
  kSleeping = 0xe1,
  kWaiting = 0x191,
  kTimedWaiting = 0x1a1,
  kParked = 0x291,
  kTimedParked = 0x2a1,
  kBlocked = 0x401,
};

struct ThreadControl {
  // Bits of `events`. Each interrupt adds kInterrupt, so that the word changes.
  static constexpr uint32_t kAsleep = 1;
  static constexpr uint32_t kPermit = 2;
  static constexpr uint32_t kNotified = 4;
  static constexpr uint32_t kInterrupt = 8;

  enum class Start : uint8_t { kNotYet, kQueued, kDeferred, kStarted };

  Thread thread;
  uint32_t id = 0;
  bool daemon = false;
  // The kernel's id; 0 until the thread runs.
  int32_t tid = 0;

  std::atomic<Start> start = Start::kNotYet;
  std::function<void(Thread*)> body;
  size_t java_stack_bytes = 0;
  // Both are empty until the thread runs.
  AddressRange native_stack{};
  AddressRange frame_stack{};

  std::atomic<uint32_t> events = 0;
  // Rises when the thread becomes safe while it is asked to.
  std::atomic<uint32_t> safepoints_reached = 0;
  // True if the end of a stop must wake the thread.
  std::atomic<bool> held_at_safepoint = false;
  // Fields of the peer or, without one, the two below them.
  volatile JavaStatus* status = &own_status;
  volatile bool* interrupted = &own_interrupted;
  JavaStatus own_status = JavaStatus::kRunnable;
  bool own_interrupted = false;
  // The object whose monitor the thread is waiting in or for. Its stack keeps that alive.
  Object* awaited = nullptr;
  uint64_t times_blocked = 0;
  uint64_t times_waited = 0;
};

// Shows Java another status than runnable until the end of the scope.
class ScopedStatus {
 public:
  ScopedStatus(Thread* self, JavaStatus status, Object* awaited = nullptr)
      : control_(*self->control), outer_(*control_.status) {
    control_.awaited = awaited;
    ++(status == JavaStatus::kBlocked ? control_.times_blocked : control_.times_waited);
    *control_.status = status;
  }
  ~ScopedStatus() {
    *control_.status = outer_;
    control_.awaited = nullptr;
  }
  ScopedStatus(const ScopedStatus&) = delete;
  ScopedStatus& operator=(const ScopedStatus&) = delete;

 private:
  ThreadControl& control_;
  JavaStatus outer_;
};

// For ThreadList: what Thread::Current gives.
void SetCurrentThread(Thread* thread);

}  // namespace morula
