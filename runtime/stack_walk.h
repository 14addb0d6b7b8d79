// Walks a thread's Java frames, newest first, across all tiers.
#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>

#include "runtime/threads/thread.h"
#include "runtime/tiering.h"

namespace morula {

class StackWalk {
 public:
  // `thread` is the calling thread, or one that is held in the safe state. The walk must be used
  // within the function that made it, or in what that calls.
  [[gnu::always_inline]] explicit StackWalk(const Thread* thread)
      : StackWalk(thread, thread == Thread::Current()
                              ? reinterpret_cast<uintptr_t>(__builtin_frame_address(0))
                              : thread->context.frame_pointer) {}

  // Nothing after the oldest frame. A native method has a dex_pc of 0.
  std::optional<CodePosition> Next();
  // From the native frame at that frame pointer.
  StackWalk(const Thread* thread, uintptr_t native_frame);

 private:
  bool FindCompiledFrames();

  const Tiering* tiering_;
  Frame* frame_;
  const Boundary* boundary_;
  uintptr_t native_frame_;
  CodePosition inlined_[Tiering::kMaxInlineDepth];
  size_t inlined_count_ = 0;
  size_t inlined_next_ = 0;
};

}  // namespace morula
