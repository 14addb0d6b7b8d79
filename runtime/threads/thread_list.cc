#include "runtime/threads/thread_list.h"

#include <fmt/core.h>
#include <pthread.h>
#include <sys/mman.h>

#include <algorithm>
#include <cstring>
#include <memory>

#include "runtime/heap/allocation.h"
#include "runtime/heap/heap.h"
#include "runtime/options/java_options.h"
#include "runtime/runtime.h"
#include "runtime/threads/monitor_table.h"
#include "runtime/threads/stacks.h"

namespace morula {
namespace {

using Start = ThreadControl::Start;

constexpr size_t kDefaultJavaStack = 1 << 20;
constexpr size_t kMinJavaStack = 128 << 10;
constexpr size_t kMaxJavaStack = 1 << 30;

// The lowest page faults.
Result<AddressRange> MapStack(size_t bytes) {
  void* memory = mmap(nullptr, kPageSize + bytes, PROT_READ | PROT_WRITE,
                      MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE | MAP_STACK, -1, 0);
  if (memory == MAP_FAILED) {
    return Fail(fmt::format("cannot map a stack of {} bytes: {}", bytes, std::strerror(errno)));
  }
  madvise(memory, kPageSize + bytes, MADV_NOHUGEPAGE);
  mprotect(memory, kPageSize, PROT_NONE);
  const uintptr_t begin = reinterpret_cast<uintptr_t>(memory) + kPageSize;
  return AddressRange{begin, begin + bytes};
}

void UnmapStack(AddressRange stack) {
  munmap(reinterpret_cast<void*>(stack.begin - kPageSize), kPageSize + stack.size());
}

AddressRange OwnNativeStack() {
  pthread_attr_t attributes;
  void* bottom = nullptr;
  size_t size = 0;
  pthread_getattr_np(pthread_self(), &attributes);
  pthread_attr_getstack(&attributes, &bottom, &size);
  pthread_attr_destroy(&attributes);
  return {reinterpret_cast<uintptr_t>(bottom), reinterpret_cast<uintptr_t>(bottom) + size};
}

// Makes a listed thread the calling one. A collection may be looking at it until it is runnable.
void Begin(Thread* self, AddressRange native_stack, AddressRange frame_stack) {
  SetCurrentThread(self);
  self->BecomeRunnable();
  self->control->start = Start::kStarted;
  self->control->tid = gettid();
  self->control->native_stack = native_stack;
  self->control->frame_stack = frame_stack;
  self->top_frame = reinterpret_cast<Frame*>(frame_stack.end);
  SetStackLimits(*self);
}

}  // namespace

ThreadList::ThreadList(Runtime& runtime) : runtime_(runtime), monitors_(new MonitorTable) {}

ThreadList::~ThreadList() {
  for (const ThreadControl* control : unused_) delete control;
  delete monitors_;
}

size_t ThreadList::JavaStackBytes(size_t requested) const {
  if (requested == 0) requested = runtime_.options->stack_bytes;
  return requested == 0 ? kDefaultJavaStack : std::clamp(requested, kMinJavaStack, kMaxJavaStack);
}

void ThreadList::LockStops(Thread* self) {
  if (!self) return stop_mutex_.lock();
  if (stop_mutex_.try_lock()) return;
  const ScopedSafe safe(self);
  stop_mutex_.lock();
}

Result<Thread*> ThreadList::Add(Object* peer, bool daemon, size_t stack_bytes) {
  LockStops(Thread::Current());
  const std::lock_guard stops(stop_mutex_, std::adopt_lock);
  const std::lock_guard lock(mutex_);
  if (counts_.started == 0 && runtime_.heap) {
    runtime_.heap->AddWeakTable([this](const Survivors& alive) { monitors_->Sweep(alive); });
  }
  if (unused_.empty()) {
    if (threads_.size() > lock_word::kOwnerMask) return Fail("there are too many threads");
    unused_.push_back(new ThreadControl{.id = static_cast<uint32_t>(threads_.size())});
    threads_.push_back(nullptr);
  }
  ThreadControl* control = unused_.back();
  unused_.pop_back();
  const uint32_t id = control->id;
  std::destroy_at(control);
  new (control)
      ThreadControl{.id = id, .daemon = daemon, .java_stack_bytes = JavaStackBytes(stack_bytes)};

  Thread& thread = control->thread;
  thread.state = ThreadState::kSafe;
  thread.thin_lock_word = id;
  thread.peer = peer;
  thread.runtime = &runtime_;
  thread.control = control;
  threads_[id] = &thread;
  ++counts_.started;
  counts_.daemons += daemon;
  counts_.peak = std::max(counts_.peak, ++counts_.live);
  return &thread;
}

void ThreadList::Remove(Thread* self, Thread* thread) {
  ReleaseThreadBuffers(thread);
  LockStops(self);
  if (thread == self) SetCurrentThread(nullptr);
  const std::lock_guard stops(stop_mutex_, std::adopt_lock);
  const std::lock_guard lock(mutex_);
  threads_[thread->control->id] = nullptr;
  unused_.push_back(thread->control);
  --counts_.live;
  counts_.daemons -= thread->control->daemon;
  ++departures_;
  FutexWake(departures_);
}

// The frame stack takes the top of `stacks`, and the native stack the rest.
void ThreadList::RunOn(Thread* self, AddressRange stacks, size_t frame_bytes, const Body& body) {
  const AddressRange native_stack{stacks.begin, stacks.end - frame_bytes};
  const auto run = [&] {
    Begin(self, native_stack, {native_stack.end, stacks.end});
    body(self);
    Remove(self, self);
  };
  // By reference: a thread's first malloc costs it an arena.
  CallOnStack(native_stack, std::cref(run));
}

Result<> ThreadList::RunAttached(const Body& body) {
  // Addresses for the largest -Xss, which a forked child may ask for.
  size_t room = kMaxJavaStack;
  Result<AddressRange> stacks = MapStack(NativeStackBytes(room) + FrameStackBytes(room));
  if (!stacks) {
    room = JavaStackBytes(0);
    stacks = MapStack(NativeStackBytes(room) + FrameStackBytes(room));
  }
  if (!stacks) return Fail(stacks.error());
  const Result<Thread*> self = Add(nullptr, false, 0);
  if (self) RunOn(*self, *stacks, FrameStackBytes(room), body);
  UnmapStack(*stacks);
  return self ? Result<>() : Fail(self.error());
}

Result<Thread*> ThreadList::Attach(bool daemon) {
  const Result<AddressRange> frames = MapStack(FrameStackBytes(JavaStackBytes(0)));
  if (!frames) return Fail(frames.error());
  Result<Thread*> self = Add(nullptr, daemon, 0);
  if (self) {
    Begin(*self, OwnNativeStack(), *frames);
  } else {
    UnmapStack(*frames);
  }
  return self;
}

void ThreadList::Detach(Thread* self) {
  const AddressRange frames = self->control->frame_stack;
  Remove(self, self);
  UnmapStack(frames);
}

Result<Thread*> ThreadList::Create(Object* peer, bool daemon, size_t stack_bytes, Body body) {
  Result<Thread*> thread = Add(peer, daemon, stack_bytes);
  if (thread) (*thread)->control->body = std::move(body);
  return thread;
}

void* ThreadList::RunLaunched(void* thread) {
  auto* self = static_cast<Thread*>(thread);
  // What the frames between here and the switch of stacks may use.
  constexpr uintptr_t kGap = 2 * kPageSize;
  const Body body = std::move(self->control->body);
  const size_t frame_bytes = FrameStackBytes(self->control->java_stack_bytes);
  const uintptr_t top = (reinterpret_cast<uintptr_t>(__builtin_frame_address(0)) - kGap) & ~15UL;
  const uintptr_t bottom = top - frame_bytes - NativeStackBytes(self->control->java_stack_bytes);
  self->runtime->threads->RunOn(self, {bottom, top}, frame_bytes, body);
  return nullptr;
}

Result<> ThreadList::Launch(Thread* thread) {
  // For the C library's own data, and thread-local variables.
  constexpr size_t kLibraryBytes = 64 << 10;
  ThreadControl& control = *thread->control;
  if (queues_launches_) {
    control.start = Start::kQueued;
    return {};
  }
  const Start before = control.start.exchange(Start::kStarted);
  if (before == Start::kStarted) return {};
  pthread_attr_t attributes;
  pthread_attr_init(&attributes);
  pthread_attr_setdetachstate(&attributes, PTHREAD_CREATE_DETACHED);
  pthread_attr_setstacksize(&attributes, NativeStackBytes(control.java_stack_bytes) +
                                             FrameStackBytes(control.java_stack_bytes) +
                                             kLibraryBytes);
  pthread_t handle{};
  const int error = pthread_create(&handle, &attributes, RunLaunched, thread);
  pthread_attr_destroy(&attributes);
  if (error == 0) return {};
  control.start = before;
  return Fail(fmt::format("cannot start a thread: {}", std::strerror(error)));
}

void ThreadList::Defer(Thread* thread) {
  thread->control->start = Start::kDeferred;
  has_deferred_ = true;
}

void ThreadList::LaunchDeferred() {
  if (queues_launches_ || !has_deferred_ || !has_deferred_.exchange(false)) return;
  ForEach([this](Thread& thread) {
    // One that fails is tried again after the next collection.
    if (thread.control->start == Start::kDeferred && !Launch(&thread)) has_deferred_ = true;
  });
}

void ThreadList::Discard(Thread* self, Thread* thread) { Remove(self, thread); }

void ThreadList::AwaitNonDaemonThreads(Thread* self) {
  const ScopedSafe safe(self);
  while (true) {
    const uint32_t departures = departures_;
    const Counts now = counts();
    if (now.live - now.daemons <= (self->control->daemon ? 0U : 1U)) return;
    FutexWait(departures_, departures);
  }
}

void ThreadList::QueueLaunches() { queues_launches_ = true; }

void ThreadList::AfterFork(Thread* self) {
  self->control->tid = gettid();
  self->control->java_stack_bytes = JavaStackBytes(0);
  SetStackLimits(*self);
  queues_launches_ = false;
  ForEach([this](Thread& thread) {
    if (thread.control->start == Start::kQueued && !Launch(&thread)) Defer(&thread);
  });
}

void ThreadList::ForEach(const std::function<void(Thread&)>& visit) const {
  const std::lock_guard lock(mutex_);
  for (Thread* thread : threads_) {
    if (thread) visit(*thread);
  }
}

ThreadList::Counts ThreadList::counts() const {
  const std::lock_guard lock(mutex_);
  return counts_;
}

void ThreadList::ResetPeak() {
  const std::lock_guard lock(mutex_);
  counts_.peak = counts_.live;
}

}  // namespace morula
